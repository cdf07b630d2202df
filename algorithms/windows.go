package algorithms

import (
	"iter"

	"github.com/needlebench/needlebench/algorithms/internal/overlap"
	"github.com/needlebench/needlebench/algorithms/internal/seen"
	"github.com/needlebench/needlebench/algorithms/internal/word"
	"github.com/needlebench/needlebench/internal/operation"
)

// This is the one adapter that gives a stream to a matcher of whole texts. Each piece is searched as
// it comes, with the matcher's own call for the operation, and the end of it is searched again with the next.

// wordsInWindows is AllInStream for a matcher of whole words.
func (j job) wordsInWindows(pieces iter.Seq[[]byte]) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		s := newWindowSearch(j, yield)
		keeper := overlap.Keeper{Behind: word.Context, Ahead: j.ahead}
		keeper.Each(pieces, s.all)
	}
}

// searchWindows is a trait.StreamSearcher's method for any other mode. Its windows all have a From of 0.
func (j job) searchWindows(op string, pieces iter.Seq[[]byte], yield func(Match) bool) (count int) {
	s := newWindowSearch(j, yield)
	var search overlap.Search
	switch op {
	case operation.Contains:
		search = s.contains
	case operation.Find:
		search = s.find
	case operation.Count:
		search = s.countAll
	case operation.CountDisjoint:
		search = s.countDisjoint
	case operation.Which:
		search = s.which
	case operation.All:
		search = s.all
	case operation.FindAll:
		search = s.findAll
	}
	keeper := overlap.Keeper{Ahead: j.ahead}
	keeper.Each(pieces, search)
	return s.count
}

// A windowSearch is the state of one operation on one stream.
type windowSearch struct {
	job
	yield func(Match) bool // or nil, to count
	count int
	found seen.Set

	// These are about the window in hand. The functions are made once, and not for each.
	window            overlap.Window
	resume            int
	takeAny, takeNext func(Match) bool
}

func newWindowSearch(j job, yield func(Match) bool) *windowSearch {
	s := &windowSearch{job: j, yield: yield}
	s.takeAny = func(match Match) bool {
		return match.Start < s.window.From || match.Start >= s.window.To || s.take(match)
	}
	s.takeNext = func(match Match) bool {
		if match.Start >= s.window.To {
			return false
		}
		s.resume = match.End
		return s.take(match)
	}
	return s
}

func (s *windowSearch) take(match Match) (wantsMore bool) {
	s.count++
	if s.yield != nil && !s.yield(match.shifted(s.window.Base)) {
		s.resume = overlap.Stop
		return false
	}
	return true
}

func (s *windowSearch) contains(w overlap.Window) int {
	if s.matcher.Contains(w.Text) {
		s.count = 1
		return overlap.Stop
	}
	return 0
}

func (s *windowSearch) find(w overlap.Window) int {
	s.window, s.resume = w, 0
	if match, found := s.matcher.Find(w.Text); found {
		s.takeNext(match)
	}
	return s.resume
}

func (s *windowSearch) which(w overlap.Window) int {
	for _, pattern := range Which(s.matcher, w.Text) {
		if s.found.Add(pattern) {
			s.yield(Match{Pattern: pattern})
		}
	}
	if len(s.found.Patterns) == s.patterns {
		return overlap.Stop
	}
	return 0
}

func (s *windowSearch) countAll(w overlap.Window) int {
	count := s.matcher.Count(w.Text)
	if count > 0 && s.mayFitAfter(w) { // the next window has those
		count -= s.matcher.Count(w.Text[w.To:])
	}
	s.count += count
	return 0
}

// mayFitAfter reports whether a match that starts after the window's own could lie in its text.
func (s *windowSearch) mayFitAfter(w overlap.Window) bool {
	return w.To < len(w.Text) && (s.patterns > 1 || s.mode.Unicode)
}

func (s *windowSearch) all(w overlap.Window) int {
	s.window, s.resume = w, 0
	if !s.isSurelyEmpty(w) {
		VisitAll(s.matcher, w.Text, s.takeAny)
	}
	return s.resume
}

func (s *windowSearch) findAll(w overlap.Window) int {
	s.window, s.resume = w, 0
	if !s.isSurelyEmpty(w) {
		FindAll(s.matcher, w.Text)(s.takeNext)
	}
	return s.resume
}

// isSurelyEmpty spares a short window the allocation of an iterator, as most have no match.
func (s *windowSearch) isSurelyEmpty(w overlap.Window) bool {
	const short = 256 // starts
	return w.To-w.From < short && !s.matcher.Contains(w.Text)
}

// countDisjoint needs to know where the last match ends, which a count does not say. So it
// counts up to an offset that no occurrence spans, and takes only the rest one by one.
func (s *windowSearch) countDisjoint(w overlap.Window) int {
	cut := s.unspanned(w)
	if cut > 0 {
		s.count += s.matcher.CountDisjoint(w.Text[:cut])
	}
	if cut == w.To {
		return 0
	}
	return cut + s.findAll(overlap.Window{Text: w.Text[cut:], To: w.To - cut})
}

// unspanned returns such an offset, at or a little before the window's To, or else 0.
func (s *windowSearch) unspanned(w overlap.Window) int {
	const (
		tries     = 4
		worthIt   = 8 // times the longest match
		tooLittle = 256
	)
	if w.To < worthIt*s.ahead+tooLittle {
		return 0
	}
	cut := w.To
	for range tries {
		from, earliest := cut-s.ahead, cut
		near := w.Text[from:min(len(w.Text), cut+s.ahead)]
		if !s.matcher.Contains(near) {
			return cut
		}
		for match := range s.matcher.All(near) {
			if from+match.End > cut {
				earliest = min(earliest, from+match.Start)
			}
		}
		if earliest == cut {
			return cut
		}
		cut = earliest
	}
	return 0
}
