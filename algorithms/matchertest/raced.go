package matchertest

import (
	"fmt"
	"runtime"
	"strings"
	"sync/atomic"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/internal/exam"
)

// A table that the first search builds, or a buffer that compiles share, does harm only
// in a brief moment. So goroutines start together, on one fresh matcher after another,
// until their calls have been seen to overlap often.

// A race is the rounds of one such check. In a round, the runners start together once or more.
type race struct {
	*checker
	runners int
	// arrived counts the runners at this round's starts, and overlaps the calls during which another began or ended.
	arrived, overlaps atomic.Int64
	// rounds and starts count those that are over.
	rounds, starts int
}

// together has each runner go through so many starts. The work makes its racing call through run.
func (r *race) together(starts int, work func(runner, start int) error) error {
	r.arrived.Store(0)
	r.starts += starts
	return r.atOnce(r.runners, func(runner int) error {
		defer r.arrived.Add(int64(starts * r.runners)) // nobody waits for a runner that has left
		for start := range starts {
			if err := work(runner, start); err != nil {
				return err
			}
		}
		return nil
	})
}

// run makes a call when all of the runners have come to the same start.
func (r *race) run(start int, call func()) {
	// Yielding would let the next runner take this core, and so run after this one.
	const spinsBeforeYielding = 2_000_000
	// A runner that hangs never comes.
	const mostSpins = spinsBeforeYielding + 20_000
	r.arrived.Add(1)
	for spins := 0; r.arrived.Load() < int64((start+1)*r.runners) && spins < mostSpins; spins++ {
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
		enough, plenty = 20, 30_000 // overlaps
		leastTime      = 40 * time.Millisecond
	)
	mostTime := 500 * time.Millisecond // on a busy machine, two runners seldom have a core each
	if runtime.GOMAXPROCS(0) == 1 {
		mostTime = leastTime
	}
	r := &race{checker: c, runners: min(goroutines, max(2, runtime.GOMAXPROCS(0)))}
	quickest := mostTime // for one start
	for opened := time.Now(); time.Since(opened) < mostTime; r.rounds++ {
		began, earlier := time.Now(), r.starts
		if err := round(r); err != nil {
			return err
		}
		// The clock would also count the time for which other programs had the cores.
		quickest = min(quickest, time.Since(began)/time.Duration(r.starts-earlier))
		seen := r.overlaps.Load()
		if seen >= plenty || seen >= enough && time.Duration(seen)*quickest > leastTime {
			return nil
		}
	}
	if seen := r.overlaps.Load(); seen >= enough || seen > int64(r.starts) { // the second is for slow rounds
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

// compileSeveral returns one round's matchers. Waking the runners takes far longer than a first search.
func (c *checker) compileSeveral() (fresh []algorithms.Matcher, err error) {
	const most, mostTime = 32, time.Millisecond
	for began := time.Now(); fresh == nil || len(fresh) < most && time.Since(began) < mostTime; {
		matcher, err := c.compile(exam.Bytes(c.Patterns...))
		if err != nil {
			return nil, err
		}
		fresh = append(fresh, matcher)
	}
	return fresh, nil
}

func (c *checker) raceFirstSearches(sound algorithms.Matcher) error {
	text, ops := []byte(c.Texts[0]), ownCalls(sound)
	return c.repeat(func(r *race) error {
		fresh, err := c.compileSeveral()
		if err != nil {
			return err
		}
		op := ops[r.rounds%len(ops)]
		c.begin(op.name)
		want := op.digest(sound, text)
		return r.together(len(fresh), func(_, start int) error {
			var got int
			r.run(start, func() { got = op.digest(fresh[start], text) })
			// A table that two have built may stay wrong.
			if got != want || op.digest(fresh[start], text) != want {
				return fmt.Errorf("%s gave another answer as a matcher's first search than it does later", *op.name)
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
		err := r.together(1, func(g, start int) (err error) {
			mine := own[(g+r.rounds)%goroutines]
			patterns := exam.Bytes(mine.Patterns...)
			r.run(start, func() { built[g], err = mine.compile(patterns) })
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
