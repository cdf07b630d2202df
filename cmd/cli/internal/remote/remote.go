// Package remote sets verify's exam to an engine.
package remote

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
)

// rebarStartTime is allowed for each call in that protocol, on top of the call's own limit.
const rebarStartTime = 2 * time.Second

func asBytes(texts ...string) (converted [][]byte) {
	for _, text := range texts {
		converted = append(converted, []byte(text))
	}
	return converted
}

// New takes an engine whose habits are known. Once ctx ends, that declines every input.
func New(ctx context.Context, e *engine.Engine, in mode.Mode) exam.Remote {
	ask := func(op string, patterns, texts []string, limit time.Duration) (numbers [][]int, err error) {
		if e.CallLimit = limit; e.IsRebar() {
			e.CallLimit += rebarStartTime
		}
		answers, err := e.Answers(ctx, engine.Job{
			Op: op, Mode: in, Patterns: asBytes(patterns...), Texts: asBytes(texts...),
		})
		for _, answer := range answers {
			numbers = append(numbers, answer)
		}
		switch {
		case ctx.Err() != nil, errors.Is(err, engine.ErrUnsupported):
			err = exam.ErrDeclined
		case errors.Is(err, engine.ErrHang):
			err = exam.ErrHang
		}
		return numbers, err
	}
	excuse := func(patterns []string, text string) bool {
		err := e.Excuse(ctx, engine.Job{Mode: in, Patterns: asBytes(patterns...), Texts: asBytes(text)})
		return err != nil || ctx.Err() != nil
	}
	return exam.Remote{
		Mode: in, Ask: ask, Excuse: excuse, Takes: e.Takes(), Dear: e.IsRebar(),
		Ops: slices.DeleteFunc(operation.Searches(), func(op string) bool { return !e.Can(op) }),
	}
}
