package matchertest

import (
	"fmt"
	"reflect"
	"strings"
	"unsafe"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/fence"
	"github.com/needlebench/needlebench/internal/exam"
)

// checkPlaced looks for reads outside the input. Against a page that cannot be
// read, one faults. Among bytes that complete a match, one changes the answer.
func (c *checker) checkPlaced(matcher algorithms.Matcher) error {
	for i, text := range c.Texts {
		c.text.Store(int64(i))
		if err := c.checkSurrounded(matcher, text, i); err != nil {
			return err
		}
	}
	for _, atEnd := range []bool{true, false} {
		if err := c.checkFenced(atEnd); err != nil {
			return err
		}
	}
	return nil
}

// checkSurrounded takes turns among the alignments, and tries all of them for a lone text.
func (c *checker) checkSurrounded(matcher algorithms.Matcher, text string, turn int) error {
	const widestVector, turns = 64, 16
	before, after := c.completions(text)
	room := make([]byte, len(before)+len(text)+len(after)+2*widestVector)
	toAligned := int(-(uintptr(unsafe.Pointer(&room[0])) + uintptr(len(before))) % widestVector)
	want, step := c.occurrences(text), turns
	if len(c.Texts) == 1 {
		step = 1
	}
	for alignment := turn % step; alignment < widestVector; alignment += step {
		start := toAligned + alignment + len(before)
		copy(room[start-len(before):], before+text+after)
		if err := c.checkAnswers(matcher, room[start:start+len(text):start+len(text)], want); err != nil {
			return fmt.Errorf("between bytes that would complete a match, %w", err)
		}
	}
	return nil
}

// completions returns the fewest bytes that would make a match across each end of the text.
func (c *checker) completions(text string) (before, after string) {
	for i, pattern := range c.Patterns {
		for outside := 1; outside <= len(pattern); outside++ {
			inside := len(pattern) - outside
			if (i == 0 && before == "" || outside < len(before)) && strings.HasPrefix(text, pattern[outside:]) {
				before = pattern[:outside]
			}
			if (i == 0 && after == "" || outside < len(after)) && strings.HasSuffix(text, pattern[:inside]) {
				after = pattern[inside:]
			}
		}
	}
	return before, after
}

func (c *checker) checkFenced(atEnd bool) error {
	const mostFenced = 8 // of the patterns
	patterns := exam.Bytes(c.Patterns...)
	copies := repointer{placed: map[string][]byte{}, visited: map[unsafe.Pointer]bool{}}
	for i := range min(len(patterns), mostFenced) {
		plot := fence.Take(len(patterns[i]))
		if plot == nil {
			return nil
		}
		defer plot.Release()
		patterns[i] = plot.Place(c.Patterns[i], atEnd)
		copies.placed[c.Patterns[i]] = patterns[i]
	}

	matcher, err := c.compile(patterns)
	if matcher == nil {
		return err
	}
	copies.walk(reflect.ValueOf(matcher))
	defer copies.restore()

	for i, text := range c.Texts {
		c.text.Store(int64(i))
		plot := fence.Take(len(text))
		if plot == nil {
			return nil
		}
		if err := c.checkAnswers(matcher, plot.Place(text, atEnd), c.occurrences(text)); err != nil {
			return fmt.Errorf("beside an unreadable page, %w", err)
		}
		plot.Release()
	}
	return nil
}
