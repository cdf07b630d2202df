package worker

import (
	"runtime"
	"runtime/metrics"
	"time"

	"github.com/needlebench/needlebench/bench/internal/sampler"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
)

// A matcher may put off building a table until an operation is first used, or
// until a text calls for it. For every contestant alike, that work is kept out
// of the search's time and counts in the compile of the same case. Nobody has to
// declare it. Compiling ends with a first use of the operation, and after that, a
// search that allocates more than the others of its kind has built something.

const (
	smallestTable = 2 << 10
	// A table that so much of a text does not call for is not looked for.
	settlingBytes = 4 << 20
	// Some matchers bear with slow searches for about as long as building takes. So searching
	// goes on for as long as compiling did, up to this limit.
	longestSettling = 50 * time.Millisecond
)

// A pass is one search of a workload.
type pass struct {
	timed.Results
	elapsed                time.Duration
	allocated, allocations uint64
}

func (s *goSubject) search(op corpus.Op, w corpus.Workload) (p pass) {
	p.Results = timed.NewResults(w)
	run := timed.Pass(s.matcher, op, w, &p.Results)

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	start := core.Now()
	run()
	p.elapsed = core.Now() - start
	runtime.ReadMemStats(&after)
	p.allocated, p.allocations = after.TotalAlloc-before.TotalAlloc, after.Mallocs-before.Mallocs

	s.showProgress()
	return p
}

// settle searches until the matcher has built what it is going to. It returns
// the first search's results with the last one's time, and how long the building took.
func (s *goSubject) settle(op corpus.Op) (settled pass, building time.Duration) {
	w, patience := prefixOf(s.workload, settlingBytes), min(s.compileTime, longestSettling)

	start := core.Now()
	passes := []pass{s.search(op, w)}
	for core.Now()-start < patience {
		passes = append(passes, s.search(op, w))
	}
	if passes[len(passes)-1].allocated >= smallestTable { // only another can show whether that is usual
		passes = append(passes, s.search(op, w))
	}

	last := passes[len(passes)-1]
	for _, p := range passes {
		if p.allocated >= last.allocated+max(smallestTable, last.allocated/8) {
			building += max(1, p.elapsed-last.elapsed)
		}
	}
	last.Results = passes[0].Results
	return last, building
}

// settleAll returns how long the building took.
func (s *goSubject) settleAll(ops []corpus.Op) (building time.Duration) {
	for _, op := range ops {
		_, took := s.settle(op)
		building += took
	}
	return building
}

// timeOnceBuilt is for a search that allocates nothing once it has settled. If it
// does allocate, it has built a table later than settling waited for, and is timed again.
func timeOnceBuilt(s *sampler.Sampler, task sampler.Task) (sampler.Timing, error) {
	const largeTable = 256 << 10 // a smaller one is built within the settling
	allocated := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(allocated)
	before := allocated[0].Value.Uint64()

	timing, err := s.Time(task)
	metrics.Read(allocated)
	if err != nil || allocated[0].Value.Uint64() < before+largeTable {
		return timing, err
	}
	runtime.GC()
	return s.Time(task)
}
