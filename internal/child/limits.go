package child

import (
	"fmt"
	"os"
	"runtime/metrics"
	"time"

	"github.com/needlebench/needlebench/internal/cputime"
)

const interval = 20 * time.Millisecond

// poll calls check at each interval, until stop is called.
func poll(interval time.Duration, check func()) (stop func()) {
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

// meter calls check several times a second, until stop is called. A brief wait reads no meter, as that would disturb a timing.
func (p *Process) meter(check func(*cputime.Meter)) (stop func()) {
	var m *cputime.Meter
	return poll(5*interval, func() {
		if m == nil {
			m = cputime.Start(p.Pid())
		} else {
			m.Read()
		}
		check(m)
	})
}

// Watch kills the process if, before stop is called, it holds more memory than is allowed, or works for
// longer than the limit, unless that is 0. A process that waits for work needs no watching.
func (p *Process) Watch(limit time.Duration, allowedBytes func() int) (stop func()) {
	stopPolling := poll(interval, func() {
		if p.ResidentBytes() > allowedBytes() {
			p.Kill(ErrMemory)
		}
	})
	sleptBefore := p.slept
	stopMetering := p.meter(func(m *cputime.Meter) {
		switch p.slept = sleptBefore + m.Slept; {
		case m.ResidentBytes > allowedBytes():
			p.Kill(ErrMemory)
		case limit == 0:
		case m.Worked >= limit, p.MaySleep == 0 && m.Worked+m.Slept >= limit:
			p.Kill(ErrHang)
		case p.MaySleep > 0 && p.slept >= p.MaySleep:
			p.Kill(ErrAsleep)
		}
	})
	return func() {
		stopPolling()
		stopMetering()
	}
}

// ResidentBytes leaves out its descendants, and is 0 where there is no /proc.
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
	stopPolling := poll(interval, check)
	return func() {
		stopPolling()
		check()
	}
}
