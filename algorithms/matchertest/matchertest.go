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
	"slices"
	"sync"
	"time"

	"github.com/needlebench/needlebench/algorithms"
)

// How long one call may take before it counts as a hang.
var hangLimit = 5 * time.Second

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
	return examine(algorithm, groups(algorithm.Mode()))
}

func examine(algorithm algorithms.Algorithm, groups []group) (unchecked []string, err error) {
	var passedOver kinds
	slowOnLong := sync.OnceValue(func() bool {
		return compilesTooSlowly(compileTimer(algorithm, func(size int) []string { return []string{marked(size)} }))
	})
	slowOnMany := sync.OnceValue(func() bool {
		return compilesTooSlowly(compileTimer(algorithm, func(size int) []string { return numbered(size, "%05x").patterns }))
	})
	var found finding
	accepted := false
	for t := range trials(groups) {
		if found.best != nil && !t.large {
			continue
		}
		if t.longest() >= 1<<16 && slowOnLong() || len(t.patterns) >= 1<<16 && slowOnMany() {
			passedOver.add(t.kind + " (it compiles them too slowly)")
			continue
		}
		failure, supported := t.run(algorithm, hangLimit)
		runSmaller := func(smaller trial, limit time.Duration) *Failure {
			smaller.shared, smaller.placed = t.shared, t.placed
			failure, _ := smaller.run(algorithm, limit)
			return failure
		}
		if failure != nil && found.settles(failure, t, runSmaller) {
			break
		}
		if !supported {
			passedOver.add(t.kind)
		}
		accepted = accepted || supported && t.hasPatterns()
	}
	if found.best != nil {
		return passedOver, found.best
	}
	if !accepted {
		return passedOver, &Failure{Algorithm: algorithm.Name, Patterns: []string{"a"}, Problem: "Compile refuses every pattern"}
	}
	return passedOver, nil
}

type kinds []string

func (k *kinds) add(kind string) {
	if !slices.Contains(*k, kind) {
		*k = append(*k, kind)
	}
}

// CheckCase makes all of Check's checks on one input. It returns nil or a *Failure.
func CheckCase(algorithm algorithms.Algorithm, text string, patterns ...string) error {
	const largeInput = 1 << 16 // searching such a one many times over could pass for a hang
	isSmall := len(text)*max(1, len(patterns)) < largeInput
	t := trial{patterns: patterns, texts: []string{text}, shared: len(text)+len(patterns) < largeInput, placed: isSmall}
	if failure, _ := t.run(algorithm, hangLimit); failure != nil {
		return failure
	}
	return nil
}
