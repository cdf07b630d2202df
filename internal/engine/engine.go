// Package engine drives matchers that are written in other languages. Each is a
// program, a runner, that speaks one of two protocols. Ours keeps one process for
// many requests. rebar's starts one for each input, and carries only a count.
// docs/engines.md defines both.
package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
)

var (
	// ErrUnsupported is wrapped when an engine cannot do a job, or declines it.
	ErrUnsupported = errors.New("declined")
	// ErrMemory is returned when a runner passes its memory limit.
	ErrMemory = errors.New("it passed the memory limit")
	// ErrHang is returned when a runner passes the CallLimit.
	ErrHang = errors.New("it hangs")
)

// StartLimit is how long a runner may take to start.
const StartLimit = 5 * time.Second

// A Job is one operation on some texts.
type Job struct {
	Op string
	mode.Mode
	Patterns, Texts [][]byte
}

// An Answer is a job's result on one text. That is one number for contains and for
// a count, the patterns for which, and else the pattern, start and end of each match.
type Answer []int

// An Engine is a runner's command, and the process that serves it now. It is not safe for concurrent use.
type Engine struct {
	Command []string // no shell runs it
	Habits
	// MemoryLimit is the bytes that a runner may use besides its texts.
	MemoryLimit int
	// CallLimit is how long Answers waits for a reply. With 0, the caller must keep time.
	CallLimit time.Duration
	// OwnGroup gives each runner a process group, so that whatever it starts is stopped with it.
	// Without that, the caller's own group must be stopped.
	OwnGroup bool
	// Alive, if set, is called often while a runner starts.
	Alive func()

	runner *Runner
}

func (e *Engine) showLife() {
	if e.Alive != nil {
		e.Alive()
	}
}

// Runner returns the process that speaks our protocol, and starts one if there is none.
// A process that is started ends with ctx.
func (e *Engine) Runner(ctx context.Context) (*Runner, error) {
	if e.runner == nil || e.runner.stopped {
		started, err := e.startRunner(ctx)
		if err != nil {
			return nil, err
		}
		e.runner = started
	}
	return e.runner, nil
}

// Stop ends the runner, if there is one. A later job starts another.
func (e *Engine) Stop() {
	if e.runner != nil {
		e.runner.stop()
	}
}

// Rest stops a runner that would hold much memory while it waits for the next job.
func (e *Engine) Rest() {
	const mostAtRest = 200 << 20 // bytes
	if e.runner != nil && !e.runner.stopped && e.runner.residentBytes() > mostAtRest {
		e.runner.stop()
	}
}

// Answers does a job once, in either protocol. After an error it has the answers that came before that.
func (e *Engine) Answers(ctx context.Context, job Job) (answers []Answer, err error) {
	if err := e.Decline(job.Op, job.Mode, len(job.Patterns)); err != nil {
		return nil, err
	}
	if e.IsRebar() {
		for _, text := range job.Texts {
			result, err := e.RunRebar(ctx, RebarJob{Op: job.Op, Mode: job.Mode, Patterns: job.Patterns, Haystack: text})
			if err != nil {
				return answers, err
			}
			answers = append(answers, Answer{result.Count})
		}
		return answers, nil
	}
	return e.Ask(ctx, job)
}

// Ask is Answers in our protocol, for any job. If the Op is none of ours, each Answer
// is the runner's numbers as they are.
func (e *Engine) Ask(ctx context.Context, job Job) (answers []Answer, err error) {
	runner, err := e.Runner(ctx)
	if err != nil {
		return nil, err
	}
	defer runner.Watch(e.CallLimit)()
	if err := runner.Prepare(job.Op, job.Mode, job.Patterns); err != nil {
		return nil, err
	}
	if err := runner.SendTexts(slices.Values(job.Texts)); err != nil {
		return nil, err
	}
	err = runner.Answer(func(answer Answer, _ uint32) { answers = append(answers, slices.Clone(answer)) })
	return answers, err
}

// CountDisjoint derives that count if the engine has no call for it. It is for checking, and never for timing.
func (e *Engine) CountDisjoint(ctx context.Context, in mode.Mode, patterns [][]byte, text []byte) (int, error) {
	op := e.FirstOf(operation.CountDisjoint, operation.FindAll, operation.All)
	if op == "" {
		return 0, fmt.Errorf("%w: a compile is checked with count-disjoint, find-all or all, and it has none",
			ErrUnsupported)
	}
	answers, err := e.Answers(ctx, Job{Op: op, Mode: in, Patterns: patterns, Texts: [][]byte{text}})
	if err != nil {
		return 0, err
	}
	if op == operation.CountDisjoint {
		return answers[0][0], nil
	}

	matches := slices.Collect(slices.Chunk(answers[0], NumbersInMatch))
	if op == operation.FindAll {
		return len(matches), nil
	}
	return countApart(matches, in), nil
}

// NumbersInMatch are its pattern, its start and its end.
const NumbersInMatch = 3

// countApart counts the leftmost matches that do not overlap.
func countApart(matches []Answer, in mode.Mode) (count int) {
	const pattern, start, end = 0, 1, 2
	slices.SortFunc(matches, func(a, b Answer) int {
		switch {
		case a[start] != b[start]:
			return a[start] - b[start]
		case in.Longest:
			return b[end] - a[end]
		}
		return a[pattern] - b[pattern]
	})
	resume := 0
	for _, match := range matches {
		if match[start] >= resume {
			count, resume = count+1, match[end]
		}
	}
	return count
}
