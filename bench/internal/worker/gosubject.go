package worker

import (
	"errors"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/trait"
)

// A goSubject is an algorithm in this process, compiled for one draw.
type goSubject struct {
	build        func() (algorithms.Matcher, error)
	containsOnly bool
	matcher      algorithms.Matcher
	workload     corpus.Workload
	compileTime  time.Duration
	showProgress func()
}

func (s *server) compile(request Request, w corpus.Workload) (*goSubject, Reply) {
	algorithm := s.algorithms[request.Algorithm].In(request.Contents.Mode)
	subject := &goSubject{
		build: timed.Builder(algorithm, w.Patterns, request.Searches), containsOnly: algorithm.ContainsOnly, workload: w, showProgress: s.showProgress,
	}

	var err error
	start := core.Now()
	subject.matcher, err = subject.build()
	subject.compileTime = core.Now() - start

	if errors.Is(err, algorithms.ErrUnsupported) {
		return nil, failure(benchfile.Unsupported, err.Error())
	}
	if err != nil {
		return nil, failure(benchfile.Crashed, "Compile failed: "+err.Error())
	}
	return subject, Reply{Status: benchfile.OK, Elapsed: subject.compileTime}
}

func (s *goSubject) check(request Request) Reply {
	if request.Op == corpus.Compile {
		return s.checkCompile(request)
	}

	reply := Reply{Status: benchfile.OK, Derived: trait.Derives(s.matcher, string(request.Op))}
	reply.Adapted = reply.Derived && s.containsOnly
	reply.Lifted = trait.PassesEach(s.matcher)

	checked, building := s.settle(request.Op)
	if building > 0 {
		reply.Late = []corpus.Op{request.Op}
	}
	if len(s.workload.Text) > settlingBytes {
		checked = s.search(request.Op, s.workload)
	}
	reply.Answer, reply.Elapsed = checked.Answer, checked.elapsed

	// The runtime allocates a little now and then, but not in search after search.
	const tries = 2
	for try := 0; try < tries && checked.allocated > 0 && checked.allocated < smallestTable; try++ {
		if again := s.search(request.Op, s.workload); again.allocated < checked.allocated {
			checked = again
		} else if again.allocated == checked.allocated {
			break
		}
	}
	units := uint64(timed.UnitsPerPass(s.workload))
	reply.AllocatedBytes, reply.Allocations = checked.allocated/units, checked.allocations/units
	reply.Exact = true
	return reply
}

// checkCompile keeps the request's Late only if that leaves the matcher larger.
// Filling a pool looks like building a table, but a collection undoes it.
func (s *goSubject) checkCompile(request Request) Reply {
	results := timed.Ask(s.matcher, corpus.CountDisjoint, corpus.Workload{Text: s.workload.Text[:request.CheckBytes]})
	reply := Reply{Status: benchfile.OK, Answer: results.Answer, Elapsed: s.compileTime, Footprint: s.weigh(nil)}
	if request.Late == nil {
		return reply
	}
	if whole := s.weigh(request.Late); whole.RetainedBytes >= reply.RetainedBytes+smallestTable/2 {
		reply.Footprint, reply.Late = whole, request.Late
	}
	return reply
}

func (s *goSubject) try(request Request) Reply {
	return tryPrefixes(s.workload, func(prefix corpus.Workload) Reply {
		return Reply{Status: benchfile.OK, Lifted: trait.PassesEach(s.matcher), Elapsed: s.search(request.Op, prefix).elapsed}
	})
}
