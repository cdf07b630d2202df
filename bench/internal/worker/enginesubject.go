package worker

import (
	"errors"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/engine"
	"github.com/needlebench/needlebench/bench/internal/quiet"
	"github.com/needlebench/needlebench/corpus"
)

// An engineSubject is an outside runner, started once for each sample. The
// worker is its parent, so that it dies with the worker's process group.
type engineSubject struct {
	command     []string
	workload    corpus.Workload
	memoryLimit int

	job      engine.Job
	count    int
	callTime time.Duration
}

func (s *engineSubject) check(request Request) Reply {
	s.job = engine.Job{Model: "count", Patterns: s.workload.Patterns, Haystack: s.workload.Text}
	if request.Op == corpus.Compile {
		s.job.Model, s.job.Haystack = "compile", s.workload.Text[:request.CheckBytes]
	}
	reply := s.run()
	if reply.Status == benchfile.OK {
		reply.Elapsed /= time.Duration(reply.Units)
		s.count, s.callTime = reply.Answer.Value, reply.Elapsed
	}
	return reply
}

func (s *engineSubject) sample(request Request) Reply {
	s.job.Slice = request.Duration / slicesInSample
	if s.job.Measure = request.Duration; s.callTime < 10*request.Duration {
		s.job.Warm = 2 * request.Duration // a new process starts colder than a worker
	}
	// The control cannot run inside a runner, so a disturbed start is taken again whole.
	const maxStarts = 3
	var best Reply
	began := time.Now()
	for start := 1; ; start++ {
		control, _ := request.Level.Await(time.Now().Add(request.Patience / maxStarts))
		var reply Reply
		quiet.Stay(func() {
			reply = s.run()
			reply.Control = max(control, quiet.Control())
		})
		if reply.Status != benchfile.OK {
			return reply
		}
		if reply.Answer.Value != s.count {
			return failure(benchfile.Wrong, "its answer changed from one start to the next")
		}
		if start == 1 || reply.NsPerUnit() < best.NsPerUnit() {
			best = reply
		}
		if request.Level.Accepts(reply.Control) || start == maxStarts || time.Since(began) > 100*request.Duration {
			return best
		}
	}
}

func (s *engineSubject) run() Reply {
	result, err := engine.Run(s.command, s.job, s.memoryLimit)
	switch {
	case errors.Is(err, engine.ErrUnsupported):
		return failure(benchfile.Unsupported, err.Error())
	case errors.Is(err, engine.ErrMemory):
		return failure(benchfile.OutOfMemory, err.Error())
	case err != nil:
		return failure(benchfile.Crashed, err.Error())
	case result.Unsteady:
		return failure(benchfile.Wrong, "its answer changed from one iteration to the next")
	}
	reply := Reply{Status: benchfile.OK, Elapsed: result.Elapsed, Units: result.Iterations}
	reply.Answer.AddCount(result.Count)
	return reply
}
