// Package matchertest checks any Algorithm against the whole contract.
//
//	func TestMine(t *testing.T) {
//		if err := matchertest.Check(algorithms.FromIndex("mine", myIndex)); err != nil {
//			t.Fatal(err)
//		}
//	}
//
// An algorithm from IgnoringCase is held to that contract. Run it with -race to
// get the most from the check of concurrent use.
package matchertest

import (
	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/internal/exam"
)

// Check tries exhaustive small inputs, seeded random and periodic ones, all byte
// values, lengths around word and vector sizes, and nested and equal patterns.
// It puts texts and patterns against unreadable pages. It tries patterns, offsets,
// counts and sets past 2^8 and 2^16, and a lone match across each likely seam
// between blocks, up to 4 MiB.
//
// It returns nil, or a *Failure, shrunk to a minimal input unless that is large.
// Panics, faults and hangs are failures too; a call that hangs is left running,
// as Go cannot stop it. Patterns that Compile refuses with ErrUnsupported are
// passed over, but refusing all of them fails.
func Check(algorithm algorithms.Algorithm) error {
	_, err := Examine(algorithm)
	return err
}

// Examine is Check, and also describes the kinds of input that were passed over.
func Examine(algorithm algorithms.Algorithm) (unchecked []string, err error) {
	return examine(algorithm, exam.Groups(algorithm.Mode()))
}

func examine(algorithm algorithms.Algorithm, groups []exam.Group) (unchecked []string, err error) {
	unchecked, fault := exam.Examine(exam.Trials(groups), runWith(algorithm))
	if fault != nil {
		return unchecked, newFailure(algorithm.Name, algorithm.Mode(), fault)
	}
	return unchecked, nil
}

// CheckCase makes all of Check's checks on one input. It returns nil or a *Failure.
func CheckCase(algorithm algorithms.Algorithm, text string, patterns ...string) error {
	const largeInput = 1 << 16 // searching such a one many times over could pass for a hang
	isSmall := len(text)*max(1, len(patterns)) < largeInput
	t := exam.Trial{Patterns: patterns, Texts: []string{text}, Shared: len(text)+len(patterns) < largeInput, Placed: isSmall}
	if fault, _ := runWith(algorithm)(t, exam.HangLimit); fault != nil {
		return newFailure(algorithm.Name, algorithm.Mode(), fault)
	}
	return nil
}
