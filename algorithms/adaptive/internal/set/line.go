package set

import (
	"math/bits"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/word"
)

// On a line, setting up a search takes longer than the kernels do. So this looks for a first match with
// no search at all, and gives up after a few comparisons.

// Contains is Search for FindAny in a whole text.
func (s *Set) Contains(text []byte) bool {
	if s.opener != nil {
		if _, read := s.opener.Advance(0, text[:min(len(text), opening)]); read >= 0 || len(text) <= opening {
			return read >= 0
		}
	}
	if start, _ := s.firstInLine(text, true); start != undecided {
		return start != noMatch
	}
	q := Query{Text: text, To: len(text), Goal: FindAny}
	s.Search(&q, nil)
	return q.Count > 0
}

// Find is Search for FindFirst in a whole text. It gives the caller's number for the pattern.
func (s *Set) Find(text []byte) (first algorithms.Match, found bool) {
	start, rank := undecided, uint32(0)
	if s.opensByTrie {
		if match, isEarly := s.trie.First(text, 0, min(len(text), opening), false); isEarly {
			start, rank = match.Start, uint32(match.Pattern)
		}
	} else if s.opener != nil {
		start, rank = s.opener.first(text, opening)
	}
	if start == undecided {
		start, rank = s.firstInLine(text, false)
	}
	if start == undecided {
		q := Query{Text: text, To: len(text), Goal: FindFirst}
		if s.Search(&q, nil); q.Count > 0 {
			start, rank = q.First.Start, uint32(q.First.Pattern)
		}
	}
	if start < 0 {
		return first, false
	}
	return algorithms.Match{Pattern: s.numberOf(rank), Start: start, End: start + len(s.get(rank))}, true
}

// FirstPossible returns an offset before which no match starts, as far as one call of each kernel can tell.
func (s *Set) FirstPossible(line []byte) int {
	if s.few != nil {
		return s.firstPossibleOfFew(line)
	}
	if len(line) > longestLine || s.trie != nil { // a dictionary seldom leaves a line alone
		return 0
	}
	for i := range s.filters {
		var proposals [longestLine / 64]uint64
		f := &s.filters[i]
		if span := len(line) - f.Length + 1 - f.minOffset; span > 0 && f.propose(line[f.minOffset:], span, proposals[:]) != 0 {
			return 0
		}
	}
	return len(line)
}

// These stand in place of a start.
const noMatch, undecided = -1, -2

// A lineSearch has the best match so far. Another must start before limit, or at it with a lower rank.
type lineSearch struct {
	start, limit int
	rank         uint32
	anyWillDo    bool
	entriesLeft  int
}

func (s *Set) firstInLine(text []byte, anyWillDo bool) (start int, rank uint32) {
	if s.few != nil && len(text) <= shortText {
		return s.firstOfFew(text)
	}
	if len(text) > longestLine || s.opensByTrie {
		return undecided, 0
	}
	const mostEntries = 64
	var l lineSearch // a literal would be built and then copied
	l.start, l.limit, l.anyWillDo, l.entriesLeft = noMatch, len(text), anyWillDo, mostEntries
	for i := 0; i < len(s.filters) && l.limit >= 0; i++ {
		f := &s.filters[i]
		from, to := f.minOffset, len(text)-f.Length+1
		if to <= from {
			continue
		}
		var proposals [longestLine / 64]uint64
		for summary := f.propose(text[from:], to-from, proposals[:]); summary != 0 && l.limit >= 0; summary &= summary - 1 {
			w := bits.TrailingZeros64(summary) % len(proposals)
			s.compareInLine(&l, f, text, from+64*w*f.Stride, proposals[w])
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
		for part := 0; part < f.parts && l.limit >= 0; part++ {
			entries, checks := f.lookUp(text, at, part)
			if l.entriesLeft -= 1 + len(entries); l.entriesLeft < 0 {
				l.start, l.limit = undecided, -1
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
		if !s.startsAt(text, start, pattern) || s.words && !word.IsWhole(text, start, start+len(pattern)) {
			continue
		}
		if l.start, l.limit, l.rank = start, start, e.pattern; l.anyWillDo {
			l.limit = -1
			return
		}
	}
}
