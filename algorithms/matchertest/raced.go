package matchertest

import (
	"fmt"
	"runtime"
	"strings"
	"sync/atomic"
	"time"

	"github.com/needlebench/needlebench/algorithms"
)

// A table that the first search builds, or a buffer that compiles share, does harm only
// in a brief moment. So goroutines start together, on one fresh matcher after another,
// until their calls have been seen to overlap often.

// A race is the rounds of one such check.
type race struct {
	*checker
	runners int
	// arrived counts the runners at this round's start, and overlaps the calls during which another began or ended.
	arrived, overlaps atomic.Int64
	// rounds counts those that are over.
	rounds int
}

// run starts a call when all of the round's runners are ready.
func (r *race) run(call func()) {
	// Yielding would let the next runner take this core, and so run after this one.
	const spinsBeforeYielding = 2_000_000
	r.arrived.Add(1)
	for spins := 0; r.arrived.Load() < int64(r.runners); spins++ {
		if spins > spinsBeforeYielding {
			runtime.Gosched()
		}
	}
	before := r.calls.Add(1)
	call()
	if r.calls.Add(1) != before+1 {
		r.overlaps.Add(1)
	}
}

// repeat returns errUnchecked if the calls hardly ever overlapped, as on one core.
func (c *checker) repeat(round func(r *race) error) error {
	const (
		enough, plenty = 20, 2000 // overlaps
		leastTime      = 40 * time.Millisecond
	)
	mostTime := 500 * time.Millisecond // on a busy machine, two runners seldom have a core each
	if runtime.GOMAXPROCS(0) == 1 {
		mostTime = leastTime
	}
	r := &race{checker: c, runners: min(goroutines, max(2, runtime.GOMAXPROCS(0)))}
	quickest := mostTime
	for start := time.Now(); time.Since(start) < mostTime; r.rounds++ {
		r.arrived.Store(0)
		began := time.Now()
		if err := round(r); err != nil {
			return err
		}
		// The clock would also count the time for which other programs had the cores.
		quickest = min(quickest, time.Since(began))
		seen := r.overlaps.Load()
		if seen >= plenty || seen >= enough && time.Duration(seen)*quickest > leastTime {
			return nil
		}
	}
	if seen := r.overlaps.Load(); seen >= enough || seen > int64(r.rounds) { // the second is for slow rounds
		return nil
	}
	return errUnchecked
}

// checkRaced takes a matcher whose answers are known to be right.
func (c *checker) checkRaced(sound algorithms.Matcher) error {
	firstErr := c.raceFirstSearches(sound)
	if firstErr != nil && firstErr != errUnchecked {
		return firstErr
	}
	if err := c.raceCompiles(); err != nil {
		return err
	}
	return firstErr
}

func (c *checker) raceFirstSearches(sound algorithms.Matcher) error {
	text, ops := []byte(c.Texts[0]), ownCalls(sound)
	return c.repeat(func(r *race) error {
		fresh, err := c.compile(asBytes(c.Patterns))
		if err != nil {
			return err
		}
		op := ops[r.rounds%len(ops)]
		c.begin(&op.name)
		want := op.call(sound, text)
		return c.atOnce(r.runners, func(int) error {
			var got int
			r.run(func() { got = op.call(fresh, text) })
			// A table that two have built may stay wrong.
			if got != want || op.call(fresh, text) != want {
				return fmt.Errorf("%s gave another answer as a matcher's first search than it does later", op.name)
			}
			return nil
		})
	})
}

// raceCompiles gives each runner other letters and other repeats, so that their tables differ.
func (c *checker) raceCompiles() error {
	var own [goroutines]*checker
	for g, change := range [goroutines]*strings.Replacer{
		strings.NewReplacer(), strings.NewReplacer("aca", "eef", "a", "h"),
		strings.NewReplacer("a", "cc", "c", "a"), strings.NewReplacer("ca", "ij"),
	} {
		own[g] = &checker{algorithm: c.algorithm, mode: c.mode}
		own[g].Large, own[g].Texts = true, []string{change.Replace(c.Texts[0])}
		for _, pattern := range c.Patterns {
			own[g].Patterns = append(own[g].Patterns, change.Replace(pattern))
		}
	}
	return c.repeat(func(r *race) error {
		c.begin(&callCompile)
		var built [goroutines]algorithms.Matcher
		err := c.atOnce(r.runners, func(g int) (err error) {
			mine := own[(g+r.rounds)%goroutines]
			patterns := asBytes(mine.Patterns)
			r.run(func() { built[g], err = mine.compile(patterns) })
			return err
		})
		for g := 0; g < r.runners && err == nil; g++ {
			mine := own[(g+r.rounds)%goroutines]
			c.concurrent.Store(true) // a broken table may hang
			if wrong := guarded(func() error { return mine.checkText(built[g], mine.Texts[0]) }); wrong != nil {
				err = fmt.Errorf("%w, Compile built a wrong matcher while other patterns like these were compiled",
					errConcurrent)
			}
		}
		return err
	})
}
