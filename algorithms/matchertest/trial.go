package matchertest

import (
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync/atomic"
	"time"

	"github.com/needlebench/needlebench/algorithms"
)

// A trial compiles its patterns once and searches each of its texts.
type trial struct {
	kind         string // of input, for the user
	patterns     []string
	patternsCode string // builds the patterns, if they are many
	texts        []string

	shared       bool // also search from several goroutines at once
	placed       bool // also put the text and the patterns where a read outside them shows
	large        bool // make each call only once, and do not shrink a failure
	neverStopped bool // do not stop All early, as other trials of its kind do
}

func (t trial) hasPatterns() bool { return len(t.patterns) > 0 && !slices.Contains(t.patterns, "") }

func (t trial) longest() (longest int) {
	for _, pattern := range t.patterns {
		longest = max(longest, len(pattern))
	}
	return longest
}

// A checker is one run of a trial.
type checker struct {
	trial
	algorithm algorithms.Algorithm
	text      atomic.Int64 // the number of the one that is being searched
	calls     atomic.Int64 // rises for as long as nothing hangs
}

// largePatience is how many times longer a call may take on a large input. A right
// matcher can need seconds there, and several times that on a busy machine.
const largePatience = 6

// run gives up when a call takes longer than limit. A trial that could not be made is not supported.
func (t trial) run(algorithm algorithms.Algorithm, limit time.Duration) (failure *Failure, supported bool) {
	c := &checker{trial: t, algorithm: algorithm}
	done := make(chan error, 1)
	go func() { done <- guarded(c.check) }()
	fail := func(problem string, hung bool) *Failure {
		f := &Failure{Algorithm: algorithm.Name, Patterns: t.patterns, Problem: problem, hung: hung, mode: algorithm.Mode(), patternsCode: t.patternsCode}
		if len(t.texts) > 0 {
			f.Text = t.texts[c.text.Load()]
		}
		return f
	}
	if t.large {
		limit *= largePatience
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
	for i, text := range c.texts {
		c.text.Store(int64(i))
		if err := c.checkText(matcher, text); err != nil {
			return err
		}
		if c.shared {
			if err := c.checkShared(matcher, text); err != nil {
				return fmt.Errorf("in concurrent use, %w", err)
			}
		}
	}
	if c.placed {
		return c.checkPlaced(matcher)
	}
	return nil
}

// compile returns no Matcher and no error when an empty pattern is rightly rejected.
func (c *checker) compile(patterns [][]byte) (algorithms.Matcher, error) {
	matcher, err := c.algorithm.Compile(patterns)
	c.calls.Add(1)
	switch {
	case slices.Contains(c.patterns, ""):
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
	patterns := asBytes(c.patterns)
	matcher, err := c.compile(patterns)
	if matcher == nil {
		return nil, err
	}
	for i, pattern := range patterns {
		if string(pattern) != c.patterns[i] {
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
	if len(c.patterns) > 0 {
		spare = c.patterns[0]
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
