package worker

import (
	"errors"
	"runtime"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/clock"
	"github.com/needlebench/needlebench/bench/internal/sampler"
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
	op       corpus.Op
	digests  []uint64
	callTime time.Duration
	retained uint64
}

func compileSubject(algorithm algorithms.Algorithm, w corpus.Workload) (*goSubject, Reply) {
	start := clock.Now()
	matcher, err := algorithm.Compile(w.Patterns)
	elapsed := clock.Now() - start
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
	s.op, s.retained = request.Op, 0
	if request.Op == corpus.Compile {
		results := timed.Ask(s.matcher, corpus.CountDisjoint, corpus.Workload{Text: s.workload.Text[:request.CheckBytes]})
		if _, isLazy := s.matcher.(lazyMatcher); isLazy {
			timed.Ask(s.matcher, corpus.CountDisjoint, s.workload)
		}
		built := finishBuilding(s.matcher)
		if built {
			s.algorithm = eager(s.algorithm)
		}
		s.callTime, s.retained = s.compileTime, s.measureRetained()
		return Reply{Status: benchfile.OK, Answer: results.Answer, Elapsed: s.compileTime, RetainedBytes: s.retained, Eager: built}
	}
	allocatedBefore := allocatedSoFar()
	start := clock.Now()
	results := timed.Ask(s.matcher, request.Op, s.workload)
	elapsed := clock.Now() - start
	allocated := allocatedSoFar() - allocatedBefore
	s.digests, s.callTime = results.Units, elapsed/time.Duration(len(results.Units))
	derived := derives(s.matcher, request.Op)
	_, lifted := s.matcher.(interface{ PassesEach() })
	return Reply{
		Status: benchfile.OK, Answer: results.Answer, Elapsed: elapsed, AllocatedBytes: allocated, Lifted: lifted,
		Derived: derived, Adapted: derived && s.algorithm.ContainsOnly, Eager: finishBuilding(s.matcher),
	}
}

func derives(m algorithms.Matcher, op corpus.Op) bool {
	if adapter, tells := m.(interface{ Derives(operation string) bool }); tells {
		return adapter.Derives(string(op))
	}
	_, hasWhich := m.(interface{ Which([]byte) []int })
	return op == corpus.Which && !hasWhich
}

func (s *goSubject) try(request Request) Reply {
	return tryPrefixes(s.workload, func(prefix corpus.Workload) Reply {
		start := clock.Now()
		timed.Ask(s.matcher, request.Op, prefix)
		return Reply{Status: benchfile.OK, Elapsed: clock.Now() - start}
	})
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

func (s *goSubject) sample(request Request) Reply {
	request.CallTime = s.callTime
	task := sampler.Task{Loop: timed.Compile(s.algorithm, s.workload.Patterns), Fetch: func() {}}
	if s.op != corpus.Compile {
		task.Loop = timed.Search(s.matcher, s.op, s.workload, s.digests, new(timed.Cursor))
	}
	reply := takeSample(request, 1, func(int) (sampler.Task, Reply) { return task, Reply{Status: benchfile.OK} })
	reply.RetainedBytes = s.retained
	return reply
}
