package verify

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/internal/child"
	"github.com/needlebench/needlebench/internal/cputime"
	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
)

func verifyEngine(ctx context.Context, c bench.Contestant, in mode.Mode, limit time.Duration, progress func(fraction float64)) Verdict {
	e := engine.Open(ctx, c.Command)
	defer e.Stop()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	e.MaySleep = cmp.Or(limit, exam.SleepPatience*exam.HangLimit)
	r := remote(ctx, e, in)
	if len(r.Ops) == 0 {
		return Verdict{Failure: c.Name + ": its greeting offers none of " + strings.Join(operation.Searches(), ", ")}
	}
	if err := e.Decline(r.Ops[0], in, 1); err != nil {
		return Verdict{Failure: c.Name + ": " + err.Error()}
	}

	ask, answered, isOver := r.Ask, false, budget(e, limit)
	r.Progress = progress
	r.Ask = func(op string, patterns, texts []string, callLimit time.Duration) ([][]int, error) {
		answers, err := ask(op, patterns, texts, min(callLimit, cmp.Or(limit, callLimit)))
		answered = answered || len(answers) > 0
		if limit > 0 && (isOver() || errors.Is(err, exam.ErrHang)) {
			stop()
			return answers, exam.ErrDeclined
		}
		return answers, err
	}
	unchecked, fault := r.Examine(ctx)
	triesStreams := in.Chunk == 0 && e.Can(engine.Streams)
	if fault == nil && triesStreams {
		in, fault = examineStreams(ctx, e, in)
	}
	if ctx.Err() != nil && (fault == nil || fault.Problem == exam.RefusesAll) {
		return Verdict{Doubt: c.Name + ": its time ran out"}
	}
	if fault == nil {
		tried := exam.Tried(r.Groups(), unchecked)
		if triesStreams {
			tried = append(tried, ownStreams)
		}
		if e.IsRebar() {
			tried = []string{"counts on a few hundred inputs of all kinds"}
		}
		unchecked = slices.Concat(unseenBy(r.Ops), unchecked, untriedOptions(e.Options(), in, ""))
		return Verdict{Tried: tried, Unchecked: append(unchecked, "concurrent use; reads outside the text")}
	}

	brief := fault.Describe(in)
	if fault.Asleep {
		return Verdict{Doubt: c.Name + ": " + brief}
	}
	v := Verdict{Failure: c.Name + ": " + brief}
	if answered { // else a run shows that for itself
		v.Brief = brief
	}
	return v
}

// budget counts our own work too, as an engine may be far quicker than its judge. It reads the clocks seldom, as that takes longer than a trial.
func budget(e *engine.Engine, limit time.Duration) (isOver func() bool) {
	const readings = 20 // for each limit
	before, next := cputime.Own(), time.Now().Add(limit)
	return func() bool {
		if time.Now().Before(next) {
			return false
		}
		next = time.Now().Add(limit / readings)
		return e.CPUTime()+cputime.Own()-before >= limit
	}
}

// examineStreams gives each search a few inputs, in pieces of one byte and of a few. It returns the mode of its fault.
func examineStreams(ctx context.Context, e *engine.Engine, whole mode.Mode) (mode.Mode, *exam.Fault) {
	for i, op := range remote(ctx, e, whole).Ops {
		for _, size := range []int{1, 2 + i} {
			in := mode.Union(whole, mode.Mode{Chunk: size})
			r := remote(ctx, e, in)
			r.Ops, r.Dear, r.Topics = []string{op}, true, []string{exam.SmallInputs, exam.UTF8, exam.AnyBytes}
			if _, fault := r.Examine(ctx); fault != nil && ctx.Err() == nil {
				return in, fault
			}
		}
	}
	return whole, nil
}

// unseenBy names what the answers of these searches say nothing of.
func unseenBy(ops []string) (unseen []string) {
	hasAny := func(wanted ...string) bool {
		return slices.ContainsFunc(ops, func(op string) bool { return slices.Contains(wanted, op) })
	}
	if !hasAny(operation.Find, operation.All, operation.FindAll) {
		unseen = append(unseen, "positions")
	}
	if !hasAny(operation.Count, operation.All) {
		unseen = append(unseen, "overlaps")
	}
	return unseen
}

// rebarStartTime is allowed for each call in that protocol, on top of the call's own limit.
const rebarStartTime = 2 * time.Second

// remote sets the exam to an engine whose habits are known. Once ctx ends, that declines every input.
func remote(ctx context.Context, e *engine.Engine, in mode.Mode) exam.Remote {
	ask := func(op string, patterns, texts []string, limit time.Duration) ([][]int, error) {
		if e.CallLimit = limit; e.IsRebar() {
			e.CallLimit += rebarStartTime
		}
		answers, err := e.Answers(ctx, engine.Job{
			Op: op, Mode: in, Patterns: exam.Bytes(patterns...), Texts: exam.Bytes(texts...),
		})
		switch {
		case ctx.Err() != nil, errors.Is(err, engine.ErrUnsupported):
			err = exam.ErrDeclined
		case errors.Is(err, child.ErrHang):
			err = exam.ErrHang
		case errors.Is(err, child.ErrAsleep):
			err = exam.ErrAsleep
		}
		return answers, err
	}
	excuse := func(patterns []string, text string) bool {
		err := e.Excuse(ctx, engine.Job{Mode: in, Patterns: exam.Bytes(patterns...), Texts: exam.Bytes(text)})
		return err != nil || ctx.Err() != nil
	}
	return exam.Remote{
		Mode: in, Ask: ask, Excuse: excuse, Takes: e.Takes(), Clock: e.CPUTime, Dear: e.IsRebar(),
		Ops: slices.DeleteFunc(operation.Searches(), func(op string) bool { return !e.Can(op) }),
	}
}
