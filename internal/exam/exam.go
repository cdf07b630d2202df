// Package exam finds out whether a matcher is right. It has the inputs, the
// oracle that answers them, and the search for the smallest one that fails.
// Package matchertest sets them to a Go matcher, and a Remote to one in another process.
package exam

import (
	"iter"
	"slices"
	"sync"
	"time"
)

// HangLimit is how long one call may take before it counts as a hang. Tests shorten it.
var HangLimit = 5 * time.Second

// LargePatience is how many times longer a call may take on a large input. A right
// matcher can need seconds there, and several times that on a busy machine.
const LargePatience = 6

// A Trial compiles its patterns once and searches each of its texts.
type Trial struct {
	Kind         string // of input, for the user
	Patterns     []string
	PatternsCode string // builds the patterns, if they are many
	Texts        []string
	Op           string // the one search to make, for a Remote

	Shared       bool // also search from several goroutines at once
	Placed       bool // also put the text and the patterns where a read outside them shows
	Large        bool // make each call only once, and do not shrink a failure
	NeverStopped bool // do not stop All early, as other trials of its kind do
}

func (t Trial) hasPatterns() bool { return len(t.Patterns) > 0 && !slices.Contains(t.Patterns, "") }

func (t Trial) longest() (longest int) {
	for _, pattern := range t.Patterns {
		longest = max(longest, len(pattern))
	}
	return longest
}

// A Run makes a trial, and gives up when a call takes longer than limit. One that could not be made is not supported.
type Run func(t Trial, limit time.Duration) (fault *Fault, supported bool)

// Examine makes trials until one fails. It also describes the kinds of input that were passed over.
func Examine(trials iter.Seq[Trial], run Run) (unchecked []string, fault *Fault) {
	const briefBytes = 1000
	var passed tally
	isTooSlow := foreseeSlowCompiles(run)
	for t := range trials {
		if fault != nil && !t.Large {
			continue
		}
		if isTooSlow(t) {
			passed.passOver(t.Kind + " (it compiles them too slowly)")
			continue
		}
		found, supported := run(t, HangLimit)
		passed.add(t, supported)
		if found == nil {
			continue
		}
		if t.Large {
			return passed.unchecked(), found
		}
		// A fault that needs a long text cannot be shrunk, and random bytes do not print
		// briefly. It is then worth looking for the same fault in the large inputs, which do.
		if fault = shrink(found, t, run); fault.Hung || len(fault.Describe()) <= briefBytes {
			break
		}
	}
	if fault == nil && !passed.tookAny {
		fault = &Fault{Patterns: []string{"a"}, Problem: RefusesAll}
	}
	return passed.unchecked(), fault
}

// RefusesAll is the Problem of a matcher that supports no trial.
const RefusesAll = "it refuses every pattern"

// foreseeSlowCompiles returns a function that reports whether a trial's compile would seem to hang.
func foreseeSlowCompiles(run Run) func(Trial) bool {
	const largest = 1 << 16
	var op string
	slowOn := func(patterns func(size int) []string) func() bool {
		return sync.OnceValue(func() bool { return compilesTooSlowly(compileTimer(run, op, patterns)) })
	}
	slowOnLong := slowOn(func(size int) []string { return []string{marked(size)} })
	slowOnMany := slowOn(func(size int) []string { return numbered(size, "%05x").Patterns })
	return func(t Trial) bool {
		op = t.Op
		return t.longest() >= largest && slowOnLong() || len(t.Patterns) >= largest && slowOnMany()
	}
}

// A tally is what a matcher has taken, and what it has not.
type tally struct {
	tookAny, tookSet bool
	// passedOver are kinds of input, and setsPassedOver those of which it declined only sets.
	passedOver, setsPassedOver []string
}

func addOnce(kinds []string, kind string) []string {
	if slices.Contains(kinds, kind) {
		return kinds
	}
	return append(kinds, kind)
}

func (c *tally) passOver(kind string) { c.passedOver = addOnce(c.passedOver, kind) }

func (c *tally) add(t Trial, supported bool) {
	isSet := len(t.Patterns) > 1
	switch {
	case supported && t.hasPatterns():
		c.tookAny, c.tookSet = true, c.tookSet || isSet
	case supported:
	case isSet:
		c.setsPassedOver = addOnce(c.setsPassedOver, t.Kind)
	default:
		c.passOver(t.Kind)
	}
}

func (c *tally) unchecked() []string {
	if !c.tookSet && c.setsPassedOver != nil {
		return addOnce(c.passedOver, "sets of patterns")
	}
	kinds := c.passedOver
	for _, kind := range c.setsPassedOver {
		kinds = addOnce(kinds, kind)
	}
	return kinds
}
