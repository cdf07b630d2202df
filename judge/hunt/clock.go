package hunt

import (
	"context"
	"sync"
	"time"

	"github.com/needlebench/needlebench/internal/cputime"
)

var clock struct {
	sync.Mutex
	meter *cputime.Meter
	read  time.Time
}

// now stands still while we and our workers wait for a core. So a busy machine makes a hunt longer, and no less thorough.
func now() time.Time {
	const fresh = 10 * cputime.Tick // reading it for each input would take much of the time
	clock.Lock()
	defer clock.Unlock()
	if clock.meter == nil {
		clock.meter = cputime.StartOwn()
	}
	if time.Since(clock.read) > fresh {
		clock.meter.Read()
		clock.read = time.Now()
	}
	return time.Time{}.Add(clock.meter.Worked + clock.meter.Slept)
}

// withDeadline is that of package context, by our clock.
func withDeadline(ctx context.Context, end time.Time) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	go func() {
		for ctx.Err() == nil && now().Before(end) {
			time.Sleep(200 * time.Millisecond)
		}
		cancel()
	}()
	return ctx, cancel
}
