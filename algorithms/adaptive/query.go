package adaptive

import (
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/set"
	"github.com/needlebench/needlebench/algorithms/internal/word"
)

// Each search of a Set is a set.Query. It passes down through three steps, of which most Sets skip
// the first two: searchRenumbered gives the caller's numbers for ranks, searchFolded folds the text, and
// searchSpelt finds.

func (s *Set) find(text []byte) (Match, bool) {
	q := set.Query{Text: text, To: len(text), Goal: set.FindFirst}
	s.search(&q, nil)
	return q.First, q.Count > 0
}

func (s *Set) count(text []byte, goal set.Goal) int {
	var q set.Query // a literal would be built and then copied
	q.Text, q.To, q.Goal = text, len(text), goal
	s.search(&q, nil)
	return q.Count
}

func (s *Set) visit(text []byte, goal set.Goal, yield func(Match) bool) {
	switch {
	case !s.isPlain:
		var q set.Query
		q.Text, q.To, q.Goal = text, len(text), goal
		s.search(&q, yield)
	case goal == set.VisitAll:
		s.one.visit(text, visitAll, yield)
	default:
		s.one.visit(text, visitDisjoint, yield)
	}
}

func (s *Set) search(q *set.Query, yield func(Match) bool) {
	switch {
	case s.many != nil && s.many.Numbers != nil:
		s.searchRenumbered(q, yield)
	case s.unicode != nil:
		s.searchFolded(q, yield)
	case s.many != nil:
		s.many.Search(q, yield)
	default:
		s.searchOne(q, yield)
	}
}

func (s *Set) searchRenumbered(q *set.Query, yield func(Match) bool) {
	numbers := s.many.Numbers
	renumber := func(match Match) bool {
		if q.Goal == set.VisitAll {
			return s.yieldCopies(match, yield)
		}
		match.Pattern = int(numbers[match.Pattern])
		return yield(match)
	}
	if yield == nil {
		renumber = nil
	}
	if s.unicode != nil {
		s.searchFolded(q, renumber)
	} else {
		s.many.Search(q, renumber)
	}
	if q.Goal == set.FindFirst && q.Count > 0 {
		q.First.Pattern = int(numbers[q.First.Pattern])
	}
}

// yieldCopies takes a match of a rank, and reports whether yield wants more.
func (s *Set) yieldCopies(match Match, yield func(Match) bool) bool {
	next := s.many.NextCopy
	for match.Pattern = int(s.many.Numbers[match.Pattern]); yield(match); match.Pattern = int(next[match.Pattern]) {
		if next == nil || next[match.Pattern] == 0 {
			return true
		}
	}
	return false
}

// searchSpelt takes a text that needs at most its ASCII letters folded.
func (s *Set) searchSpelt(q *set.Query, yield func(Match) bool) {
	if s.many != nil {
		s.many.Search(q, yield)
	} else {
		s.searchOne(q, yield)
	}
}

func (s *Set) searchOne(q *set.Query, yield func(Match) bool) {
	f, from := &s.one, q.From
	text := q.Text[from:min(len(q.Text), q.To+len(f.Pattern)-1)]
	q.From = q.To
	if !s.words && (q.Goal == set.CountAll || q.Goal == set.CountDisjoint && !f.selfOverlap) {
		q.Count += f.Count(text)
		return
	}

	// One pattern has at most one occurrence at each offset, so looking at them all is linear.
	isDisjoint := q.Goal == set.CountDisjoint || q.Goal == set.VisitDisjoint
	goal, next := visitAll, 0
	if isDisjoint && !s.words {
		goal = visitDisjoint
	}
	f.visit(text, goal, func(match Match) bool {
		match.Start, match.End = from+match.Start, from+match.End
		if match.Start < next || s.words && !word.IsWhole(q.Text, match.Start, match.End) {
			return true
		}
		q.Count++
		if isDisjoint {
			next, q.From = match.End, max(q.To, match.End)
		}
		switch q.Goal {
		case set.FindAny, set.FindFirst:
			q.First, q.Stopped = match, true
		case set.ListPatterns:
			q.Found.Add(0)
			q.Stopped = true
		case set.VisitAll, set.VisitDisjoint:
			q.Stopped = !yield(match)
		}
		return !q.Stopped
	})
}
