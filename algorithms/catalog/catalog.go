// Package catalog is the one list of built-in algorithms.
package catalog

import (
	"slices"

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
	"github.com/needlebench/needlebench/internal/trait"
)

// All returns the built-in algorithms. An algorithm's place decides its colour
// and marker in plots, so new ones go last.
func All() []algorithms.Algorithm {
	const own = trait.Module + "/algorithms/"
	const coregxPath, petarPath = "github.com/coregx/ahocorasick", "github.com/petar-dambovaliev/aho-corasick"
	sameLoop := kmp.SameLoop()
	return slices.Concat(
		from(own+"naive", naive.Algorithm),
		from(own+"kmp", kmp.Length, kmp.Sentinel, kmp.LastIndex, kmp.Strong),
		from("strings", stringsindex.Algorithm),
		from(own+"boyermoore", boyermoore.Algorithm),
		from(own+"horspool", horspool.Algorithm),
		from(own+"twoway", twoway.Algorithm),
		from(own+"rabinkarp", rabinkarp.Algorithm),
		from(own+"shiftor", shiftor.Algorithm),
		from("regexp", stdregexp.Algorithm),
		from(own+"ahocorasick", ahocorasick.Algorithm),
		from("github.com/cloudflare/ahocorasick", cloudflare.Algorithm),
		from(coregxPath, coregx.Algorithm),
		from(own+"adaptive", adaptive.Algorithm),
		from("github.com/BobuSumisu/aho-corasick", bobusumisu.Algorithm),
		from(petarPath, petar.Algorithm, petar.NFA),
		from(coregxPath, coregx.IsMatch),
		from(own+"kmp", sameLoop[0], sameLoop[1]),
		from("github.com/charlievieth/strcase", strcase.Algorithm),
	)
}

func from(path string, some ...algorithms.Algorithm) []algorithms.Algorithm {
	for i := range some {
		some[i].Import = path
	}
	return some
}

// Lookup returns the built-in algorithm of that name, in any letter case.
func Lookup(name string) (algorithms.Algorithm, error) {
	return names.Find("matcher", name, All(), func(a algorithms.Algorithm) string { return a.Name })
}
