package matchertest

import (
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/needlebench/needlebench/algorithms"
)

// A trial compiles its patterns once and searches each of its texts.
type trial struct {
	patterns []string
	texts    []string
	shared   bool // also search from several goroutines at once
}

// run gives up when one text takes longer than limit.
func (t trial) run(algorithm algorithms.Algorithm, limit time.Duration) (failure *Failure, supported bool) {
	var current atomic.Int64
	done := make(chan error, 1)
	go func() { done <- guarded(func() error { return t.check(algorithm, &current) }) }()
	fail := func(problem string, hung bool) *Failure {
		return &Failure{algorithm.Name, t.texts[current.Load()], t.patterns, problem, hung}
	}
	for seen := int64(0); ; {
		select {
		case err := <-done:
			if err == nil || err == errRefused {
				return nil, err == nil
			}
			return fail(err.Error(), false), true
		case <-time.After(limit):
			if current.Load() == seen {
				return fail("a call hangs", true), true
			}
			seen = current.Load()
		}
	}
}

var errRefused = errors.New("refused as unsupported")

// guarded turns a panic, or a fault in unsafe code, into an error.
func guarded(check func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	debug.SetPanicOnFault(true)
	return check()
}

func (t trial) check(algorithm algorithms.Algorithm, current *atomic.Int64) error {
	matcher, err := t.compile(algorithm)
	if matcher == nil {
		return err
	}
	for i, text := range t.texts {
		current.Store(int64(i))
		if err := checkText(matcher, text, t.patterns); err != nil {
			return err
		}
		if t.shared {
			if err := checkShared(matcher, text, t.patterns); err != nil {
				return fmt.Errorf("in concurrent use, %w", err)
			}
		}
	}
	return nil
}

// compile returns no Matcher and no error when an empty pattern is rightly rejected.
func (t trial) compile(algorithm algorithms.Algorithm) (algorithms.Matcher, error) {
	patterns := make([][]byte, len(t.patterns))
	for i, pattern := range t.patterns {
		patterns[i] = []byte(pattern)
	}
	matcher, err := algorithm.Compile(patterns)
	switch {
	case slices.Contains(t.patterns, ""):
		if !errors.Is(err, algorithms.ErrEmptyPattern) {
			return nil, fmt.Errorf("an empty pattern gives the error %v, want ErrEmptyPattern", err)
		}
		return nil, nil
	case errors.Is(err, algorithms.ErrUnsupported):
		return nil, errRefused
	case err != nil:
		return nil, fmt.Errorf("an error from Compile does not wrap ErrUnsupported: %v", err)
	case matcher == nil:
		return nil, errors.New("neither a Matcher nor an error came from Compile")
	}
	for i, pattern := range patterns {
		if string(pattern) != t.patterns[i] {
			return nil, errors.New("the caller's patterns were changed by Compile")
		}
		for j := range pattern { // exposes a Matcher that kept the caller's slices
			pattern[j] ^= 0x55
		}
		patterns[i] = nil
	}
	return matcher, nil
}

// checkShared gives the goroutines different texts, so that shared state shows.
func checkShared(matcher algorithms.Matcher, text string, patterns []string) error {
	const goroutines, rounds = 4, 8
	var group sync.WaitGroup
	var problems [goroutines]error
	for g := range goroutines {
		group.Go(func() {
			own := text[len(text)*g/(2*goroutines):]
			want := occurrences(own, patterns)
			for round := 0; round < rounds && problems[g] == nil; round++ {
				problems[g] = guarded(func() error { return checkAnswers(matcher, []byte(own), want) })
			}
		})
	}
	group.Wait()
	for _, problem := range problems {
		if problem != nil {
			return problem
		}
	}
	return nil
}
