package worker

import (
	"errors"
	"runtime"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/quiet"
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
	passes       int           // in a slice; 0 until calibrated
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
	for s.passes = 1; s.passTime < 4*slicesInSample*duration; s.passes *= 4 {
		if elapsed, _ := s.run(s.passes); elapsed >= duration/4 {
			s.passTime = min(s.passTime, elapsed/time.Duration(s.passes))
			s.passes = max(1, int(time.Duration(s.passes)*duration/elapsed))
			return
		}
	}
}

const slicesInSample = 10

// A tally sums slices of a sample.
type tally struct {
	elapsed time.Duration
	slices  int
	control float64
}

func (t *tally) add(elapsed time.Duration, control float64) {
	t.elapsed, t.slices, t.control = t.elapsed+elapsed, t.slices+1, t.control+control
}

// sample times slices with the control workload before and after each. It keeps
// those that the control shows to be quiet, or all of them if none is.
func (s *goSubject) sample(request Request) Reply {
	if s.passes == 0 {
		s.calibrate(request.Duration / slicesInSample)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	var calm, all tally
	passesRun, start := 0, time.Now()
	deadline := start.Add(request.Patience)
	for all.elapsed < request.Duration || calm.elapsed < request.Duration/4 && time.Now().Before(deadline) {
		if calm.elapsed >= request.Duration/4 { // enough to go on, so wait no more
			deadline = start
		}
		control, moved := request.Level.Await(deadline)
		if (moved || all.slices == 0) && s.passTime < 4*request.Duration { // the caches hold someone else's data
			for warm := time.Now(); time.Since(warm) < request.Duration/5; passesRun += s.passes {
				s.run(s.passes)
			}
			control = quiet.Control()
		}
		elapsed, steady := s.run(s.passes)
		if !steady {
			return failure(benchfile.Wrong, "its answer changed from one call to the next")
		}
		s.passTime = min(s.passTime, elapsed/time.Duration(s.passes))
		control, passesRun = max(control, quiet.Control()), passesRun+s.passes
		if all.add(elapsed, control); request.Level.Accepts(control) {
			calm.add(elapsed, control)
		}
	}
	waited := time.Since(start) - max(3*request.Duration/2, 2*all.elapsed/time.Duration(all.slices))
	runtime.ReadMemStats(&after)
	if calm.slices > 0 {
		all = calm
	}
	allocated, unitsRun := after.TotalAlloc-before.TotalAlloc, uint64(passesRun*s.unitsPerPass)
	if allocated > 1<<20 { // collect now, and not during another contestant's sample
		runtime.GC()
	}
	return Reply{
		Status: benchfile.OK, Elapsed: max(1, all.elapsed), Units: all.slices * s.passes * s.unitsPerPass,
		Control: all.control / float64(all.slices), Waited: max(0, waited),
		AllocatedBytes: allocated / unitsRun, Allocations: (after.Mallocs - before.Mallocs) / unitsRun, RetainedBytes: s.retained,
	}
}
