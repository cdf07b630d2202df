package matchertest

import (
	"fmt"
	"reflect"
	"strings"
	"unsafe"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/fence"
)

// checkPlaced looks for reads outside the input. Against a page that cannot be
// read, one faults. Among bytes that complete a match, one changes the answer.
func (c *checker) checkPlaced(matcher algorithms.Matcher) error {
	for i, text := range c.texts {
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
	if len(c.texts) == 1 {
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
	for i, pattern := range c.patterns {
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
	patterns := asBytes(c.patterns)
	copies := repointer{placed: map[string][]byte{}, visited: map[unsafe.Pointer]bool{}}
	for i := range min(len(patterns), mostFenced) {
		plot := fence.Take(len(patterns[i]))
		if plot == nil {
			return nil
		}
		defer plot.Release()
		patterns[i] = plot.Place(c.patterns[i], atEnd)
		copies.placed[c.patterns[i]] = patterns[i]
	}

	matcher, err := c.compile(patterns)
	if matcher == nil {
		return err
	}
	copies.walk(reflect.ValueOf(matcher))
	defer copies.restore()

	for i, text := range c.texts {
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

// atEdges has matches and near misses at both ends of texts of every length up
// to several vectors. Against a page's end, each length is another alignment.
func atEdges() []trial {
	var lengths []int
	for n := range 136 {
		lengths = append(lengths, n)
	}
	for _, n := range []int{256, 512, 1024, 4096} {
		lengths = append(lengths, n-1, n, n+1, n+17, n+63)
	}
	const letters = "the quick brown fox jumps over a lazy dog, and then it is gone for good"
	var all []trial
	for _, patterns := range [][]string{
		{letters[:1]}, {letters[:2]}, {letters[:3]}, {letters[:5]}, {letters[:8]}, {letters[:15]}, {letters[:17]}, {letters[:33]}, {letters[:65]},
		{letters[:2], letters[4:11]}, {letters[:13], letters[4:13], letters[20:41]},
	} {
		t, pattern := trial{patterns: patterns, placed: true}, patterns[0]
		for _, n := range lengths {
			// Ends that almost match keep a search going to the last byte.
			head, tail := pattern[1:], pattern[:len(pattern)-1]
			t.texts = append(t.texts, (head + strings.Repeat("-", max(0, n-len(head+tail))) + tail)[:n])
			if n >= len(pattern) {
				t.texts = append(t.texts, strings.Repeat("-", n-len(pattern))+pattern)
			}
		}
		t.texts = append(t.texts, pattern+"-", pattern+strings.Repeat("-", 70))
		all = append(all, t)
	}
	return all
}
