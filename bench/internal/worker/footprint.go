package worker

import (
	"cmp"
	"iter"
	"math"
	"runtime"
	"runtime/metrics"
	"slices"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/trait"
)

// A Footprint is what a compiled matcher costs a program besides time.
type Footprint struct {
	// RetainedBytes is the heap that it keeps, and PeakBytes the most in use while it was built.
	RetainedBytes, PeakBytes uint64
	// Collection is how long one garbage collection takes while it is alive.
	Collection time.Duration
}

// weigh builds the matcher anew, with the late tables of those operations. The runtime
// keeps 5 KiB when it starts a thread, so where that would show, the middle of three counts.
func (s *goSubject) weigh(late []corpus.Op) Footprint {
	const large, slow = 1 << 20, 100 * time.Millisecond
	began := core.Now()
	first := s.weighOnce(late)
	if first.RetainedBytes >= large || core.Now()-began > slow {
		return first
	}
	three := []Footprint{first, s.weighOnce(late), s.weighOnce(late)}
	slices.SortFunc(three, func(a, b Footprint) int { return cmp.Compare(a.RetainedBytes, b.RetainedBytes) })
	return three[1]
}

func (s *goSubject) weighOnce(late []corpus.Op) (f Footprint) {
	build := func() {
		s.matcher, _ = s.build() // the same call has succeeded
		s.showProgress()
		s.settleAll(late)
	}

	s.matcher = nil
	before, _ := collect()
	peak := peakHeapDuring(build)
	after, collection := collect()
	f = Footprint{RetainedBytes: max(after, before) - before, PeakBytes: max(peak, after, before) - before, Collection: collection}

	// A few stray allocations would be much of a small matcher, so several are weighed.
	const small, copies = 16 << 10, 64
	if f.RetainedBytes < small && late == nil && s.compileTime < time.Millisecond {
		kept := make([]algorithms.Matcher, copies)
		before, _ = collect()
		peak = peakHeapDuring(func() {
			for i := range kept {
				kept[i], _ = s.build()
			}
		})
		after, _ = collect()
		runtime.KeepAlive(kept)
		f.RetainedBytes = (max(after, before) - before) / copies
		f.PeakBytes = min(f.PeakBytes, (max(peak, after, before)-before)/copies)
	}
	f.PeakBytes = max(f.PeakBytes, f.RetainedBytes)
	return f
}

// weighStream returns what one open stream keeps. Each of several opens the next, once it has been fed.
func (s *goSubject) weighStream(streaming trait.Streaming[algorithms.Matcher], op corpus.Op) uint64 {
	const streams = 32
	search, open := timed.Call(op), 0
	var during uint64
	var nested algorithms.Matcher
	nested = streaming.CutBy(func(text []byte) iter.Seq[[]byte] {
		return func(feed func([]byte) bool) {
			feed(text)
			if open++; open < streams {
				search(nested, text)
			} else if open == streams {
				during, _ = collect()
			}
		}
	})
	search(nested, s.workload.Text[:min(len(s.workload.Text), s.algorithm.Mode().Chunk, tinyText)])
	after, _ := collect()
	runtime.KeepAlive(nested)
	return (max(during, after) - after) / streams
}

func allocatedSoFar() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.TotalAlloc
}

func heapInUse() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}

// collect returns the live heap, and the time of the quicker of two collections. Pools take two to empty.
func collect() (live uint64, took time.Duration) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // waking another core can take longer than the collection
	took = math.MaxInt64
	for range 2 {
		start := core.Now()
		runtime.GC()
		took = min(took, core.Now()-start)
	}
	return heapInUse(), max(took, 1)
}

// peakHeapDuring counts garbage that has not been collected yet. The heap only
// grows between collections, so a short job's peak is at its end.
func peakHeapDuring(work func()) uint64 {
	objects := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(objects) // the first reading allocates
	done, peaks := make(chan struct{}), make(chan uint64)
	go func() {
		var peak uint64
		for ticks := time.Tick(time.Millisecond); ; {
			select {
			case <-ticks:
				metrics.Read(objects)
				peak = max(peak, objects[0].Value.Uint64())
			case <-done:
				peaks <- peak
				return
			}
		}
	}()
	work()
	atEnd := heapInUse()
	close(done)
	return max(atEnd, <-peaks)
}
