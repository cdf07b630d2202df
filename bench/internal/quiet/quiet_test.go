package quiet

import (
	"testing"
	"time"
)

func TestOnlyTimeThatTheSystemTookIsAStall(t *testing.T) {
	const ms = time.Millisecond
	earlier := Usage{Thread: 7, Ran: 10 * ms, Waits: 3}
	for later, want := range map[Usage]time.Duration{
		{Thread: 7, Ran: 30 * ms, Waits: 3}:  80 * ms,
		{Thread: 7, Ran: 105 * ms, Waits: 3}: 0,
		{Thread: 7, Ran: 30 * ms, Waits: 4}:  0,
		{Thread: 8, Ran: 30 * ms, Waits: 3}:  0,
		{Thread: 7, Ran: 10 * ms, Waits: 3}:  0,
	} {
		if got := later.Stall(earlier, 100*ms); got != want {
			t.Errorf("%+v: got %v, want %v", later, got, want)
		}
	}
}
