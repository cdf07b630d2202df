package child

import (
	"fmt"
	"os"
	"runtime/metrics"
	"time"
)

const interval = 20 * time.Millisecond

// poll calls check at each interval, until stop is called.
func poll(check func()) (stop func()) {
	done, ended, ticker := make(chan struct{}), make(chan struct{}), time.NewTicker(interval)
	go func() {
		defer close(ended)
		for {
			select {
			case <-done:
				return
			case <-ticker.C:
				check()
			}
		}
	}()
	return func() {
		ticker.Stop()
		close(done)
		<-ended
	}
}

// Watch kills the process if it holds more memory than is allowed before stop is called, or
// if the time limit passes, unless that is 0. A process that waits for work needs no watching.
func (p *Process) Watch(limit time.Duration, allowedBytes func() int) (stop func()) {
	var passed time.Duration // counting ticks leaves out any time for which the whole machine stood still
	return poll(func() {
		if p.ResidentBytes() > allowedBytes() {
			p.Kill(ErrMemory)
		}
		if passed += interval; limit > 0 && passed >= limit {
			p.Kill(ErrHang)
		}
	})
}

// ResidentBytes is 0 where there is no /proc.
func (p *Process) ResidentBytes() int {
	var size, resident int
	statm, _ := os.ReadFile(fmt.Sprintf("/proc/%d/statm", p.Pid()))
	fmt.Sscan(string(statm), &size, &resident)
	return resident * os.Getpagesize()
}

// OwnBytes returns a function that tells how much memory Go holds in this process. It allocates nothing.
func OwnBytes() func() int {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	return func() int {
		metrics.Read(samples)
		return int(samples[0].Value.Uint64() - samples[1].Value.Uint64())
	}
}

// WatchSelf is for a child that is a copy of this program. Unlike Watch, it works on every system,
// and does not count a mapped text. It calls exit if the limit is passed, up to and as stop is called.
func WatchSelf(limit int, exit func()) (stop func()) {
	inUse := OwnBytes()
	check := func() {
		if inUse() > limit {
			exit()
		}
	}
	stopPolling := poll(check)
	return func() {
		stopPolling()
		check()
	}
}
