package matchertest

import (
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync/atomic"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/internal/exam"
)

// A checker is one run of a trial.
type checker struct {
	exam.Trial
	algorithm algorithms.Algorithm
	text      atomic.Int64 // the number of the one that is being searched
	calls     atomic.Int64 // rises for as long as nothing hangs
}

func runWith(algorithm algorithms.Algorithm) exam.Run {
	return func(t exam.Trial, limit time.Duration) (*exam.Fault, bool) {
		return (&checker{Trial: t, algorithm: algorithm}).run(limit)
	}
}

func (c *checker) run(limit time.Duration) (fault *exam.Fault, supported bool) {
	done := make(chan error, 1)
	go func() { done <- guarded(c.check) }()
	fail := func(problem string, hung bool) *exam.Fault {
		f := &exam.Fault{Patterns: c.Patterns, Problem: problem, Hung: hung, PatternsCode: c.PatternsCode}
		if len(c.Texts) > 0 {
			f.Text = c.Texts[c.text.Load()]
		}
		return f
	}
	if c.Large {
		limit *= exam.LargePatience
	}
	for seen := int64(0); ; {
		select {
		case err := <-done:
			if err == nil || errors.Is(err, errUnchecked) {
				return nil, err == nil
			}
			return fail(err.Error(), false), true
		case <-time.After(limit):
			if c.calls.Load() == seen {
				return fail("a call hangs", true), true
			}
			seen = c.calls.Load()
		}
	}
}

var errUnchecked = errors.New("the check could not be made")

// guarded turns a panic, or a fault in unsafe code, into an error.
func guarded(check func() error) (err error) {
	defer func() {
		cause := recover()
		if fault, isFault := cause.(interface{ Addr() uintptr }); isFault && fault.Addr() > 0 {
			err = errors.New("a fault: it read outside the text or a pattern")
		} else if cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	debug.SetPanicOnFault(true)
	return check()
}

func (c *checker) check() error {
	matcher, err := c.compileCopies()
	if matcher == nil {
		return err
	}
	for i, text := range c.Texts {
		c.text.Store(int64(i))
		if err := c.checkText(matcher, text); err != nil {
			return err
		}
		if c.Shared {
			if err := c.checkShared(matcher, text); err != nil {
				return fmt.Errorf("in concurrent use, %w", err)
			}
		}
	}
	if c.Placed {
		return c.checkPlaced(matcher)
	}
	return nil
}

// compile returns no Matcher and no error when an empty pattern is rightly rejected.
func (c *checker) compile(patterns [][]byte) (algorithms.Matcher, error) {
	matcher, err := c.algorithm.Compile(patterns)
	c.calls.Add(1)
	switch {
	case slices.Contains(c.Patterns, ""):
		if !errors.Is(err, algorithms.ErrEmptyPattern) {
			return nil, fmt.Errorf("an empty pattern gives the error %v, want ErrEmptyPattern", err)
		}
		return nil, nil
	case errors.Is(err, algorithms.ErrUnsupported):
		return nil, errUnchecked
	case err != nil:
		return nil, fmt.Errorf("an error from Compile does not wrap ErrUnsupported: %v", err)
	case matcher == nil:
		return nil, errors.New("neither a Matcher nor an error came from Compile")
	}
	return matcher, nil
}

func asBytes(texts []string) [][]byte {
	converted := make([][]byte, len(texts))
	for i, text := range texts {
		converted[i] = []byte(text)
	}
	return converted
}

func (c *checker) compileCopies() (algorithms.Matcher, error) {
	patterns := asBytes(c.Patterns)
	matcher, err := c.compile(patterns)
	if matcher == nil {
		return nil, err
	}
	for i, pattern := range patterns {
		if string(pattern) != c.Patterns[i] {
			return nil, errors.New("the caller's patterns were changed by Compile")
		}
		for j := range pattern { // exposes a Matcher that kept the caller's slices
			pattern[j] ^= 0x55
		}
		patterns[i] = nil
	}
	return matcher, nil
}

func (c *checker) checkText(matcher algorithms.Matcher, text string) error {
	// A pattern lies in the spare capacity, to catch reads and appends past the end.
	spare := ""
	if len(c.Patterns) > 0 {
		spare = c.Patterns[0]
	}
	buffer := append(append(make([]byte, 0, len(text)+len(spare)), text...), spare...)
	if err := c.checkAnswers(matcher, buffer[:len(text)], c.occurrences(text)); err != nil {
		return err
	}
	if string(buffer[:len(text)]) != text || string(buffer[len(text):]) != spare {
		return errors.New("the search wrote to the text, or past its end")
	}
	return nil
}
