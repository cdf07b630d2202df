// Package exam finds out whether a matcher is right. It has the inputs, the
// oracle that answers them, and the search for the smallest one that fails.
// Package matchertest sets them to a Go matcher, and a Remote to one in another process.
package exam

import (
	"iter"
	"slices"
	"time"

	"github.com/needlebench/needlebench/internal/names"
)

// HangLimit is the CPU time that one call may take before it counts as a hang. Tests shorten it.
var HangLimit = 5 * time.Second

// SleepPatience is how many times that a matcher may sleep, before we give up on telling whether it is right.
const SleepPatience = 4

// A Clock tells the CPU time that a matcher has used. Budgets go by that, so a busy machine changes no verdict.
type Clock func() time.Duration

// LargePatience is how many times longer a call may take on a large input. A right
// matcher can need seconds there.
const LargePatience = 6

// A Trial compiles its patterns once and searches each of its texts.
type Trial struct {
	Kind         string // of input, for the user
	Patterns     []string
	PatternsCode string // builds the patterns, if they are many
	Texts        []string
	Op           string // the one search to make, for a Remote

	Shared       bool // also search from several goroutines at once
	Raced        bool // also compile from several goroutines at once, and make a matcher's first searches at once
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

// Examine makes trials, so many at once, until one fails. It also describes the kinds of input that were passed over.
func Examine(trials iter.Seq[Trial], run Run, clock Clock, lanes int) (unchecked []string, fault *Fault) {
	const briefBytes = 1000
	var passed tally
	wanted := func(yield func(Trial) bool) {
		trials(func(t Trial) bool { return fault != nil && !t.Large || yield(t) })
	}
	for made := range inLanes(wanted, run, clock, lanes) {
		if made.skipped {
			passed.passOver(made.Kind + TooSlow)
			continue
		}
		passed.add(made.Trial, made.supported)
		if made.fault == nil || fault != nil && !made.Large {
			continue
		}
		if needsOtherTrials := made.fault.ByChance && !made.Shared; made.Large || needsOtherTrials || made.fault.Asleep {
			return passed.unchecked(), made.fault
		}
		if fault = smallest(made.fault, made.Trial, run, clock); fault == nil {
			passed.passOver(made.Kind + TooSlow)
			continue
		}
		// A fault that needs a long text cannot be shrunk, and random bytes do not print
		// briefly. It is then worth looking for the same fault in the large inputs, which do.
		if fault.Hung || len(fault.Arguments()) <= briefBytes {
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

const (
	// TooSlow ends a kind of input that was passed over for that reason.
	TooSlow  = " (it is too slow for them)"
	everySet = "sets of patterns"
)

// smallest shrinks a fault. It returns nil for a hang that turns out to be only a slow call.
func smallest(fault *Fault, t Trial, run Run, clock Clock) *Fault {
	shrunk := Shrink(fault, clock, func(text string, patterns []string, limit time.Duration) *Fault {
		smaller, _ := run(t.with(text, patterns), limit)
		return smaller
	})
	if !fault.Hung {
		return shrunk
	}
	// Shrinking waits only briefly. With twice the limit here, the input surely passes the limit for its reader.
	for _, f := range slices.Compact([]*Fault{shrunk, fault}) {
		if again, _ := run(t.with(f.Text, f.Patterns), 2*HangLimit); again != nil {
			return again
		}
	}
	return nil
}

// with returns the same checks, on another input.
func (t Trial) with(text string, patterns []string) Trial {
	return Trial{Patterns: patterns, Texts: []string{text}, Op: t.Op, Shared: t.Shared, Placed: t.Placed}
}

// TakesLongest reports whether a fault comes of taking the longest of the matches at one offset.
// asLongest must judge the matcher by that rule, which then has to fit the fault's input and every small set.
func TakesLongest(fault *Fault, ops []string, asLongest Run) bool {
	if len(fault.Patterns) < 2 || fault.Hung || fault.ByChance {
		return false
	}
	for _, t := range slices.Insert(pairs(), 0, Trial{Patterns: fault.Patterns, Texts: []string{fault.Text}}) {
		for _, t.Op = range ops {
			if again, _ := asLongest(t, HangLimit); again != nil {
				return false
			}
		}
	}
	return true
}

// LongestHint ends the Problem of such a fault.
const LongestHint = ": of the matches at one offset it takes the longest, as --longest asks, and not the first pattern's"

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
		return addOnce(c.passedOver, everySet)
	}
	kinds := c.passedOver
	for _, kind := range c.setsPassedOver {
		kinds = addOnce(kinds, kind)
	}
	return kinds
}

// Bytes returns a copy of each.
func Bytes(texts ...string) [][]byte {
	return names.Of(texts, func(text string) []byte { return []byte(text) })
}
