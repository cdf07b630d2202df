package matchertest

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/trait"
)

// State that searches share does harm only if one search runs in the middle of
// another. On one core that takes a preemption, which comes every 10 ms or so. So
// the goroutines keep to one operation, and go on until they have seen it happen.

const (
	goroutines = exam.Goroutines
	// On one core a long text is stretched. A call that ends before the preempting signal arrives is never interrupted.
	oneCoreStretch = 32
)

// checkShared returns errUnchecked if searches of a long text hardly ever overlapped.
func (c *checker) checkShared(matcher algorithms.Matcher, text string) error {
	thorough, stretch := len(text) >= exam.LongEnoughToShare, 1
	if thorough && c.Large && runtime.GOMAXPROCS(0) == 1 {
		stretch = oneCoreStretch
	}

	// Each goroutine has a part of the text, the second half of that, and the same less its last byte.
	var texts [goroutines][3][]byte
	for g := range texts {
		part := text[len(text)*g/goroutines : len(text)*(g+1)/goroutines]
		middle, end := len(part)/2, max(len(part)/2, len(part)-1)
		first, second, last := strings.Repeat(part[:middle], stretch), strings.Repeat(part[middle:end], stretch), part[end:]
		for i, own := range []string{first + second + last, second + last, second} {
			texts[g][i] = []byte(own)
			if err := c.checkAnswers(matcher, texts[g][i], c.occurrences(own)); err != nil {
				return err
			}
		}
	}
	for _, op := range ownCalls(matcher) {
		c.begin(op.name)
		call := func(text []byte) int { return op.digest(matcher, text) }
		if err := c.callAtOnce(*op.name, call, &texts, thorough); err != nil {
			return err
		}
	}
	return nil
}

// ownCalls leaves out a FindAll that we derive, as that only makes the other calls, and may make many.
func ownCalls(matcher algorithms.Matcher) []call {
	return slices.DeleteFunc(slices.Clone(calls), func(op call) bool {
		return op.op == operation.FindAll && trait.Derives(matcher, operation.FindAll)
	})
}

// atOnce runs work on so many goroutines, and returns the first one's error that has any.
func (c *checker) atOnce(goroutines int, work func(g int) error) error {
	c.concurrent.Store(true)
	defer c.concurrent.Store(false)
	var group sync.WaitGroup
	problems := make([]error, goroutines)
	for g := range goroutines {
		group.Go(func() { problems[g] = guarded(func() error { return work(g) }) })
	}
	group.Wait()
	if err := cmp.Or(problems...); err != nil {
		return fmt.Errorf("%w, %w", errConcurrent, err)
	}
	return nil
}

// callAtOnce makes a few rounds of calls, or if it is thorough, goes on until enough have overlapped.
func (c *checker) callAtOnce(name string, call func([]byte) int, texts *[goroutines][3][]byte, thorough bool) error {
	const (
		leastRounds = 2
		// These count overlaps. Three in four of them leave a Contains that shares a buffer with its right answer.
		enough, wanted, plenty = 10, 40, 200
		leastTime, mostTime    = 50 * time.Millisecond, 2 * time.Second
	)
	var want [goroutines][3]int
	for g := range texts {
		for i, text := range texts[g] {
			want[g][i] = call(text)
		}
	}

	var overlaps atomic.Int64
	start := time.Now()
	goesOn := func() bool {
		seen, spent := overlaps.Load(), time.Since(start)
		return thorough && seen < plenty && spent < mostTime && (seen < wanted || spent < leastTime)
	}
	err := c.atOnce(goroutines, func(g int) error {
		for turn := 0; turn < 3*leastRounds || goesOn(); turn++ {
			before := c.calls.Add(1)
			if call(texts[g][turn%3]) != want[g][turn%3] {
				return fmt.Errorf("%s gave another answer than it does alone", name)
			}
			if c.calls.Load() != before {
				overlaps.Add(1)
			}
		}
		return nil
	})
	if err != nil || !thorough || overlaps.Load() >= enough {
		return err
	}
	return errUnchecked
}
