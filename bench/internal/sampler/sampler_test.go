package sampler

import (
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/needlebench/needlebench/bench/internal/quiet"
)

const (
	microsecond  = time.Microsecond
	quietControl = 14 * microsecond
)

// A fakeCore runs at half speed while its neighbour is busy. Time passes only as it works.
type fakeCore struct {
	truth, tick time.Duration
	busy        func(now time.Duration) bool
	hopFrees    bool // the next core has no neighbour
	cold        bool // calls take 50 times as long until the text is fetched
	calls       int
	usage       quiet.Usage
}

func (c *fakeCore) work(cost time.Duration) {
	if c.busy != nil && c.busy(c.truth) {
		cost *= 2
	}
	c.truth += cost
	c.usage.Ran += cost
}

func (c *fakeCore) Now() time.Duration {
	c.truth += 20 * time.Nanosecond
	return c.truth.Truncate(c.tick)
}

func (c *fakeCore) Control() float64 {
	start := c.Now()
	c.work(quietControl)
	return float64(max(1, c.Now()-start))
}

func (c *fakeCore) Usage() quiet.Usage { return c.usage }

func (c *fakeCore) Hop() bool {
	if c.hopFrees {
		c.busy, c.cold = nil, true
	}
	return c.hopFrees
}

func (c *fakeCore) task(callTime time.Duration) Task {
	return Task{Fetch: func() { c.cold = false }, Loop: func(units int) bool {
		for range units {
			c.calls++
			if c.cold {
				c.work(49 * callTime)
			}
			c.work(callTime)
		}
		return true
	}}
}

func newSampler(t *testing.T, core *fakeCore, draws int, callTime, maxWait time.Duration) *Sampler {
	t.Helper()
	tick, err := CheckClock(core)
	if err != nil {
		t.Fatal(err)
	}
	return New(core, Settings{
		Duration: 3 * time.Millisecond, Draws: draws, CallTime: callTime, Level: 14000, MaxWait: maxWait, Tick: tick,
	})
}

func TestTimesAreTrue(t *testing.T) {
	always := func(time.Duration) bool { return true }
	for name, c := range map[string]struct {
		core              fakeCore
		callTime, maxWait time.Duration
		draws             int
		slowdown          float64
	}{
		"a fast call":              {core: fakeCore{tick: 1}, callTime: 5, draws: 1, slowdown: 1},
		"many draws":               {core: fakeCore{tick: 1}, callTime: 5, draws: 80, slowdown: 1},
		"a slow call":              {core: fakeCore{tick: 1}, callTime: time.Second, draws: 3, slowdown: 1},
		"the performance counter":  {core: fakeCore{tick: 100}, callTime: 5, draws: 80, slowdown: 1},
		"a microsecond clock":      {core: fakeCore{tick: microsecond}, callTime: 5, draws: 80, slowdown: 1},
		"a neighbour that stays":   {core: fakeCore{tick: 1, busy: always}, callTime: 900, draws: 8, maxWait: time.Millisecond, slowdown: 2},
		"a neighbour on this core": {core: fakeCore{tick: 1, busy: always, hopFrees: true}, callTime: 20 * time.Millisecond, draws: 2, maxWait: time.Second, slowdown: 1},
		"a neighbour that leaves": {
			core:     fakeCore{tick: 1, busy: func(now time.Duration) bool { return now < 20*time.Millisecond }},
			callTime: 900, draws: 8, maxWait: time.Second, slowdown: 1,
		},
		"a neighbour in bursts": {
			core:     fakeCore{tick: 1, busy: func(now time.Duration) bool { return now/(700*microsecond)%2 == 1 }},
			callTime: 900, draws: 80, maxWait: time.Second, slowdown: 1,
		},
	} {
		s := newSampler(t, &c.core, c.draws, c.callTime, c.maxWait)
		for draw := range c.draws {
			timing, err := s.Time(c.core.task(c.callTime))
			if got := timing.NsPerUnit() / float64(c.callTime); err != nil || math.Abs(got/c.slowdown-1) > 0.02 {
				t.Errorf("%s: draw %d reads %.3f times the truth, want %v; %v", name, draw, got, c.slowdown, err)
				break
			}
		}
		if got := s.Kept.Control() / float64(quietControl); math.Abs(got/c.slowdown-1) > 0.1 {
			t.Errorf("%s: the control reads %.2f times its quiet time", name, got)
		}
	}
}

func TestCoarseClocksAreRefused(t *testing.T) {
	for tick, want := range map[time.Duration]string{
		500 * microsecond:   "steps of 500µs",
		15600 * microsecond: "steps of 15.6ms",
		time.Hour:           "stands still",
	} {
		if _, err := CheckClock(&fakeCore{tick: tick}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("a tick of %v: got %v, want %q", tick, err, want)
		}
	}
}

func TestWaitingIsBounded(t *testing.T) {
	const maxWait = 10 * time.Millisecond
	core := &fakeCore{tick: 1, busy: func(time.Duration) bool { return true }}
	s := newSampler(t, core, 10, microsecond, maxWait)
	for range 10 {
		s.Time(core.task(microsecond))
	}
	if s.Waited < maxWait || s.Waited > maxWait+time.Millisecond || core.truth > maxWait+2*s.Duration {
		t.Errorf("waited %v of %v, and took %v", s.Waited, maxWait, core.truth)
	}
}

func TestCallsThatAreMade(t *testing.T) {
	for name, c := range map[string]struct {
		callTime time.Duration
		once     bool
		calls    int
	}{
		"a slow call is not warmed":      {callTime: time.Second, calls: 1},
		"a middling call is":             {callTime: 5 * time.Millisecond, calls: 2},
		"text from memory is read once ": {callTime: microsecond, once: true, calls: 1},
	} {
		core := &fakeCore{tick: 1}
		task := core.task(c.callTime)
		task.Once = c.once
		if newSampler(t, core, 1, c.callTime, time.Second).Time(task); core.calls != c.calls {
			t.Errorf("%s: %d calls, want %d", name, core.calls, c.calls)
		}
	}
}

func TestAWrongResultEndsTheSample(t *testing.T) {
	for _, wrongFrom := range []int{1, 2000} { // while warming, and while timing
		core := &fakeCore{tick: 1}
		task := core.task(microsecond)
		loop := task.Loop
		task.Loop = func(units int) bool { return loop(units) && core.calls < wrongFrom }
		if _, err := newSampler(t, core, 1, microsecond, 0).Time(task); !errors.Is(err, ErrWrong) {
			t.Errorf("wrong from call %d on: got %v", wrongFrom, err)
		}
	}
}

func TestAStallIsTakenOutUnlessTheContestantWaited(t *testing.T) {
	const pause = 9 * time.Millisecond
	for name, c := range map[string]struct {
		callTime time.Duration
		every    int
		waits    bool
		want     time.Duration
	}{
		"a stall in one slice of many":    {callTime: 50 * microsecond, every: 30, want: 50 * microsecond},
		"a stall in every long call":      {callTime: 20 * time.Millisecond, every: 1, want: 20 * time.Millisecond},
		"a contestant that sleeps itself": {callTime: time.Millisecond, every: 1, waits: true, want: time.Millisecond + pause},
	} {
		core := &fakeCore{tick: 1, usage: quiet.Usage{Thread: 1}}
		task := core.task(c.callTime)
		loop := task.Loop
		task.Loop = func(units int) bool {
			for range units {
				loop(1)
				if core.calls%c.every == 0 {
					core.truth += pause
					if c.waits {
						core.usage.Waits++
					}
				}
			}
			return true
		}

		s := newSampler(t, core, 1, c.callTime, 0)
		got, err := s.Time(task)
		if err != nil || math.Abs(got.NsPerUnit()/float64(c.want)-1) > 0.01 || (s.Stalls == 0) != c.waits {
			t.Errorf("%s: %.0f ns with %d stalls, want %v; %v", name, got.NsPerUnit(), s.Stalls, c.want, err)
		}
	}
}
