package matchertest

import (
	"context"
	"errors"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/operation"
)

// A Counter is a matcher that can only be asked for CountDisjoint, and at some
// cost for each call, as a program in another language is.
type Counter struct {
	Name string
	Mode algorithms.Mode
	// IgnoreCase turns on that option of Mode.
	IgnoreCase bool
	// Count may decline with an error that wraps algorithms.ErrUnsupported. Any
	// other error is a failure. It must not hang.
	Count func(text []byte, patterns [][]byte) (int, error)
}

// Examine is like the function of that name, in a few hundred calls: it takes
// some of each kind of input, and joins their small texts.
func (c Counter) Examine() (unchecked []string, err error) {
	c.Mode.IgnoreCase = c.Mode.IgnoreCase || c.IgnoreCase
	remote := exam.Remote{Mode: c.Mode, Ops: []string{operation.CountDisjoint}, Ask: c.ask, Dear: true}
	unchecked, fault := remote.Examine(context.Background())
	if fault == nil {
		return unchecked, nil
	}
	failure := newFailure(c.Name, c.Mode, fault)
	failure.onlyCounts = true
	return unchecked, failure
}

func (c Counter) ask(_ string, patterns, texts []string, _ time.Duration) (answers [][]int, err error) {
	for _, text := range texts {
		count, err := c.Count([]byte(text), asBytes(patterns))
		if errors.Is(err, algorithms.ErrUnsupported) {
			err = exam.ErrDeclined
		}
		if err != nil {
			return answers, err
		}
		answers = append(answers, []int{count})
	}
	return answers, nil
}
