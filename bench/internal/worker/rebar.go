package worker

import (
	"context"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/quiet"
	"github.com/needlebench/needlebench/bench/internal/sampler"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/operation"
)

// workWithRebar starts a runner of rebar's protocol anew for each call and each draw.
func (s *server) workWithRebar(request Request) Reply {
	check := func(w corpus.Workload) Reply {
		if request.Op == operation.Compile {
			w.Text = w.Text[:request.CheckBytes]
		}
		reply := s.runRebar(rebarJob(request, w))
		reply.Elapsed /= time.Duration(max(1, reply.Units))
		return reply
	}
	switch request.Verb {
	case Check:
		w := request.Contents.workload(s.mapping)
		w.Haystacks = nil // only a compile gets here with any
		return check(w)
	case Try:
		return tryPrefixes(request.Contents.workload(s.mapping), check)
	case SampleDraws:
		return s.sampleRebarDraws(request)
	}
	return Reply{Status: benchfile.OK}
}

func rebarJob(request Request, w corpus.Workload) engine.RebarJob {
	return engine.RebarJob{
		Op: request.Op, Mode: request.Contents.Mode, Patterns: w.Patterns, Haystack: timed.Crossed(w),
	}
}

func (s *server) sampleRebarDraws(request Request) Reply {
	total := Reply{Status: benchfile.OK}
	request.MaxWait /= time.Duration(len(request.Draws))
	for _, draw := range request.Draws {
		s.showProgress()
		w := draw.workload(s.mapping)
		reply := s.sampleRebar(request, rebarJob(request, w), draw.digests(s.mapping)[0])
		if reply.Status == benchfile.Wrong {
			reply = s.excused(request, w, reply)
		}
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

// sampleRebar takes the digest of the right count.
func (s *server) sampleRebar(request Request, job engine.RebarJob, digest uint64) Reply {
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
			reply = s.runRebar(job)
			reply.Control = max(control, quiet.Control())
		})
		if reply.Status != benchfile.OK {
			return reply
		}
		if reply.Answer.Digest != digest {
			return engineFailure(errWrong)
		}
		if start == 1 || reply.NsPerUnit() < best.NsPerUnit() {
			best = reply
		}
		isTooLong := time.Since(began) > longestRestartedCall*request.Duration
		if request.Level.Accepts(reply.Control) || start == maxStarts || isTooLong {
			return best
		}
	}
}

func (s *server) runRebar(job engine.RebarJob) Reply {
	result, err := s.engine.RunRebar(context.Background(), job)
	if err != nil {
		return engineFailure(err)
	}
	if result.Unsteady {
		return failure(benchfile.Wrong, "its answer changed from one iteration to the next")
	}
	var results timed.Results
	results.AddCount(result.Count)
	return Reply{Status: benchfile.OK, Answer: results.Answer, Elapsed: result.Elapsed, Units: result.Iterations}
}
