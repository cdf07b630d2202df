package worker

import (
	"testing"
	"time"

	"github.com/needlebench/needlebench/bench/internal/quiet"
)

type steppedClock struct {
	quiet.Core
	now time.Duration
}

func (c *steppedClock) Now() time.Duration { return c.now }

func TestWarmingWaitsForEachTier(t *testing.T) {
	const patience, ms = 100 * time.Millisecond, time.Millisecond
	for name, c := range map[string]struct {
		tiers       []time.Duration // at each of which a call's time halves
		least, most time.Duration
	}{
		"compiled ahead":      {nil, patience, patience + 5*ms},
		"compiled as it runs": {[]time.Duration{20 * ms, 110 * ms, 200 * ms, 290 * ms, 420 * ms}, 520 * ms, 700 * ms},
	} {
		clock := new(steppedClock)
		speedUp, err := runUntilSettled(clock, patience, func(units int) (time.Duration, error) {
			took := time.Duration(units) * time.Microsecond
			for _, tier := range c.tiers {
				if clock.now >= tier {
					took /= 2
				}
			}
			clock.now += took
			return took, nil
		})
		if err != nil || speedUp != float64(int(1)<<len(c.tiers)) || clock.now < c.least || clock.now > c.most {
			t.Errorf("%s: %v times as fast after %v: %v", name, speedUp, clock.now, err)
		}
	}
}
