package set

import (
	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/seen"
)

// A Goal is what a search is for.
type Goal uint8

// The goals. Those that visit, and FindFirst, give a match's rank as its Pattern.
const (
	FindAny Goal = iota
	FindFirst
	CountAll // with each copy of a pattern
	CountDisjoint
	ListPatterns
	VisitAll
	VisitDisjoint
	VisitLongest // the longest match at each offset, in text order
)

// Visits reports whether the goal takes a yield.
func (g Goal) Visits() bool { return g >= VisitAll }

// EndsEarly reports whether one match is all that the goal needs.
func (g Goal) EndsEarly() bool { return g <= FindFirst }

// IsLeftmost reports whether a match that loses to another at its start makes no difference to the goal.
func (g Goal) IsLeftmost() bool { return g.EndsEarly() || g == CountDisjoint || g == VisitDisjoint }

// A Query asks about the matches that start from From up to To, and takes the answer.
type Query struct {
	// Text may go on before and after those offsets, to be looked at.
	Text []byte
	// A search leaves From at To, or if its last disjoint match ends later, at that end.
	From, To int
	Goal     Goal
	// Stopped says that yield wanted no more, or that a goal which ends early is reached.
	Stopped bool

	// Count is added to. It is 1 if a goal that ends early is reached, which for FindFirst is at First.
	Count int
	First algorithms.Match
	// Found takes the ranks, for ListPatterns.
	Found *Found
}

// Found is the patterns that occur.
type Found struct {
	seen.Set
	// walked has the patterns whose every prefix that can match with them is in the Set.
	walked seen.Set
}

// Reset empties it, and keeps its memory.
func (f *Found) Reset() {
	f.Set.Reset()
	f.walked.Reset()
}

// A search is one pass over a text. It settles a chunk of starting offsets at a
// time, as the filters find a chunk's matches in no useful order.
type search struct {
	*Set
	text  []byte
	goal  Goal
	found *Found
	// The matches that start before next are settled. The current chunk is from there to end, and the last ends at to.
	next, end, to int
	credit        int
	work          int // in the units of credit; tests hold it to a multiple of n
	stopped       bool
	isDense       bool // see denseStarts

	matches  int
	first    algorithms.Match
	gathered *gathered // from the pool, once there is a match to keep
}

// Chunks grow, so that a search which ends early or runs out of credit has wasted little.
const (
	retryChunk  = 256
	firstChunk  = 1 << 10
	maxChunk    = 16 << 10
	chunkGrowth = 4
)

const (
	// A line is filtered as one chunk.
	longestLine = 512
	shortText   = 4 << 10
	// After the filters have failed again and again, a walker takes this many blocks at a time.
	maxStretch = 64
)

// Search takes a yield for the goals that visit.
func (s *Set) Search(q *Query, yield func(algorithms.Match) bool) {
	var search search // a literal would be built and then copied
	search.Set, search.text, search.goal, search.found = s, q.Text, q.Goal, q.Found
	search.next, search.to = q.From, q.To
	search.run(yield)
	q.From, q.Stopped, q.Count = search.next, search.stopped, q.Count+search.matches
	if q.Goal == FindFirst {
		q.First = search.first
	}
}

func (s *search) run(yield func(algorithms.Match) bool) {
	switch size := s.to - s.next; {
	case size <= 0:
		return
	case s.matchesOften && size < shortText:
		s.walkLine(yield)
	case s.few == nil && s.filters == nil:
		for s.goesOn() {
			s.walk(1, yield)
		}
	case size <= longestLine || s.few != nil && size <= shortText:
		s.filterLine(yield)
	default:
		s.filterInChunks(yield)
	}
	if s.gathered != nil {
		gatheredPool.Put(s.gathered)
	}
}

// goesOn stops a list of the patterns once it has them all.
func (s *search) goesOn() bool {
	if s.goal == ListPatterns && len(s.found.Patterns) == s.count() {
		s.stop()
	}
	return s.next < s.to
}

// stop leaves nothing more to search.
func (s *search) stop() { s.stopped, s.next = true, s.to }

// filterLine is filterInChunks for a text that is one chunk, with less to set up.
func (s *search) filterLine(yield func(algorithms.Match) bool) {
	s.end, s.credit = s.to, startCredit+s.lineIncome*(s.to-s.next)
	var isSettled bool
	if s.few != nil {
		isSettled = s.scanFew(yield)
	} else {
		var proposals [longestLine / 64]uint64
		isSettled = s.filterChunk(proposals[:], yield)
	}
	if !isSettled {
		s.walkLine(yield)
	}
}

func (s *search) filterInChunks(yield func(algorithms.Match) bool) {
	var proposals [64]uint64
	income := s.income
	if s.to-s.next < shortText {
		income = s.lineIncome
	}
	size, stretch := firstChunk, 1
	s.credit = startCredit
	if s.goal.EndsEarly() {
		// The least walk reads as far ahead as the longest pattern, so the filters may spend that much to spare it.
		size, s.credit = retryChunk, startCredit+flatCost*min(s.longest, len(s.text)-s.next)
	}

	for s.goesOn() {
		s.end = min(s.to, s.next+size)
		s.credit = min(s.credit, maxSavings+flatCost*s.longest) + income*(s.end-s.next)
		if s.filterChunk(proposals[:], yield) {
			if size = min(maxChunk, chunkGrowth*size); size == maxChunk {
				stretch = 1
			}
			continue
		}
		s.walk(stretch, yield)
		size, stretch, s.credit = retryChunk, min(2*stretch, maxStretch), 0
	}
}

// filterChunk settles the chunk. If the credit runs out, it forgets the matches from next on, and reports false.
func (s *search) filterChunk(proposals []uint64, yield func(algorithms.Match) bool) bool {
	if s.few != nil {
		return s.scanFew(yield)
	}
	before := s.matches
	for i := range s.filters {
		s.filters[i].scan(s, proposals)
		if s.credit < 0 {
			s.matches = before
			if s.gathered != nil {
				s.gathered.forget()
			}
			return false
		}
	}
	s.settleChunk(yield)
	return true
}

// pay reports whether the credit covers a cost.
func (s *search) pay(cost int) bool {
	s.credit -= cost
	s.work += cost
	return s.credit >= 0
}

// take accepts a match that starts in the chunk.
func (s *search) take(rank uint32, start, length int) {
	match := algorithms.Match{Pattern: int(rank), Start: start, End: start + length}
	switch s.goal {
	case FindAny:
		s.matches, s.end = 1, s.next
	case FindFirst:
		if s.matches == 0 || start < s.first.Start || match.Pattern < s.first.Pattern {
			s.matches, s.first, s.end = 1, match, start+1
		}
	case CountAll:
		s.matches += s.weight(rank)
	case CountDisjoint, VisitDisjoint:
		s.gather().offer(start-s.next, rank)
	case VisitLongest:
		s.gather().offerLongest(start-s.next, rank, &s.Patterns)
	case ListPatterns:
		s.found.Add(match.Pattern)
	case VisitAll:
		if !s.gather().list(start-s.next, rank) {
			s.credit = -1
		}
	}
}

func (s *search) settleChunk(yield func(algorithms.Match) bool) {
	switch {
	case s.matches > 0 && s.goal.EndsEarly():
		s.stop()
	case s.gathered == nil:
		s.next = s.end
	case s.goal == VisitAll:
		s.visitListed(yield)
	default:
		s.takeBest(yield)
	}
}
