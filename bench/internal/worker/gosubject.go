package worker

import (
	"errors"
	"runtime"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
)

// A goSubject is an algorithm in this process.
type goSubject struct {
	algorithm   algorithms.Algorithm
	matcher     algorithms.Matcher
	workload    corpus.Workload
	compileTime time.Duration

	// The operation that was checked last.
	loop         timed.Loop
	unitsPerPass int
	sumPerPass   int
	passTime     time.Duration // the latest estimate
	passes       int           // in a sample; 0 until calibrated
	retained     uint64
}

func compileSubject(algorithm algorithms.Algorithm, w corpus.Workload) (*goSubject, Reply) {
	start := time.Now()
	matcher, err := algorithm.Compile(w.Patterns)
	elapsed := time.Since(start)
	if errors.Is(err, algorithms.ErrUnsupported) {
		return nil, failure(benchfile.Unsupported, err.Error())
	}
	if err != nil {
		return nil, failure(benchfile.Crashed, "Compile failed: "+err.Error())
	}
	return &goSubject{algorithm: algorithm, matcher: matcher, workload: w, compileTime: elapsed},
		Reply{Status: benchfile.OK, Elapsed: elapsed}
}

func (s *goSubject) check(request Request) Reply {
	s.passes, s.retained = 0, 0
	if request.Op == corpus.Compile {
		s.loop, s.unitsPerPass, s.sumPerPass, s.passTime = timed.Compile(s.algorithm, s.workload.Patterns), 1, 0, s.compileTime
		answer := timed.Ask(s.matcher, corpus.CountDisjoint, corpus.Workload{Text: s.workload.Text[:request.CheckBytes]})
		s.retained = s.measureRetained()
		return Reply{Status: benchfile.OK, Answer: answer, Elapsed: s.compileTime}
	}
	start := time.Now()
	answer := timed.Ask(s.matcher, request.Op, s.workload)
	s.passTime = time.Since(start)
	s.loop, s.unitsPerPass, s.sumPerPass = timed.Search(s.matcher, request.Op, s.workload), timed.UnitsPerPass(s.workload), answer.Value
	return Reply{Status: benchfile.OK, Answer: answer, Elapsed: s.passTime}
}

// measureRetained builds several small matchers, so that stray allocations count for little.
func (s *goSubject) measureRetained() uint64 {
	liveBytes := func() uint64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // pools take two rounds to empty
		runtime.ReadMemStats(&stats)
		return stats.HeapAlloc
	}
	copies := make([]algorithms.Matcher, max(1, min(64, time.Millisecond/(s.compileTime+1))))
	s.matcher = nil
	before := liveBytes()
	for i := range copies {
		copies[i], _ = s.algorithm.Compile(s.workload.Patterns) // the same call has succeeded
	}
	after := liveBytes()
	s.matcher = copies[0]
	return (max(after, before) - before) / uint64(len(copies))
}

func (s *goSubject) run(passes int) (elapsed time.Duration, steady bool) {
	start := time.Now()
	sum := s.loop(passes * s.unitsPerPass)
	return time.Since(start), sum == passes*s.sumPerPass
}

// calibrate finds how many passes fill the duration. The first call was cold,
// so its time is trusted only if it is long.
func (s *goSubject) calibrate(duration time.Duration) {
	s.passes = 1
	for elapsed := time.Duration(0); s.passTime < 4*duration; s.passes *= 4 {
		if elapsed, _ = s.run(s.passes); elapsed >= duration/8 {
			s.passes = max(1, int(time.Duration(s.passes)*duration/elapsed))
			s.passTime = min(s.passTime, elapsed)
			return
		}
	}
}

func (s *goSubject) sample(request Request) Reply {
	if s.passes == 0 {
		s.calibrate(request.Duration)
	}
	var before, after runtime.MemStats
	if s.passTime < request.Duration { // the other contestants have had the caches since
		s.run(s.passes/4 + 1)
	}
	runtime.ReadMemStats(&before)
	elapsed, steady := s.run(s.passes)
	runtime.ReadMemStats(&after)
	if !steady {
		return failure(benchfile.Wrong, "its answer changed from one call to the next")
	}
	allocated, units := after.TotalAlloc-before.TotalAlloc, uint64(s.passes*s.unitsPerPass)
	if allocated > 1<<20 { // collect now, and not during another contestant's sample
		runtime.GC()
	}
	return Reply{
		Status: benchfile.OK, Elapsed: max(1, elapsed), Units: int(units),
		AllocatedBytes: allocated / units, Allocations: (after.Mallocs - before.Mallocs) / units, RetainedBytes: s.retained,
	}
}
