package exam

import (
	"strings"
	"sync"
	"time"
)

// foresee returns a function that reports whether a trial would seem to hang only for its size.
// Time that grows with the square of a pattern, a set or the matches is no breach of the
// contract. The last is often our own doing, in calling a plain function again after each match.
func foresee(run Run, clock Clock) func(Trial) bool {
	const largest = 1 << 16
	var op string
	slowOn := func(sized func(size int) Trial) func() bool {
		timeAt := func(size int) time.Duration {
			t := sized(size)
			t.Op, t.Large = op, true
			start := clock()
			run(t, HangLimit)
			return clock() - start
		}
		return sync.OnceValue(func() bool { return growsTooSlow(timeAt) })
	}
	// A plain function builds its table in each search, so these have a text.
	slowOnLong := slowOn(func(size int) Trial { return Trial{Patterns: []string{marked(size)}, Texts: []string{"-"}} })
	slowOnMany := slowOn(func(size int) Trial {
		return Trial{Patterns: numbered(size, "%05x").Patterns, Texts: []string{"-"}}
	})
	slowOnMatches := slowOn(func(size int) Trial {
		return Trial{Patterns: []string{"<a"}, Texts: []string{strings.Repeat("<a", size)}}
	})
	return func(t Trial) bool {
		op = t.Op
		return t.longest() >= largest/8 && slowOnLong() || len(t.Patterns) >= largest && slowOnMany() ||
			t.Kind == manyMatchesKind && slowOnMatches()
	}
}

// growsTooSlow foresees, from smaller sizes, whether a call at 2^16 would seem
// to hang. Stalls make a short time say anything about
// growth, so it says no only if even quadratic growth would do, and yes only on a long time.
func growsTooSlow(timeAt func(size int) time.Duration) bool {
	const long, steep = 300 * time.Millisecond, 3 // steep is for twice the size
	var before time.Duration
	for size := 1 << 12; size < 1<<16; size *= 2 {
		took := timeAt(size)
		if took > long && took < 4*long { // no stall is that long
			took = min(took, timeAt(size))
		}
		stillToGrow := time.Duration(1 << 16 / size)
		switch {
		case took*stillToGrow*stillToGrow < HangLimit:
			return false
		case took > long && (took > steep*before || took > 2*long):
			return true
		}
		before = took
	}
	return true
}
