// Package corpustest gives the generated corpora to the tests of a matcher. Unlike
// package corpus it imports no other module, which would end up in the go.sum of the matcher's users.
package corpustest

import (
	"slices"
	"testing"

	"github.com/needlebench/needlebench/corpus/internal/generate"
)

// An Input is a text and its patterns.
type Input = generate.Input

// Names returns the corpora of a kind, such as "adversarial" or "job".
func Names(kind generate.Kind) (names []string) {
	for _, family := range generate.Families() {
		if family.Kind == kind {
			names = append(names, family.Name)
		}
	}
	return names
}

// Generate makes a text of n bytes, and k patterns of m.
func Generate(t testing.TB, name string, n, m, k int) Input {
	t.Helper()
	families := generate.Families()
	at := slices.IndexFunc(families, func(f generate.Family) bool { return f.Name == name })
	input, err := families[at].Input(generate.Params{N: n, M: m, K: k, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return input
}
