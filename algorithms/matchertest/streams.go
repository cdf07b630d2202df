package matchertest

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/casefold"
	"github.com/needlebench/needlebench/algorithms/internal/word"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/trait"
)

// A cutting says how long each piece of a stream is. The last size repeats.
type cutting struct {
	first, rest int
	withEmpty   bool // an empty piece comes before each, and at the end
}

func (c cutting) String() string {
	text := fmt.Sprintf("cut after %d bytes and then after every %d", c.first, c.rest)
	if c.withEmpty {
		text += ", with empty pieces between"
	}
	return text
}

// cuttings cut a short text at all offsets at once, and at each in turn. A trial
// of many texts has them much alike, so those share the turns among them.
func (c *checker) cuttings(size int) []cutting {
	const shortText, largePieces, manyTexts = 48, 5, 32
	switch {
	case c.Large:
		return []cutting{{first: size / 2, rest: 1 + size/largePieces}}
	case size > shortText:
		return []cutting{{first: 1, rest: 1, withEmpty: true}, {first: size / 2, rest: 7}}
	}
	all := []cutting{{first: 1, rest: 1, withEmpty: true}}
	if len(c.Texts) > manyTexts && size > 0 {
		return append(all, cutting{first: 1 + int(c.text.Load())%size, rest: size})
	}
	for first := 1; first <= size; first++ {
		all = append(all, cutting{first: first, rest: size})
	}
	return all
}

// checkStreams is for a matcher that carries its own state.
func (c *checker) checkStreams(streamer algorithms.Streamer, text string, want []exam.Match) error {
	byPattern := func(a, b exam.Match) int { return cmp.Compare(a.Pattern, b.Pattern) }
	s := stream{checker: c, text: text, inOrder: want, wait: c.longestWait(), buffer: make([]byte, len(text))}
	grouped := slices.SortedStableFunc(slices.Values(want), byPattern)
	for _, s.cutting = range c.cuttings(len(text)) {
		c.begin(&callAllInStream)
		s.got, s.late = s.got[:0], nil
		streamer.AllInStream(s.feed)(s.take)
		slices.SortStableFunc(s.got, byPattern)
		if err := cmp.Or(exam.CompareLists(callAllInStream, "grouped by pattern", s.got, grouped), s.late); err != nil {
			return fmt.Errorf("on a stream that is %v, %w", s.cutting, err)
		}
	}
	if c.Large || c.NeverStopped {
		return nil
	}
	s.cutting = cutting{first: 1, rest: 1}
	_, err := c.collect(&callAllInStream, func() iter.Seq[algorithms.Match] { return streamer.AllInStream(s.feed) },
		len(want)+1)
	return err
}

// longestWait returns how far a stream may pass a match's start before that is yielded.
func (c *checker) longestWait() (bytes int) {
	for _, pattern := range c.Patterns {
		if bytes = max(bytes, len(pattern)); c.mode.Unicode {
			bytes = max(bytes, casefold.Widest([]byte(pattern)))
		}
	}
	if c.mode.Words {
		bytes += word.Context
	}
	return bytes
}

// A stream is one text on its way to a Streamer.
type stream struct {
	*checker
	cutting
	text    string
	inOrder []exam.Match // by start
	wait    int
	buffer  []byte

	got []exam.Match
	// passed is how much of the text the matcher has finished with.
	passed int
	late   error
}

func (s *stream) feed(feed func([]byte) bool) {
	s.passed = 0
	for size := s.first; s.passed < len(s.text); size = s.rest {
		piece := s.buffer[:copy(s.buffer, s.text[s.passed:min(len(s.text), s.passed+size)])]
		if s.withEmpty && !feed(s.buffer[:0]) || !feed(piece) {
			return
		}
		s.passed += len(piece)
		for i := range piece {
			piece[i] ^= 0x55
		}
	}
	if s.withEmpty {
		feed(nil)
	}
}

func (s *stream) take(match algorithms.Match) bool {
	s.calls.Add(1)
	if match.Start+s.wait <= s.passed && s.late == nil {
		s.late = fmt.Errorf("%s yielded %+v too late, when it had finished with %d bytes",
			callAllInStream, match, s.passed)
	}
	s.got = append(s.got, exam.Match(match))
	return len(s.got) <= len(s.inOrder)
}

// coarsely cuts a long text into few pieces. Searching a long overlap again with each tiny one would pass for a hang.
func coarsely(matcher algorithms.Matcher, size int) algorithms.Matcher {
	streaming, isStream := matcher.(trait.Streaming[algorithms.Matcher])
	if !isStream {
		return matcher
	}
	return streaming.CutBy(func(text []byte) iter.Seq[[]byte] {
		const longText, fewPieces = 1 << 10, 8
		if len(text) > longText {
			return trait.ThroughBuffer(max(size, len(text)/fewPieces))(text)
		}
		return trait.ThroughBuffer(size)(text)
	})
}
