package set

import (
	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/seen"
)

type goal uint8

const (
	findAny goal = iota
	findFirst
	countAll
	countDisjoint
	listPatterns
	visitAll
	visitDisjoint
)

func (g goal) endsEarly() bool { return g <= findFirst }

// A search is one pass over a text. It settles a chunk of starting offsets at a
// time, as the filters find a chunk's matches in no useful order.
type search struct {
	*Set
	text []byte
	goal goal
	// The matches that start before next are settled. The current chunk is from there to end.
	next, end int
	credit    int
	work      int    // in the units of credit; tests hold it to a multiple of n
	fetched   uint32 // see filter.fetch

	isDense bool // see denseStarts

	matches  int
	first    algorithms.Match
	found    seen.Set
	walked   seen.Set  // those of them that the automaton has met
	gathered *gathered // from the pool, once there is a match to keep
}

const (
	// Chunks grow, so that a search which ends early or runs out of credit has wasted little.
	retryChunk, firstChunk, maxChunk, chunkGrowth = 256, 1 << 10, 16 << 10, 4
	// startCredit lets a short text have a few matches. Savings past maxSavings are lost.
	startCredit, maxSavings, loan = 4 << 10, 256 << 10, 4 << 10
	// A short text is one walk for the automaton, with no others to overlap its waits.
	shortText = 4 << 10
	// After the filters have failed again and again, the automaton takes this many blocks at a time.
	maxStretch = 64
)

func (s *search) run(yield func(algorithms.Match) bool) {
	isShort := len(s.text) < shortText
	switch {
	case len(s.text) == 0:
		return
	case isShort && !s.goal.endsEarly() && s.denseLines.walks(s.text) && s.spare.Load() <= 0:
		s.walk(1, yield)
		return
	case len(s.text) <= opening:
		s.filterLine(yield)
	default:
		s.filterInChunks(yield)
	}

	if s.gathered != nil {
		gatheredPool.Put(s.gathered)
	}
	if isSampled(s.text, sampleBits) {
		s.learn()
	}
}

// filterLine is filterInChunks for a text that is one chunk, with less to set up.
func (s *search) filterLine(yield func(algorithms.Match) bool) {
	var proposals [opening / 64]uint64
	s.end, s.credit = len(s.text), startCredit+(s.aloneCost()+flatCost)*len(s.text)
	if !s.filterChunk(proposals[:]) {
		s.walk(1, yield)
	} else if s.gathered != nil {
		s.settleChunk(yield)
	}
}

func (s *search) filterInChunks(yield func(algorithms.Match) bool) {
	var proposals [64]uint64
	income := s.income
	if len(s.text) < shortText {
		income = s.aloneCost() + flatCost
	}
	size, stretch := firstChunk, 1
	if s.goal.endsEarly() {
		size = retryChunk
	}

	for s.credit = startCredit; s.next < len(s.text); {
		s.end = min(len(s.text), s.next+size)
		s.credit = min(s.credit, maxSavings+s.longest) + income*(s.end-s.next)
		if s.filterChunk(proposals[:]) {
			s.settleChunk(yield)
			if size = min(maxChunk, chunkGrowth*size); size == maxChunk {
				stretch = 1
			}
			continue
		}
		s.walk(stretch, yield)
		size, stretch, s.credit = retryChunk, min(2*stretch, maxStretch), 0
	}
}

// filterChunk reports false, and forgets the chunk's matches, if the credit ran out.
func (s *search) filterChunk(proposals []uint64) bool {
	before := s.matches
	for i := range s.filters {
		if s.filters[i].scan(s, proposals); s.credit < 0 {
			s.matches = before
			if s.gathered != nil {
				s.gathered.forget()
			}
			return false
		}
	}
	return true
}

// pay reports whether the credit covers a cost.
func (s *search) pay(cost int) bool {
	s.credit -= cost
	s.work += cost
	return s.credit >= 0 || s.borrow()
}

func (s *search) borrow() bool {
	wanted := loan - s.credit
	if s.spare.Load() > 0 && s.spare.Add(-int64(wanted)) >= 0 {
		s.credit += wanted
	}
	return s.credit >= 0
}

// take accepts a match that starts in the chunk.
func (s *search) take(pattern uint32, start, length int) {
	match := algorithms.Match{Pattern: int(pattern), Start: start, End: start + length}
	switch s.goal {
	case findAny:
		s.matches, s.first, s.end = 1, match, s.next
	case findFirst:
		if s.matches == 0 || start < s.first.Start || match.Pattern < s.first.Pattern {
			s.matches, s.first, s.end = 1, match, start+1
		}
	case countAll:
		s.matches++
	case countDisjoint, visitDisjoint:
		s.gather().offer(start-s.next, pattern)
	case listPatterns:
		s.found.Add(match.Pattern)
	case visitAll:
		g := s.gather()
		g.pending = append(g.pending, match)
	}
}

func (s *search) settleChunk(yield func(algorithms.Match) bool) {
	resume := s.end
	switch {
	case s.matches > 0 && s.goal.endsEarly():
		resume = len(s.text)
	case s.gathered == nil:
	case s.goal == visitAll:
		if !s.gathered.visit(yield) {
			resume = len(s.text)
		}
	default:
		resume = max(resume, s.takeLowest(yield))
	}
	s.next = resume
}
