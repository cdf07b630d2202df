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
	"github.com/needlebench/needlebench/internal/operation"
)

// An engineSubject is an outside runner, started once for each sample. The
// worker is its parent, so that it dies with the worker's process group.
type engineSubject struct{ workload corpus.Workload }

func (s *server) findHabits(request Request) Reply {
	habits := engine.FindHabits(func(job engine.Job) (engine.Result, error) {
		s.showProgress()
		return engine.Run(request.Command, job, request.MemoryLimit)
	})
	return Reply{Status: benchfile.OK, Habits: habits}
}

func engineJob(request Request, patterns [][]byte, haystack []byte) engine.Job {
	return engine.Job{
		Model: operation.Named(request.Op).EngineModel, Habits: request.Habits, Mode: request.Contents.Mode,
		Patterns: patterns, Haystack: haystack,
	}
}

func (s engineSubject) check(request Request) Reply {
	if request.Op == corpus.Compile {
		s.workload.Text = s.workload.Text[:request.CheckBytes]
	}
	reply := runEngine(request, engineJob(request, s.workload.Patterns, s.workload.Text))
	reply.Elapsed /= time.Duration(max(1, reply.Units))
	return reply
}

func (s engineSubject) try(request Request) Reply {
	return tryPrefixes(s.workload, func(prefix corpus.Workload) Reply { return engineSubject{workload: prefix}.check(request) })
}

func (s *server) sampleEngineDraws(request Request) Reply {
	total := Reply{Status: benchfile.OK}
	request.MaxWait /= time.Duration(len(request.Draws))
	for _, draw := range request.Draws {
		s.showProgress()
		w := draw.workload(s.mapping)
		reply := sampleEngine(request, engineJob(request, w.Patterns, timed.Crossed(w)), draw.digests(s.mapping)[0])
		if reply.Status != benchfile.OK {
			reply.DrawNs = total.DrawNs
			return reply
		}
		total.DrawNs = append(total.DrawNs, reply.NsPerUnit())
		total.Elapsed += reply.Elapsed
		total.Units += reply.Units
		total.Control += reply.Control / float64(len(request.Draws))
	}
	return total
}

// sampleEngine takes the digest of the right count.
func sampleEngine(request Request, job engine.Job, digest uint64) Reply {
	// A call of so many samples' length gains nothing from warming, or from another start.
	const longestWarmedCall, longestRestartedCall = 10, 100
	job.Measure, job.Slice = request.Duration, request.Duration/sampler.SlicesInSample
	if request.CallTime < longestWarmedCall*request.Duration {
		job.Warm = 2 * request.Duration // a new process starts colder than a worker
	}
	// The control cannot run inside a runner, so a disturbed start is taken again whole.
	const maxStarts = 3
	var best Reply
	began := time.Now()
	for start := 1; ; start++ {
		control, _ := request.Level.Await(quiet.ThisCore{}, request.MaxWait/maxStarts)
		var reply Reply
		quiet.Stay(func() {
			reply = runEngine(request, job)
			reply.Control = max(control, quiet.Control())
		})
		if reply.Status != benchfile.OK {
			return reply
		}
		if reply.Answer.Digest != digest {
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

func runEngine(request Request, job engine.Job) Reply {
	result, err := engine.Run(request.Command, job, request.MemoryLimit)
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
