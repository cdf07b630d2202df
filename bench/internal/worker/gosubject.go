package worker

import (
	"errors"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/trait"
)

// A goSubject is an algorithm in this process, compiled for one draw.
type goSubject struct {
	algorithm    algorithms.Algorithm
	build        func() (algorithms.Matcher, error)
	matcher      algorithms.Matcher
	workload     corpus.Workload
	compileTime  time.Duration
	showProgress func()
}

func (s *server) compile(request Request, w corpus.Workload) (*goSubject, Reply) {
	algorithm := s.algorithms[request.Algorithm].In(request.Contents.Mode)
	subject := &goSubject{
		algorithm: algorithm, build: timed.Builder(algorithm, w.Patterns, request.Searches),
		workload: w, showProgress: s.showProgress,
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
	if request.Op == operation.Compile {
		return s.checkCompile(request)
	}

	reply := Reply{Status: benchfile.OK, Derived: trait.Derives(s.matcher, request.Op)}
	reply.Adapted = s.algorithm.ContainsOnly && operation.Named(request.Op).NeedsPositions
	reply.Lifted = trait.PassesEach(s.matcher)

	// A pool keeps a buffer for each processor, so a search that moves to another fills it again.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	checked, building := s.settle(request.Op)
	if building > 0 {
		reply.Late = []corpus.Op{request.Op}
	}
	if len(s.workload.Text) > settlingBytes {
		checked = s.search(request.Op, s.workload)
	}
	reply.Answer, reply.Elapsed = checked.Answer, checked.elapsed

	if !request.OnePass {
		checked = s.withoutStrays(request.Op, checked)
	}
	units := uint64(timed.UnitsPerPass(s.workload))
	reply.AllocatedBytes, reply.Allocations = checked.allocated/units, checked.allocations/units
	reply.Exact = true
	if streaming, isStream := s.matcher.(trait.Streaming[algorithms.Matcher]); isStream {
		reply.OwnStream, reply.StreamBytes = streaming.StreamsItself(), s.weighStream(streaming, request.Op)
	}
	return reply
}

// withoutStrays searches again where the runtime's own few allocations, as at
// the start of a collection, would be much of the count. Those do not come in search after search.
func (s *goSubject) withoutStrays(op corpus.Op, least pass) pass {
	const tries, many = 2, 200
	if least.allocations == 0 || least.allocations > many {
		return least
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	for range tries {
		again := s.search(op, s.workload)
		if again.allocated == least.allocated || again.allocated == 0 {
			return again
		}
		if again.allocated < least.allocated {
			least = again
		}
	}
	return least
}

// checkCompile keeps the request's Late only if that leaves the matcher larger.
// Filling a pool looks like building a table, but a collection undoes it.
func (s *goSubject) checkCompile(request Request) Reply {
	results := timed.Ask(s.matcher, operation.CountDisjoint, corpus.Workload{Text: s.workload.Text[:request.CheckBytes]})
	reply := Reply{Status: benchfile.OK, Answer: results.Answer, Elapsed: s.compileTime, Footprint: s.weigh(nil)}
	if request.Late == nil {
		return reply
	}
	if whole := s.weigh(request.Late); whole.RetainedBytes >= reply.RetainedBytes+smallestTable/2 {
		reply.Footprint, reply.Late = whole, request.Late
	}
	return reply
}

// asTimed returns the matcher, which takes a stream's pieces where they lie. The check has had them through a buffer.
func (s *goSubject) asTimed() algorithms.Matcher {
	if streaming, isStream := s.matcher.(trait.Streaming[algorithms.Matcher]); isStream {
		return streaming.CutBy(trait.InPlace(s.algorithm.Mode().Chunk))
	}
	return s.matcher
}

func (s *goSubject) try(request Request) Reply {
	return tryPrefixes(s.workload, func(prefix corpus.Workload) Reply {
		return Reply{Status: benchfile.OK, Lifted: trait.PassesEach(s.matcher), Elapsed: s.search(request.Op, prefix).elapsed}
	})
}
