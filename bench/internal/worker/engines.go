package worker

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/child"
	"github.com/needlebench/needlebench/internal/engine"
)

// The worker is the parent of an engine's runner, which so dies with the worker's
// process group. It keeps no time limit of its own, as its parent does that.

// useEngine keeps the runner from one request to the next. A worker serves only one engine.
func (s *server) useEngine(request Request) *engine.Engine {
	if s.engine == nil {
		s.engine = &engine.Engine{Command: request.Command, Alive: s.showProgress, SharesGroup: true}
	}
	s.engine.Habits, s.engine.MemoryLimit = request.Habits, request.MemoryLimit
	return s.engine
}

func (s *server) findHabits(request Request) Reply {
	s.useEngine(request).FindHabits(context.Background())
	return Reply{Status: benchfile.OK, Habits: s.engine.Habits}
}

// workWithEngine needs the workload mapped.
func (s *server) workWithEngine(request Request) Reply {
	e := s.useEngine(request)
	if request.Verb == Excuse {
		return s.excused(request, request.Contents.workload(s.mapping), Reply{Status: benchfile.OK})
	}
	if e.IsRebar() {
		return s.workWithRebar(request)
	}
	runner, err := e.Runner(context.Background())
	if err != nil {
		return engineFailure(err)
	}
	defer runner.Watch(0)()
	if s.warmth.runner != runner {
		s.warmth = warmth{runner: runner}
	}
	return runnerWork{server: s, runner: runner, request: request}.do()
}

// excused returns the reply as it is, unless the engine folds more of the workload's letters than we do.
func (s *server) excused(request Request, w corpus.Workload, reply Reply) Reply {
	job := engine.Job{Mode: request.Contents.Mode, Patterns: w.Patterns, Texts: [][]byte{timed.Crossed(w)}}
	if err := s.engine.Excuse(context.Background(), job); err != nil {
		return engineFailure(err)
	}
	return reply
}

func haystacks(w corpus.Workload) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for span := range slices.Values(timed.Spans(w)) {
			if !yield(w.Text[span.Start:span.End]) {
				return
			}
		}
	}
}

// errWrong is an answer that differs from the oracle's, or from an earlier one.
var errWrong = errors.New(wrongWhenTimed)

func engineFailure(err error) Reply {
	switch {
	case errors.Is(err, errWrong):
		return failure(benchfile.Wrong, err.Error())
	case errors.Is(err, engine.ErrUnsupported):
		return failure(benchfile.Unsupported, err.Error())
	case errors.Is(err, child.ErrMemory):
		return failure(benchfile.OutOfMemory, err.Error())
	}
	return failure(benchfile.Crashed, err.Error())
}
