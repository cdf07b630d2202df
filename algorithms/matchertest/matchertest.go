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
	"runtime"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/mode"
)

// Check tries every small input over some tiny alphabets, with characters of 1 to 4 bytes,
// and sets whose patterns nest and overlap. It tries seeded random and periodic inputs, all
// byte values, lengths around word and vector sizes, and collisions of the usual rolling hashes.
// It puts texts and patterns against unreadable pages. It tries patterns, offsets, counts and
// sets past 2^8 and 2^16, and short and long matches across each likely seam between blocks,
// up to 4 MiB. It compiles and searches from several goroutines at once. An algorithm with
// code of its own for an option gets the small inputs with that option on, too.
//
// It returns nil, or a *Failure, shrunk to a minimal input unless that is large.
// Panics, faults and hangs are failures too; a call that hangs is left running,
// as Go cannot stop it. Patterns that Compile refuses with ErrUnsupported are
// passed over, but refusing all of them fails. So are inputs for which it is only too slow.
func Check(algorithm algorithms.Algorithm) error {
	_, err := Examine(algorithm)
	return err
}

// Examine is Check, and also describes the kinds of input that were passed over.
func Examine(algorithm algorithms.Algorithm) (unchecked []string, err error) {
	unchecked, err = cpuTimer.examine(algorithm, exam.Groups(algorithm.Mode()))
	if algorithm.Mode() != (algorithms.Mode{}) {
		return unchecked, err
	}
	for _, option := range mode.On(algorithm.Options) {
		if err == nil {
			in := mode.Parse(option.Key)
			_, err = cpuTimer.examine(algorithm.In(in), exam.ForOption(in))
		}
	}
	return unchecked, err
}

func (clock timer) examine(algorithm algorithms.Algorithm, groups []exam.Group) (unchecked []string, err error) {
	const mostLanes = 2 // a large trial may take a gigabyte
	in := algorithm.Mode()
	unchecked, fault := exam.Examine(exam.Trials(groups), clock.runWith(algorithm, in), clock.worked, min(mostLanes, runtime.GOMAXPROCS(0)))
	if fault == nil {
		return unchecked, nil
	}
	asLongest := cpuTimer.runWith(algorithm, mode.Union(in, mode.Mode{Longest: true}))
	if !in.Longest && exam.TakesLongest(fault, []string{""}, asLongest) {
		fault.Problem += exam.LongestHint
	}

	failure := newFailure(algorithm.Name, in, fault)
	// A fault may also need the searches that came before it. A hang has been seen twice.
	failure.needsCheck = fault.ByChance || !fault.Hung && CheckCase(algorithm, fault.Text, fault.Patterns...) == nil
	return unchecked, failure
}

// CheckCase makes Check's checks on one input. It returns nil or a *Failure.
func CheckCase(algorithm algorithms.Algorithm, text string, patterns ...string) error {
	const largeInput = 1 << 16 // searching such a one many times over could pass for a hang
	t := exam.Trial{Patterns: patterns, Texts: []string{text}}
	t.Shared = len(text)+len(patterns) < largeInput
	t.Placed = len(text)*max(1, len(patterns)) < largeInput
	limit := exam.HangLimit
	if len(text) >= largeInput {
		limit *= exam.LargePatience / 2 // half, so that a hang which Check found surely shows
	}
	if fault, _ := cpuTimer.runWith(algorithm, algorithm.Mode())(t, limit); fault != nil {
		return newFailure(algorithm.Name, algorithm.Mode(), fault)
	}
	return nil
}
