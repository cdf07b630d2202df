package check

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/needlebench/needlebench/internal/child"
	"github.com/needlebench/needlebench/internal/growth"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/judge/function"
	"github.com/needlebench/needlebench/judge/problem"
)

// Each hostile input is timed at sizes that are four times apart. None is a power of two, at which tables collide in a cache.
const (
	sizeFactor, steps = 4, 7
	// A pattern is a quarter as long as its text. Even a comparison by memcmp shows by the least size, and is plain by the usual one.
	leastSize, usualSize, lastSize = 62_500, 250_000, 1_000_000

	// Growth convicts only once a call is long enough to time well, and slower than cache misses would make it.
	longCall    = 40 * time.Millisecond
	collapsedNs = 400 // for each byte
	// A call that is dear is too long for noise to change it much.
	dear, tooSlowToGoOn = time.Second, 3 * time.Second
)

// A ladder is one hostile input's CPU times.
type ladder struct {
	*function.Function
	caller       *function.Caller
	hostile      problem.Hostile
	sizes, times []float64
}

func (l *ladder) measure(size int, limit time.Duration) (ns float64, err error) {
	t, err := l.Time(l.caller, l.hostile.At(size), 1, limit)
	if errors.Is(err, child.ErrHang) {
		return float64(limit), err
	}
	return float64(t.Worked), err
}

func (l *ladder) top() (size int, took time.Duration) {
	return int(l.sizes[len(l.sizes)-1]), time.Duration(l.times[len(l.times)-1])
}

// fit is over the three largest sizes.
func (l *ladder) fit() growth.Fit {
	return growth.New(l.sizes[len(l.sizes)-3:], l.times[len(l.times)-3:], 1)
}

func (l *ladder) isSuspect() bool {
	size, took := l.top()
	return len(l.sizes) >= 3 && took >= longCall && float64(took) >= collapsedNs*float64(size) && l.fit().IsSteep()
}

// climb reports whether the time grows too fast. Where it cannot go on to the least size, it says why.
func (l *ladder) climb() (convicts bool, err error) {
	const (
		// These are exponents past linear, of the last step. One that is less than plain may yet be the machine's doing.
		rising, plain = 0.2, 0.75
		quick         = 5 * time.Millisecond
	)
	limit := hangLimit
	for step := steps; ; step-- {
		size := lastSize >> (2 * step)
		ns, err := l.measure(size, limit)
		if err != nil && !errors.Is(err, child.ErrHang) {
			if size > leastSize && !errors.Is(err, child.ErrAsleep) {
				return false, nil
			}
			return false, fmt.Errorf("fails at n = %s: %w", units.Count(size), err)
		}
		l.sizes, l.times = append(l.sizes, float64(size)), append(l.times, ns)
		hasHung := err != nil
		l.retime()

		_, took := l.top()
		isLast := size == lastSize || hasHung || took > tooSlowToGoOn
		switch {
		case l.isSuspect() && (isLast || took > dear || l.fit().StepExcesses[1] >= plain):
			return true, nil
		case hasHung || isLast && size < leastSize:
			return false, fmt.Errorf("takes over %s at n = %s, without plain growth before that", units.Time(float64(took)), units.Count(size))
		case isLast, size == usualSize && took > quick && l.fit().StepExcesses[1] < rising:
			return false, nil
		}
		limit = min(max(hangLimit, 2*sizeFactor*sizeFactor*took), 10*tooSlowToGoOn)
	}
}

// retime takes the best of a few times while the last step is steep, as a slow moment or a cold start can raise a time, and nothing lowers one.
func (l *ladder) retime() {
	const rounds = 2
	for range rounds {
		if _, took := l.top(); len(l.sizes) < 3 || took < longCall || l.fit().StepExcesses[1] < growth.MinStepExcess {
			return
		}
		for i := len(l.sizes) - 3; i < len(l.sizes) && l.times[i] < float64(dear); i++ {
			if ns, err := l.measure(int(l.sizes[i]), hangLimit+2*time.Duration(l.times[i])); err == nil {
				l.times[i] = min(l.times[i], ns)
			}
		}
	}
}

// time fills in Linear, and a search's speed.
func (f *Function) time(ctx context.Context, file *function.File) {
	if f.Right == nil || f.Counterexample != nil && f.Counterexample.hangs {
		return
	}
	caller, err := file.FastCaller(ctx)
	if err != nil {
		f.linearDoubt = "could not be built for speed: " + err.Error()
		return
	}
	defer caller.Stop()
	for _, hostile := range f.found.Kind.Hostile(file.Hints) {
		l := &ladder{Function: f.found, caller: caller, hostile: hostile}
		convicts, err := l.climb()
		if f.Families++; convicts {
			size, took := l.top()
			f.Linear, f.linearDoubt, f.Hostile = new(false), "", &Hostile{
				Text: hostile.Text, Pattern: hostile.Pattern,
				Growth: fmt.Sprintf("time ∝ n^%.1f, up to %s at %s", l.fit().Slope, units.Time(float64(took)), hostile.Describe(size)),
			}
			break
		}
		if err != nil && f.linearDoubt == "" {
			brief, _ := file.Explain(err.Error())
			f.linearDoubt = brief + "."
		}
		if ctx.Err() != nil || errors.Is(err, child.ErrAsleep) || err != nil && l.times != nil && l.times[len(l.times)-1] >= float64(hangLimit) {
			break
		}
	}
	if f.Linear == nil && f.linearDoubt == "" {
		f.Linear = new(true)
	}
	if f.Operation != "" && !f.found.IsProgram() && f.found.IsFamiliar() {
		f.race(caller)
	}
}
