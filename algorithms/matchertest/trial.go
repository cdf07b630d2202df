package matchertest

import (
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync/atomic"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/internal/cputime"
	"github.com/needlebench/needlebench/internal/exam"
)

// A checker is one run of a trial.
type checker struct {
	exam.Trial
	algorithm algorithms.Algorithm
	text      atomic.Int64 // the number of the one that is being searched
	// mode is the one that it is judged by.
	mode       algorithms.Mode
	calls      atomic.Int64 // rises for as long as nothing hangs
	call       atomic.Pointer[string]
	concurrent atomic.Bool // several calls are under way
}

// begin names the call that is about to be made, in case it hangs.
func (c *checker) begin(call *string) {
	c.call.Store(call)
	c.calls.Add(1)
}

// The calls. They are variables so that naming one allocates nothing.
var (
	callCompile, callContains, callFind = "Compile", "Contains", "Find"
	callCount, callCountDisjoint        = "Count", "CountDisjoint"
	callAll, callFindAll, callWhich     = "All", "FindAll", "Which"
	callVisitAll, callAllInStream       = "VisitAll", "AllInStream"
)

// runWith judges an algorithm by a mode, which as a rule is its own.
func (clock timer) runWith(algorithm algorithms.Algorithm, in algorithms.Mode) exam.Run {
	return func(t exam.Trial, limit time.Duration) (*exam.Fault, bool) {
		c := &checker{Trial: t, algorithm: algorithm, mode: in}
		c.begin(&callCompile)
		if t.Large {
			limit *= exam.LargePatience
		}
		err := c.await(limit, clock)
		if err == nil || errors.Is(err, errUnchecked) {
			return nil, err == nil
		}
		fault := &exam.Fault{
			Patterns: t.Patterns, PatternsCode: t.PatternsCode, Problem: err.Error(),
			Hung: errors.Is(err, errHang) || errors.Is(err, exam.ErrAsleep), Asleep: errors.Is(err, exam.ErrAsleep), ByChance: errors.Is(err, errConcurrent),
		}
		if len(t.Texts) > 0 {
			fault.Text = t.Texts[c.text.Load()]
		}
		return fault, true
	}
}

var (
	errHang       = errors.New("hangs")
	errConcurrent = errors.New("in concurrent use")
)

// A timer tells how long this process has worked, in all or since a start. Tests have one that needs no real work.
type timer struct {
	worked func() time.Duration
	start  func() (since func() (worked, slept time.Duration))
}

var cpuTimer = timer{worked: cputime.Own, start: func() func() (worked, slept time.Duration) {
	m := cputime.StartOwn()
	return func() (worked, slept time.Duration) {
		m.Read()
		return m.Worked, m.Slept
	}
}}

// await gives up on a call that shows no progress, once the process has worked for the limit, or slept for longer.
func (c *checker) await(limit time.Duration, clock timer) error {
	const ticks = 8
	done := make(chan error, 1)
	go func() { done <- guarded(c.check) }()
	ticker := time.NewTicker(limit / ticks)
	defer ticker.Stop()
	var sinceProgress func() (worked, slept time.Duration)
	var worked, slept time.Duration
	for seen := int64(-1); worked < limit && slept < exam.SleepPatience*exam.HangLimit; {
		select {
		case err := <-done:
			return err
		case <-ticker.C:
		}
		if calls := c.calls.Load(); calls != seen {
			seen, sinceProgress, worked, slept = calls, clock.start(), 0, 0
		} else {
			worked, slept = sinceProgress()
		}
	}
	err := fmt.Errorf("%s %w", *c.call.Load(), errHang)
	if worked < limit {
		err = fmt.Errorf("%s does not return: %w", *c.call.Load(), exam.ErrAsleep)
	}
	if c.concurrent.Load() {
		return fmt.Errorf("%w, %w", errConcurrent, err)
	}
	return err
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
				return err
			}
		}
	}
	if c.Raced {
		return c.checkRaced(matcher)
	}
	if c.Placed {
		return c.checkPlaced(matcher)
	}
	return nil
}

// compile returns no Matcher and no error when an empty pattern is rightly rejected.
func (c *checker) compile(patterns [][]byte) (algorithms.Matcher, error) {
	c.begin(&callCompile)
	matcher, err := c.algorithm.Compile(patterns)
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
	return coarsely(matcher, c.mode.Chunk), nil
}

func (c *checker) compileCopies() (algorithms.Matcher, error) {
	patterns := exam.Bytes(c.Patterns...)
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
	want := c.occurrences(text)
	if err := c.checkAnswers(matcher, buffer[:len(text)], want); err != nil {
		return err
	}
	if string(buffer[:len(text)]) != text || string(buffer[len(text):]) != spare {
		return errors.New("the search wrote to the text, or past its end")
	}
	if streamer, isStreamer := matcher.(algorithms.Streamer); isStreamer {
		return c.checkStreams(streamer, text, want)
	}
	return nil
}
