package set

import (
	"math"
	"math/bits"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/automaton"
	"github.com/needlebench/needlebench/algorithms/internal/word"
)

// On a line, setting up a search takes longer than the kernels do. So this looks for a first match with no search at
// all: it walks the opening, and then filters a stretch at a time. A search takes over if the text is long, or costs too much.

// These stand in place of a start.
const noMatch, tooCostly = -1, -2

// These count bytes.
const (
	// If an opening holds no match, the guess that the patterns match often was wrong.
	opening = 1 << 10
	// A tinyText is walked in the time that a filter takes to start.
	tinyText = 40
	// The filters take a firstStretch by itself, unless the text is a shortLine, and so not worth a second call.
	firstStretch, shortLine = 128, 384
)

// Contains is Search for FindAny in a whole text.
func (s *Set) Contains(text []byte) bool {
	start, _, isSettled := s.first(text, true)
	if isSettled {
		return start != noMatch
	}
	q := Query{Text: text, From: start, To: len(text), Goal: FindAny}
	s.Search(&q, nil)
	return q.Count > 0
}

// Find is Search for FindFirst in a whole text. It gives the caller's number for the pattern.
func (s *Set) Find(text []byte) (first algorithms.Match, found bool) {
	start, rank, isSettled := s.first(text, false)
	if !isSettled {
		q := Query{Text: text, From: start, To: len(text), Goal: FindFirst}
		if s.Search(&q, nil); q.Count == 0 {
			return first, false
		}
		start, rank = q.First.Start, uint32(q.First.Pattern)
	}
	if start == noMatch {
		return first, false
	}
	return algorithms.Match{Pattern: s.NumberOf(rank), Start: start, End: start + len(s.get(rank))}, true
}

// FirstPossible returns an offset before which no match starts.
func (s *Set) FirstPossible(line []byte) int {
	if start, _, _ := s.first(line, false); start != noMatch {
		return start
	}
	return len(line)
}

// Opener returns an automaton of the ranks that is best for a text of fewer bytes than the limit, or nil and 0.
func (s *Set) Opener() (a *automaton.Automaton, limit int) {
	switch {
	case s.words || s.forward == nil:
	case s.matchesOften:
		return s.forward, opening
	case s.few == nil:
		return s.forward, tinyText
	}
	return nil, 0
}

// SettlesForward reports whether that automaton is also best for the leftmost match. Where it would soon leave its rows, the trie is.
func (s *Set) SettlesForward() bool { return s.automaton != nil || s.forward.IsFlat() }

// first returns the start of the leftmost match, which with anyWillDo may be any number
// from 0 up. If it has not settled that, it returns an offset before which no match starts.
func (s *Set) first(text []byte, anyWillDo bool) (start int, rank uint32, isSettled bool) {
	switch {
	case s.matchesOften:
		return s.walkOpening(text, opening, anyWillDo)
	case s.few != nil:
		return s.firstOfFew(text)
	case len(text) < tinyText && s.forward != nil && !s.words:
		return s.walkOpening(text, tinyText, anyWillDo)
	case len(text) > 2*longestLine && s.forward != nil && !s.words: // beside the rest, this costs little
		if start, rank, isSettled = s.walkOpening(text, tinyText, anyWillDo); isSettled {
			return start, rank, true
		}
	}
	if start, rank = s.firstByFilters(text, anyWillDo); start == tooCostly {
		return s.walkOpening(text, opening, anyWillDo)
	}
	if start == noMatch && len(text) > shortText {
		return firstStretch, 0, false
	}
	return start, rank, true
}

// walkOpening is first, for a match that ends within so many bytes.
func (s *Set) walkOpening(text []byte, size int, anyWillDo bool) (start int, rank uint32, isSettled bool) {
	var match algorithms.Match
	switch size = min(size, len(text)); {
	case !s.words && s.forward != nil && (anyWillDo || s.SettlesForward()):
		state, read := s.forward.Advance(0, text[:size])
		if read < 0 && size < len(text) {
			return size - s.forward.Depth(state), 0, false
		} else if read < 0 {
			return noMatch, 0, true
		}
		if !anyWillDo {
			match, _ = s.forward.Settle(state, text, read)
		}
	case s.trie != nil:
		if match, isSettled = s.trie.First(text, 0, size, anyWillDo); !isSettled {
			return size, 0, false
		}
	default:
		return 0, 0, false
	}
	return match.Start, uint32(match.Pattern), true
}

// A lineSearch has the best match so far. Another must start before limit, or at it with a lower rank.
type lineSearch struct {
	start, limit int
	rank         uint32
	anyWillDo    bool
	credit       int
}

// firstByFilters gives each filter a short stretch first, as a line that matches often does so early.
// In a long text it tries only the starts in that stretch.
func (s *Set) firstByFilters(text []byte, anyWillDo bool) (start int, rank uint32) {
	var l lineSearch // a literal would be built and then copied
	l.start, l.limit, l.anyWillDo, l.credit = noMatch, len(text), anyWillDo, startCredit
	size := firstStretch
	if len(text) < shortLine {
		size = shortLine
	} else if len(text) > shortText {
		l.limit, l.rank = firstStretch-1, math.MaxUint32
	}
	for from, isOver := 0, false; !isOver; from, size = from+size, longestLine {
		l.credit, isOver = l.credit+s.lineIncome*min(size, len(text)-from), true
		for i := 0; i < len(s.filters) && l.limit >= 0; i++ {
			f := &s.filters[i]
			at := from + f.minOffset
			left := min(l.limit+f.maxOffset, len(text)-f.Length) + 1 - at
			if left <= 0 {
				continue
			}
			var proposals [longestLine / 64]uint64
			for summary := f.propose(text[at:], min(size, left), proposals[:]); summary != 0 && l.limit >= 0; summary &= summary - 1 {
				w := bits.TrailingZeros64(summary) % len(proposals)
				s.compareInLine(&l, f, text, at+64*w*f.Stride, proposals[w])
			}
			isOver = isOver && left <= size
		}
	}
	return l.start, l.rank
}

// compareInLine takes a word of proposals. It leaves limit below 0 if the search is over.
func (s *Set) compareInLine(l *lineSearch, f *filter, text []byte, from int, proposals uint64) {
	for ; proposals != 0; proposals &= proposals - 1 {
		at := from + bits.TrailingZeros64(proposals)*f.Stride
		if at > min(l.limit+f.maxOffset, len(text)-f.Length) {
			return
		}
		l.credit -= proposalCost
		for part := 0; part < f.parts && l.limit >= 0; part++ {
			entries, checks := f.lookUp(text, at, part)
			if l.credit -= entryCost * len(entries); l.credit < 0 {
				l.start, l.limit = tooCostly, -1
			} else if len(entries) > 0 {
				s.compareEntries(l, text, entries, checks, at)
			}
		}
		if l.limit < 0 {
			return
		}
	}
}

func (s *Set) compareEntries(l *lineSearch, text []byte, entries []entry, checks uint64, at int) {
	for _, e := range entries {
		start := at - int(e.offset)
		if !e.passes(checks) || uint(start) > uint(l.limit) || start == l.limit && e.pattern > l.rank {
			continue
		}
		pattern := s.get(e.pattern)
		if l.credit -= comparisonCost + len(pattern)/bytesForOne; l.credit < 0 {
			l.start, l.limit = tooCostly, -1
			return
		}
		if !s.startsAt(text, start, pattern) || s.words && !word.IsWhole(text, start, start+len(pattern)) {
			continue
		}
		if l.start, l.limit, l.rank = start, start, e.pattern; l.anyWillDo {
			l.limit = -1
			return
		}
	}
}
