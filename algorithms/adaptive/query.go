package adaptive

import (
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/set"
	"github.com/needlebench/needlebench/algorithms/internal/word"
)

// Each search of a Set is a set.Query. It passes down through three steps, of which most Sets skip
// the first two: searchRenumbered gives the caller's numbers for ranks, searchFolded folds the text, and
// searchSpelt finds.

// isLine reports whether a text is short, and needs no folding. A kernel then tells more quickly than
// a Query is set up that nothing matches, as on most lines nothing does.
func (s *Set) isLine(text []byte) bool {
	u := s.unicode
	return len(text) < nearby && (u == nil || !u.hasWide && u.leads.Index(text) == len(text))
}

// firstPossible returns an offset before which no match starts.
func (s *Set) firstPossible(line []byte) int {
	if s.many != nil {
		return s.many.Leftmost.FirstPossible(line)
	}
	if !s.one.exact() {
		return 0
	}
	return int(min(uint(s.one.Needle.Index(line)), uint(len(line))))
}

// find takes a goal that ends early.
func (s *Set) find(text []byte, goal set.Goal) (Match, bool) {
	from := 0
	switch {
	case !s.isLine(text):
	case s.many != nil && goal == set.FindAny:
		return Match{}, s.many.Leftmost.Contains(text)
	case s.many != nil:
		return s.many.Leftmost.Find(text)
	case s.one.exact():
		for range fewMatches {
			skipped := s.one.Needle.Index(text[from:])
			if skipped < 0 {
				return Match{}, false
			}
			start, end := from+skipped, from+skipped+len(s.one.Pattern)
			if !s.words || word.IsWhole(text, start, end) {
				return Match{Start: start, End: end}, true
			}
			from = start + 1
		}
	}
	q := set.Query{Text: text, From: from, To: len(text), Goal: goal}
	s.search(&q, nil)
	return q.First, q.Count > 0
}

// count takes a yield for the goals that visit.
func (s *Set) count(text []byte, goal set.Goal, yield func(Match) bool) int {
	from, count := 0, 0
	switch {
	case len(text) < s.settleBelow && goal.IsLeftmost():
		const walkedMatches = 2 // a line with more is likely full of them, which suits a block
		for ; count < walkedMatches; count++ {
			match, found := s.Find(text[from:])
			if !found {
				return count
			}
			match.Start, match.End = from+match.Start, from+match.End
			if from = match.End; yield != nil && !yield(match) {
				return count + 1
			}
		}
	case len(text) < s.openBelow:
		state, read := s.opener.Advance(0, text)
		if read < 0 {
			return 0
		}
		from = read - s.opener.Depth(state)
	case len(text) < s.fewBelow:
		from, _ = s.few.First(text)
	case s.isLine(text):
		from = s.firstPossible(text)
	}
	if from == len(text) {
		return count
	}
	var q set.Query // a literal would be built and then copied
	q.Text, q.From, q.To, q.Goal = text, from, len(text), goal
	s.search(&q, yield)
	return count + q.Count
}

func (s *Set) visit(text []byte, goal set.Goal, yield func(Match) bool) {
	if s.isPlain {
		s.one.visit(text, 0, goal == set.VisitDisjoint, yield)
	} else {
		s.count(text, goal, yield)
	}
}

// manyFor returns nil if there is just one pattern.
func (s *Set) manyFor(goal set.Goal) *set.Set {
	if s.many != nil && goal.IsLeftmost() {
		return s.many.Leftmost
	}
	return s.many
}

func (s *Set) search(q *set.Query, yield func(Match) bool) {
	switch many := s.manyFor(q.Goal); {
	case many != nil && many.Numbers != nil:
		s.searchRenumbered(many, q, yield)
	case s.unicode != nil:
		s.searchFolded(q, yield)
	case many != nil:
		many.Search(q, yield)
	default:
		s.searchOne(q, yield)
	}
}

func (s *Set) searchRenumbered(many *set.Set, q *set.Query, yield func(Match) bool) {
	numbers := many.Numbers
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
		many.Search(q, renumber)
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
	if many := s.manyFor(q.Goal); many != nil {
		many.Search(q, yield)
	} else {
		s.searchOne(q, yield)
	}
}

func (s *Set) searchOne(q *set.Query, yield func(Match) bool) {
	f, from := &s.one, q.From
	q.From = q.To
	if len(f.Pattern) == 0 { // the zero Set
		return
	}
	text := q.Text[from:min(len(q.Text), q.To+len(f.Pattern)-1)]
	if !s.words && (q.Goal == set.CountAll || q.Goal == set.CountDisjoint && !f.selfOverlap) {
		q.Count += f.Count(text)
		return
	}

	// One pattern has at most one occurrence at each offset, so looking at them all is linear.
	isDisjoint := q.Goal == set.CountDisjoint || q.Goal == set.VisitDisjoint
	next := 0
	f.visit(text, 0, isDisjoint && !s.words, func(match Match) bool {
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
		case set.VisitAll, set.VisitDisjoint, set.VisitLongest:
			q.Stopped = !yield(match)
		}
		return !q.Stopped
	})
}
