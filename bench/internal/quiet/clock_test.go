package quiet

import (
	"testing"
	"time"
)

func TestTick(t *testing.T) {
	for _, tick := range []time.Duration{100 * time.Nanosecond, 500 * time.Microsecond, 15600 * time.Microsecond} {
		var truth time.Duration
		now := func() time.Duration {
			truth += 25 * time.Nanosecond
			return truth.Truncate(tick)
		}
		if got := Tick(now); got != tick {
			t.Errorf("got a tick of %v, want %v", got, tick)
		}
	}
}

func TestFromCounts(t *testing.T) {
	const year = 365 * 24 * time.Hour
	for _, c := range []struct {
		counts, perSecond int64
		want              time.Duration
	}{
		{counts: 3, perSecond: 10_000_000, want: 300},
		{counts: 365*86400*10_000_000 + 1, perSecond: 10_000_000, want: year + 100},
		{counts: 365*86400*3_000_000_000 + 3, perSecond: 3_000_000_000, want: year + 1},
	} {
		if got := fromCounts(c.counts, c.perSecond); got != c.want {
			t.Errorf("%d counts at %d a second: got %v, want %v", c.counts, c.perSecond, got, c.want)
		}
	}
}
