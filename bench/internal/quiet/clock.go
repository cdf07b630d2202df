package quiet

import "time"

// Tick returns the smallest step that now is seen to take, which includes the
// cost of reading it. It returns 0 for a clock that stands still.
func Tick(now func() time.Duration) time.Duration {
	const steps, maxReadings = 8, 50_000_000
	var smallest time.Duration
	last := now()
	for seen, readings := 0, 0; seen < steps && readings < maxReadings; readings++ {
		reading := now()
		if step := reading - last; step > 0 {
			seen++
			if smallest == 0 || step < smallest {
				smallest = step
			}
		}
		last = reading
	}
	return smallest
}

// fromCounts converts a counter's reading. Whole seconds go apart, as counts
// times 10⁹ would overflow a quarter of an hour after boot.
func fromCounts(counts, perSecond int64) time.Duration {
	seconds, rest := counts/perSecond, counts%perSecond
	return time.Duration(seconds)*time.Second + time.Duration(rest)*time.Second/time.Duration(perSecond)
}
