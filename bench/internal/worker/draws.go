package worker

import (
	"runtime"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/sampler"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
)

func (s *server) sampleDraws(request Request) Reply {
	if request.Command != nil {
		return s.sampleEngineDraws(request)
	}
	if request.Precede != nil {
		for _, draw := range request.Draws {
			touchPages(timed.Crossed(draw.workload(s.mapping)))
		}
		for _, region := range request.Precede {
			timed.Read(region.of(s.mapping))
		}
	}
	cursor := &timed.Cursor{Units: request.FirstUnit}
	return takeSample(request, len(request.Draws), func(i int) (sampler.Task, Reply) {
		s.showProgress()
		task, reply := s.prepareDraw(request, request.Draws[i], cursor)
		task.NewText = i == 0 || request.Draws[i].Text != request.Draws[i-1].Text
		s.showProgress()
		return task, reply
	})
}

// prepareDraw does all that a draw needs before the clock starts.
func (s *server) prepareDraw(request Request, draw Draw, cursor *timed.Cursor) (sampler.Task, Reply) {
	w, digests := draw.workload(s.mapping), draw.digests(s.mapping)
	timed.Read(draw.Digests.of(s.mapping))
	task := sampler.Task{Once: request.Precede != nil}
	task.Fetch = func() {
		if !task.Once {
			timed.Read(draw.Spans.of(s.mapping))
			timed.Read(timed.Crossed(w))
		}
	}
	if request.OnlyRead {
		task.Loop = timed.Reading(w)
		return task, Reply{Status: benchfile.OK}
	}
	subject, reply := compileSubject(s.algorithmFor(request), w)
	if reply.Status != benchfile.OK {
		return task, reply
	}
	if request.Op == corpus.Compile {
		if timed.Ask(subject.matcher, corpus.CountDisjoint, w).Units[0] != digests[0] {
			return task, failure(benchfile.Wrong, "the matcher that it built gave a wrong answer")
		}
		task.Loop = timed.Compile(subject.algorithm, w.Patterns)
	} else {
		timed.Ask(subject.matcher, request.Op, primer(w, request.Prime && !task.Once))
		task.Loop = timed.Search(subject.matcher, request.Op, w, digests, cursor)
	}
	if subject.compileTime > time.Millisecond || request.Prime { // it left enough garbage for a collection to run into the timing
		runtime.GC()
	}
	return task, reply
}

// primer returns what to search before the timing. Some matchers build a table or fill
// a pool when an operation is first used, and a few only when the text calls for it.
func primer(w corpus.Workload, whole bool) corpus.Workload {
	if whole {
		return w
	}
	const size = 32
	return corpus.Workload{Text: w.Text[:min(len(w.Text), size)]}
}

func (s *server) sampleEngineDraws(request Request) Reply {
	total := Reply{Status: benchfile.OK}
	request.MaxWait /= time.Duration(len(request.Draws))
	for _, draw := range request.Draws {
		s.showProgress()
		w := draw.workload(s.mapping)
		subject := engineSubject{
			command: request.Command, habits: request.Habits, ignoreCase: request.Contents.IgnoreCase,
			memoryLimit: s.memoryLimit, callTime: request.CallTime,
			job: engineJob(request.Op, w.Patterns, timed.Crossed(w)), digest: draw.digests(s.mapping)[0],
		}
		reply := subject.sample(request)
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
