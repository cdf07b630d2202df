// Package catalog is the one list of built-in algorithms.
package catalog

import (
	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/adaptive"
	"github.com/needlebench/needlebench/algorithms/ahocorasick"
	"github.com/needlebench/needlebench/algorithms/bobusumisu"
	"github.com/needlebench/needlebench/algorithms/boyermoore"
	"github.com/needlebench/needlebench/algorithms/cloudflare"
	"github.com/needlebench/needlebench/algorithms/coregx"
	"github.com/needlebench/needlebench/algorithms/horspool"
	"github.com/needlebench/needlebench/algorithms/kmp"
	"github.com/needlebench/needlebench/algorithms/naive"
	"github.com/needlebench/needlebench/algorithms/petar"
	"github.com/needlebench/needlebench/algorithms/rabinkarp"
	"github.com/needlebench/needlebench/algorithms/shiftor"
	"github.com/needlebench/needlebench/algorithms/stdregexp"
	"github.com/needlebench/needlebench/algorithms/strcase"
	"github.com/needlebench/needlebench/algorithms/stringsindex"
	"github.com/needlebench/needlebench/algorithms/twoway"
	"github.com/needlebench/needlebench/internal/names"
)

// All returns the built-in algorithms. An algorithm's place decides its colour
// and marker in plots, so new ones go last.
func All() []algorithms.Algorithm {
	sameLoop := kmp.SameLoop()
	return []algorithms.Algorithm{
		naive.Algorithm,
		kmp.Length,
		kmp.Sentinel,
		kmp.LastIndex,
		kmp.Strong,
		stringsindex.Algorithm,
		boyermoore.Algorithm,
		horspool.Algorithm,
		twoway.Algorithm,
		rabinkarp.Algorithm,
		shiftor.Algorithm,
		stdregexp.Algorithm,
		ahocorasick.Algorithm,
		cloudflare.Algorithm,
		coregx.Algorithm,
		adaptive.Algorithm,
		bobusumisu.Algorithm,
		petar.Algorithm,
		petar.NFA,
		coregx.IsMatch,
		sameLoop[0],
		sameLoop[1],
		strcase.Algorithm,
	}
}

// Lookup returns the built-in algorithm of that name, in any letter case.
func Lookup(name string) (algorithms.Algorithm, error) {
	return names.Find("algorithm", name, All(), func(a algorithms.Algorithm) string { return a.Name })
}
