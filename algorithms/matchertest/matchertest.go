// Package matchertest checks any Algorithm against the whole contract.
//
//	func TestMine(t *testing.T) {
//		if err := matchertest.Check(algorithms.FromIndex("mine", myIndex)); err != nil {
//			t.Fatal(err)
//		}
//	}
//
// Run it with -race to get the most from the check of concurrent use.
package matchertest

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/needlebench/needlebench/algorithms"
)

// A Failure is a breach of the contract, with the input that shows it.
type Failure struct {
	Algorithm string
	Text      string
	Patterns  []string
	Problem   string

	hung bool
}

// Error describes the problem and gives a Go test that reproduces it.
func (f *Failure) Error() string {
	var arguments strings.Builder
	fmt.Fprintf(&arguments, "%q", f.Text)
	for _, pattern := range f.Patterns {
		fmt.Fprintf(&arguments, ", %q", pattern)
	}
	return fmt.Sprintf(`%s: %s
text %q, patterns %q

func TestRegression(t *testing.T) {
	// algorithm is the algorithms.Algorithm named %[1]q.
	if err := matchertest.CheckCase(algorithm, %[5]s); err != nil {
		t.Fatal(err)
	}
}`, f.Algorithm, f.Problem, f.Text, f.Patterns, arguments.String())
}

// How long one small input may take before it counts as a hang.
var patience = 5 * time.Second

// Check tries exhaustive small inputs, seeded random and periodic ones, all byte
// values, lengths around word and vector sizes, and nested and equal patterns.
// It returns nil, or a *Failure shrunk to a minimal input. Panics and hangs are
// failures too; a call that hangs is left running, as Go cannot stop it.
// Patterns that Compile refuses with ErrUnsupported are passed over, but
// refusing all of them fails.
func Check(algorithm algorithms.Algorithm) error {
	accepted := false
	for t := range trials {
		failure, supported := t.run(algorithm, patience)
		if failure != nil {
			return shrink(algorithm, failure, t.shared)
		}
		accepted = accepted || supported && len(t.patterns) > 0 && !slices.Contains(t.patterns, "")
	}
	if !accepted {
		return &Failure{Algorithm: algorithm.Name, Patterns: []string{"a"}, Problem: "Compile refuses every pattern"}
	}
	return nil
}

// CheckCase makes all of Check's checks on one input. It returns nil or a *Failure.
func CheckCase(algorithm algorithms.Algorithm, text string, patterns ...string) error {
	if failure, _ := (trial{patterns, []string{text}, true}).run(algorithm, patience); failure != nil {
		return failure
	}
	return nil
}
