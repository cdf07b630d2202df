package exam

import "time"

// compilesTooSlowly foresees, from smaller sizes, whether compiling at 2^16 would seem
// to hang. That is no breach of the contract. Stalls make a short time say anything about
// growth, so it says no only if even quadratic growth would do, and yes only on a long time.
func compilesTooSlowly(compileTime func(size int) time.Duration) bool {
	const long, steep = 300 * time.Millisecond, 3 // steep is for twice the size
	var before time.Duration
	for size := 1 << 12; size < 1<<16; size *= 2 {
		took := compileTime(size)
		if took > long {
			took = min(took, compileTime(size))
		}
		stillToGrow := time.Duration(1 << 16 / size)
		switch {
		case took*stillToGrow*stillToGrow < HangLimit/2:
			return false
		case took > long && (took > steep*before || took > 2*long):
			return true
		}
		before = took
	}
	return true
}

// compileTimer searches a text of one byte, as a plain function builds its table in each search.
func compileTimer(run Run, op string, patterns func(size int) []string) func(size int) time.Duration {
	return func(size int) time.Duration {
		t := Trial{Patterns: patterns(size), Texts: []string{"-"}, Op: op}
		start := time.Now()
		run(t, HangLimit)
		return time.Since(start)
	}
}
