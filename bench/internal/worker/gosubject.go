package worker

import (
	"errors"
	"runtime"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/trait"
)

// A goSubject is an algorithm in this process, compiled for one draw.
type goSubject struct {
	algorithm    algorithms.Algorithm
	matcher      algorithms.Matcher
	workload     corpus.Workload
	compileTime  time.Duration
	showProgress func()
}

func (s *server) compile(request Request, w corpus.Workload) (*goSubject, Reply) {
	subject := &goSubject{algorithm: s.algorithms[request.Algorithm].In(request.Contents.Mode), workload: w, showProgress: s.showProgress}
	var err error
	start := core.Now()
	subject.matcher, err = subject.algorithm.Compile(w.Patterns)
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
	reply.Adapted = reply.Derived && s.algorithm.ContainsOnly
	reply.Lifted = trait.PassesEach(s.matcher)

	var checked pass
	for _, late := range []Late{{Op: request.Op, AtOnce: true}, {Op: request.Op}} {
		var building time.Duration
		if checked, building = s.settle(late); building > 0 {
			reply.Late = append(reply.Late, late)
		}
	}
	if len(s.workload.Text) > settlingBytes {
		checked = s.search(request.Op, s.workload)
	}
	reply.Answer, reply.Elapsed = checked.Answer, checked.elapsed
	return reply
}

// checkCompile keeps the request's Late only if that leaves the matcher larger.
// Filling a pool looks like building a table, but a collection undoes it.
func (s *goSubject) checkCompile(request Request) Reply {
	results := timed.Ask(s.matcher, corpus.CountDisjoint, corpus.Workload{Text: s.workload.Text[:request.CheckBytes]})
	reply := Reply{Status: benchfile.OK, Answer: results.Answer, Elapsed: s.compileTime, RetainedBytes: s.retained(nil)}
	if request.Late == nil {
		return reply
	}
	if whole := s.retained(request.Late); whole >= reply.RetainedBytes+smallestTable/2 {
		reply.RetainedBytes, reply.Late = whole, request.Late
	}
	return reply
}

func (s *goSubject) try(request Request) Reply {
	return tryPrefixes(s.workload, func(prefix corpus.Workload) Reply {
		return Reply{Status: benchfile.OK, Elapsed: s.search(request.Op, prefix).elapsed}
	})
}

// retained returns the heap that a matcher keeps. It builds several small ones,
// so that stray allocations count for little.
func (s *goSubject) retained(late []Late) uint64 {
	copies := make([]algorithms.Matcher, max(1, min(64, time.Millisecond/(s.compileTime+1))))
	if late != nil { // each copy would take several searches
		copies = copies[:1]
	}
	s.matcher = nil
	before := liveBytes()
	for i := range copies {
		s.matcher, _ = s.algorithm.Compile(s.workload.Patterns) // the same call has succeeded
		s.settleAll(late)
		copies[i] = s.matcher
	}
	after := liveBytes()
	runtime.KeepAlive(copies)
	return (max(after, before) - before) / uint64(len(copies))
}
