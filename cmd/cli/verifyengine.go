package cli

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
)

func asBytes(texts []string) (converted [][]byte) {
	for _, text := range texts {
		converted = append(converted, []byte(text))
	}
	return converted
}

// verifyEngine passes one whose time is up.
func verifyEngine(ctx context.Context, c bench.Contestant, in mode.Mode, progress func(fraction float64)) verdict {
	e := openEngine(ctx, c)
	defer e.Stop()
	ops := slices.DeleteFunc(operation.Searches(), func(op string) bool { return !e.Can(op) })
	if len(ops) == 0 {
		return verdict{Failure: c.Name + ": its greeting offers none of " + strings.Join(operation.Searches(), ", ")}
	}
	if err := e.Decline(ops[0], in, 1); err != nil {
		return verdict{Failure: c.Name + ": " + err.Error()}
	}

	answered := false
	ask := func(op string, patterns, texts []string, limit time.Duration) (numbers [][]int, err error) {
		if e.CallLimit = limit; e.IsRebar() {
			e.CallLimit += rebarStartTime
		}
		answers, err := e.Answers(ctx, engine.Job{Op: op, Mode: in, Patterns: asBytes(patterns), Texts: asBytes(texts)})
		for _, answer := range answers {
			numbers, answered = append(numbers, answer), true
		}
		switch {
		case ctx.Err() != nil, errors.Is(err, engine.ErrUnsupported):
			err = exam.ErrDeclined
		case errors.Is(err, engine.ErrHang):
			err = exam.ErrHang
		}
		return numbers, err
	}
	var excuses []string
	excuse := func(patterns []string, text string) bool {
		err := e.Excuse(ctx, engine.Job{Mode: in, Patterns: asBytes(patterns), Texts: [][]byte{[]byte(text)}})
		if err != nil && excuses == nil {
			excuses = []string{"letters beyond ASCII that it folds too"}
		}
		return err != nil || ctx.Err() != nil
	}

	remote := exam.Remote{Mode: in, Ops: ops, Ask: ask, Excuse: excuse, Dear: e.IsRebar(), Progress: progress}
	unchecked, fault := remote.Examine(ctx)
	if fault == nil {
		tried := exam.Tried(remote.Groups(), unchecked)
		if e.IsRebar() {
			tried = []string{"counts on a few hundred inputs of all kinds"}
		}
		unchecked = slices.Concat(unseenBy(ops), excuses, unchecked, untriedOptions(e.Options(), in, ""))
		return verdict{Tried: tried, Unchecked: append(unchecked, "concurrent use; reads outside the text")}
	}
	brief := fault.Describe(in)
	v := verdict{Failure: c.Name + ": " + brief}
	if answered { // else a run shows that for itself
		v.Brief = brief
	}
	return v
}

// rebarStartTime is allowed for each call in that protocol, on top of the call's own limit.
const rebarStartTime = 2 * time.Second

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
