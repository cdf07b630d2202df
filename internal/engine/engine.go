// Package engine drives matchers that are written in other languages. Each is a
// program, a runner, that speaks one of two protocols. Ours keeps one process for
// many requests. rebar's starts one for each input, and carries only a count.
// docs/engines.md defines both.
package engine

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/needlebench/needlebench/internal/mode"
)

// ErrUnsupported is wrapped when an engine cannot do a job, or declines it.
var ErrUnsupported = errors.New("declined")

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
type Answer = []int

// An Engine is a runner's command, and the process that serves it now. It is not safe for concurrent use.
type Engine struct {
	Command []string // no shell runs it
	Habits
	// MemoryLimit is the bytes that a runner may use besides its texts.
	MemoryLimit int
	// CallLimit is the CPU time that Answers allows for a reply. With 0, the caller must keep time.
	CallLimit time.Duration
	// MaySleep and SharesGroup are as for a child.Process.
	MaySleep    time.Duration
	SharesGroup bool
	// Alive, if set, is called often while a runner starts.
	Alive func()

	runner *Runner
	// latest is the last process that was started, and spent the CPU time of those before.
	latest *process
	spent  time.Duration
}

// CPUTime returns that of all the processes that it has started.
func (e *Engine) CPUTime() time.Duration {
	if e.latest == nil || e.latest.Cmd.Process == nil {
		return e.spent
	}
	return e.spent + e.latest.CPUTime()
}

func (e *Engine) showLife() {
	if e.Alive != nil {
		e.Alive()
	}
}

// Runner returns the process that speaks our protocol, and starts one if there is none.
// A process that is started ends with ctx.
func (e *Engine) Runner(ctx context.Context) (*Runner, error) {
	if e.runner == nil || e.runner.Stopped() {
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
		e.runner.Stop()
	}
}

// Rest stops a runner that would hold much memory while it waits for the next job.
func (e *Engine) Rest() {
	const mostAtRest = 200 << 20 // bytes
	if e.runner != nil && !e.runner.Stopped() && e.runner.ResidentBytes() > mostAtRest {
		e.runner.Stop()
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

// NumbersInMatch are its pattern, its start and its end.
const NumbersInMatch = 3
