package worker

import (
	"fmt"
	"os"
	"runtime/metrics"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
)

func newMemorySamples() []metrics.Sample {
	return []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
	}
}

func memoryInUse(samples []metrics.Sample) int {
	metrics.Read(samples)
	return int(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}

// watchMemory ends the process if it passes its limit before stop is called.
func (s *server) watchMemory() (stop func()) {
	samples, limit := newMemorySamples(), s.memoryLimit
	done, ended, ticker := make(chan struct{}), make(chan struct{}), time.NewTicker(20*time.Millisecond)
	go func() {
		defer close(ended)
		for finished := false; !finished; {
			select {
			case <-done:
				finished = true
			case <-ticker.C:
			}
			if memoryInUse(samples) > limit {
				s.send(failure(benchfile.OutOfMemory, fmt.Sprintf("passed the limit of %d MiB", limit>>20)))
				os.Exit(1)
			}
		}
	}()
	return func() {
		ticker.Stop()
		close(done)
		<-ended
	}
}
