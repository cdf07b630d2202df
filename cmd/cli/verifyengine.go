package cli

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/cmd/cli/internal/remote"
	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
)

// verifyEngine passes one whose time is up.
func verifyEngine(ctx context.Context, c bench.Contestant, in mode.Mode, progress func(fraction float64)) verdict {
	e := openEngine(ctx, c)
	defer e.Stop()
	r := remote.New(ctx, e, in)
	if len(r.Ops) == 0 {
		return verdict{Failure: c.Name + ": its greeting offers none of " + strings.Join(operation.Searches(), ", ")}
	}
	if err := e.Decline(r.Ops[0], in, 1); err != nil {
		return verdict{Failure: c.Name + ": " + err.Error()}
	}

	ask, answered := r.Ask, false
	r.Progress = progress
	r.Ask = func(op string, patterns, texts []string, limit time.Duration) ([][]int, error) {
		answers, err := ask(op, patterns, texts, limit)
		answered = answered || len(answers) > 0
		return answers, err
	}
	unchecked, fault := r.Examine(ctx)
	triesStreams := in.Chunk == 0 && e.Can(engine.Streams)
	if fault == nil && triesStreams {
		in, fault = examineStreams(ctx, e, in)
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
		return verdict{Tried: tried, Unchecked: append(unchecked, "concurrent use; reads outside the text")}
	}

	brief := fault.Describe(in)
	v := verdict{Failure: c.Name + ": " + brief}
	if answered { // else a run shows that for itself
		v.Brief = brief
	}
	return v
}

// examineStreams gives each search a few inputs, in pieces of one byte and of a few. It returns the mode of its fault.
func examineStreams(ctx context.Context, e *engine.Engine, whole mode.Mode) (mode.Mode, *exam.Fault) {
	for i, op := range remote.New(ctx, e, whole).Ops {
		for _, size := range []int{1, 2 + i} {
			in := mode.Union(whole, mode.Mode{Chunk: size})
			r := remote.New(ctx, e, in)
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
