package worker

import (
	"errors"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/engine"
	"github.com/needlebench/needlebench/bench/internal/quiet"
	"github.com/needlebench/needlebench/bench/internal/sampler"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
)

// An engineSubject is an outside runner, started once for each sample. The
// worker is its parent, so that it dies with the worker's process group.
type engineSubject struct {
	command     []string
	habits      engine.Habits
	ignoreCase  bool
	workload    corpus.Workload
	memoryLimit int

	job      engine.Job
	digest   uint64 // of the right count
	callTime time.Duration
}

func (s *server) findHabits(request Request) Reply {
	habits := engine.FindHabits(func(job engine.Job) (engine.Result, error) {
		s.showProgress()
		return engine.Run(request.Command, job, request.MemoryLimit)
	})
	return Reply{Status: benchfile.OK, Habits: habits}
}

func engineJob(op corpus.Op, patterns [][]byte, haystack []byte) engine.Job {
	job := engine.Job{Model: "count", Patterns: patterns, Haystack: haystack}
	if op == corpus.Compile {
		job.Model = "compile"
	}
	return job
}

func (s *engineSubject) check(request Request) Reply {
	haystack := s.workload.Text
	if request.Op == corpus.Compile {
		haystack = haystack[:request.CheckBytes]
	}
	s.job = engineJob(request.Op, s.workload.Patterns, haystack)
	reply := s.run()
	if reply.Status == benchfile.OK {
		reply.Elapsed /= time.Duration(reply.Units)
		s.digest, s.callTime = reply.Answer.Digest, reply.Elapsed
	}
	return reply
}

func (s *engineSubject) try(request Request) Reply {
	return tryPrefixes(s.workload, func(prefix corpus.Workload) Reply {
		s.job = engineJob(request.Op, prefix.Patterns, prefix.Text)
		reply := s.run()
		reply.Elapsed /= time.Duration(max(1, reply.Units))
		return reply
	})
}

func (s *engineSubject) sample(request Request) Reply {
	// A call of so many samples' length gains nothing from warming, or from another start.
	const longestWarmedCall, longestRestartedCall = 10, 100
	s.job.Measure, s.job.Slice = request.Duration, request.Duration/sampler.SlicesInSample
	if s.callTime < longestWarmedCall*request.Duration {
		s.job.Warm = 2 * request.Duration // a new process starts colder than a worker
	}
	// The control cannot run inside a runner, so a disturbed start is taken again whole.
	const maxStarts = 3
	var best Reply
	began := time.Now()
	for start := 1; ; start++ {
		control, _ := request.Level.Await(quiet.ThisCore{}, request.MaxWait/maxStarts)
		var reply Reply
		quiet.Stay(func() {
			reply = s.run()
			reply.Control = max(control, quiet.Control())
		})
		if reply.Status != benchfile.OK {
			return reply
		}
		if reply.Answer.Digest != s.digest {
			return failure(benchfile.Wrong, wrongWhenTimed)
		}
		if start == 1 || reply.NsPerUnit() < best.NsPerUnit() {
			best = reply
		}
		if request.Level.Accepts(reply.Control) || start == maxStarts || time.Since(began) > longestRestartedCall*request.Duration {
			return best
		}
	}
}

func (s *engineSubject) run() Reply {
	s.job.Habits, s.job.IgnoreCase = s.habits, s.ignoreCase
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
	var results timed.Results
	results.AddCount(result.Count)
	return Reply{Status: benchfile.OK, Answer: results.Answer, Elapsed: result.Elapsed, Units: result.Iterations}
}
