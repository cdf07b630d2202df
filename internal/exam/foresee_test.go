package exam

import (
	"testing"
	"time"
)

func TestOnlyASlowCompileCostsACheck(t *testing.T) {
	const ms = time.Millisecond
	for name, c := range map[string]struct {
		times   []time.Duration // from 2^12 up; a long one is taken twice
		tooSlow bool
	}{
		"linear":                    {[]time.Duration{4 * ms}, false},
		"linear, and stalled":       {[]time.Duration{60 * ms, 8 * ms}, false},
		"stalled for long":          {[]time.Duration{30 * ms, 900 * ms, 60 * ms}, false},
		"linear, and a second long": {[]time.Duration{90 * ms, 180 * ms, 320 * ms, 320 * ms, 560 * ms, 560 * ms}, false},
		"linear, but too slow":      {[]time.Duration{200 * ms, 400 * ms, 400 * ms, 800 * ms, 800 * ms}, true},
		"quadratic":                 {[]time.Duration{30 * ms, 120 * ms, 480 * ms, 480 * ms}, true},
		"quadratic, after a stall":  {[]time.Duration{200 * ms, 120 * ms, 480 * ms, 480 * ms}, true},
	} {
		left := c.times
		got := growsTooSlow(func(int) (took time.Duration) {
			took, left = left[0], left[1:]
			return took
		})
		if got != c.tooSlow || len(left) > 0 {
			t.Errorf("%s: got %v, with %d times unused", name, got, len(left))
		}
	}
}
