// Package corpus makes workloads: from generated families, from users' files,
// from suite files and from rebar's definitions.
//
//	family, err := corpus.Lookup("run-then-b")
//	if err != nil { ... }
//	workload, err := family.Generate(corpus.Params{N: 1 << 20, M: 256, K: 1, Seed: 1})
package corpus

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/needlebench/needlebench/corpus/internal/generate"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/private"
)

// An Op is one of the names in package operation.
type Op = string

// ParseOp returns the operation of that name, in any letter case.
func ParseOp(name string) (Op, error) {
	return names.Find("operation", name, operation.Names(), strings.Clone)
}

// A Mode is a choice of what counts as a match, and of how the text arrives. It is the same type as algorithms.Mode.
type Mode = mode.Mode

// A Kind says which question a case helps to answer.
type Kind = generate.Kind

// The kinds of case.
const (
	Adversarial = generate.Adversarial
	Real        = generate.Real
	Short       = generate.Short
	Job         = generate.Job
	Own         = Kind("own") // the user's file
)

// A Case is a workload, not yet loaded, and what to measure on it.
type Case struct {
	Name  string
	About private.Text
	Kind  Kind
	// BuiltIn says that its text and patterns are ours, so that a message may quote them.
	BuiltIn bool
	Ops     []Op
	// Expected holds the answers that the case's author vouches for.
	Expected map[Op]int
	Load     func() (Workload, error)
	// Draws is how many choices of patterns to measure, or 0 to leave that to the run.
	Draws int
	// Budget is the time to plan for each operation, by estimating the contestants
	// that are far behind. With 0, all are measured.
	Budget time.Duration
	// Timeout limits one call, or is 0 to leave that to the plan.
	Timeout time.Duration
	// Mode is that of the workload.
	Mode Mode
}

// A Plan is the cases of one or more suites.
type Plan struct {
	Cases []Case
	Notes []private.Text // what was left out, and why
	// Warnings say why the input may not be what its owner meant.
	Warnings []private.Text
	// Count, Precision and Timeout are the suite's settings, or zero.
	Precision float64
	Count     int
	Timeout   time.Duration
}

// Add appends another plan. Settings that are already made stay.
func (p *Plan) Add(other Plan) {
	p.Cases = append(p.Cases, other.Cases...)
	p.Notes = append(p.Notes, other.Notes...)
	p.Warnings = appendNew(p.Warnings, other.Warnings...)
	p.Precision = cmp.Or(p.Precision, other.Precision)
	p.Count = cmp.Or(p.Count, other.Count)
	p.Timeout = cmp.Or(p.Timeout, other.Timeout)
}

// Params choose one workload from a family: the text's size N, the patterns' length M, their number K, and a Seed.
type Params = generate.Params

// A Family generates workloads of one shape at any size. It has a Name, and says what it is About.
// Text and Pattern are its recipes, if it is made by recipes.
type Family generate.Family

// Families returns the built-in families.
func Families() []Family {
	return names.Of(generate.Families(), func(f generate.Family) Family { return Family(f) })
}

// Lookup returns the built-in family of that name, in any letter case.
func Lookup(name string) (Family, error) {
	return names.Find("corpus", name, Families(), func(f Family) string { return f.Name })
}

// Generate returns the same workload for the same Params on every platform,
// except that real text comes from the Go installation.
func (f Family) Generate(p Params) (Workload, error) {
	made, err := generate.Family(f).Input(p)
	return newWorkload(made, Mode{}), err
}

// A Selection narrows or overrides what a suite asks for. Empty fields change nothing.
type Selection struct {
	Corpora []string
	N, M, K []int
	Ops     []Op
	Seed    uint64
	// Mode has options that every case gets.
	Mode Mode
	// Count, if set, is used to refuse the user's files where they may have been misread. Rebar needs it.
	Count Counter
	// NameFolders lets a case be named after its folder, which is otherwise private.
	NameFolders bool
}

func (s Selection) includes(name string) bool {
	return len(s.Corpora) == 0 || slices.ContainsFunc(s.Corpora, func(wanted string) bool {
		return strings.EqualFold(name, wanted) || strings.HasPrefix(strings.ToLower(name), strings.ToLower(wanted)+"/")
	})
}

// firstGiven returns the first list that is not empty.
func firstGiven[T any](lists ...[]T) []T {
	for _, list := range lists {
		if len(list) > 0 {
			return list
		}
	}
	return nil
}
