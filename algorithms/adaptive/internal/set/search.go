package set

import (
	"math/bits"
	"sync"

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

	matches int
	first   algorithms.Match
	found   seen.Set
	walked  seen.Set           // those of them that the automaton has met
	pending []algorithms.Match // of this chunk, to be visited
	lowest  *lowestByStart     // of this chunk, for countDisjoint and visitDisjoint
}

const (
	// Chunks grow, so that a search which ends early or runs out of credit has wasted little.
	retryChunk, firstChunk, maxChunk, chunkGrowth = 256, 1 << 10, 16 << 10, 4
	// startCredit lets a short text have a few matches. Savings past maxSavings are lost.
	startCredit, maxSavings, loan = 4 << 10, 256 << 10, 4 << 10
	// A short text is one walk for the automaton, with no others to overlap its waits.
	shortText, shortTextCost = 4 << 10, 12
	// After the filters have failed again and again, the automaton takes this many blocks at a time.
	maxStretch = 64
)

var pendingPool = sync.Pool{New: func() any { return new([]algorithms.Match) }}

// visit is run for the goals that gather a chunk's matches, which can be many.
func (s *search) visit(yield func(algorithms.Match) bool) {
	room := pendingPool.Get().(*[]algorithms.Match)
	s.pending = *room
	s.run(yield)
	*room = s.pending[:0]
	pendingPool.Put(room)
}

func (s *search) run(yield func(algorithms.Match) bool) {
	income := int(s.income.Load())
	if len(s.text) < shortText {
		income += shortTextCost
	}
	size, stretch := firstChunk, 1
	for s.credit = startCredit; s.next < len(s.text); {
		s.end = min(len(s.text), s.next+size)
		s.credit = min(s.credit, maxSavings+s.longest) + income*(s.end-s.next)
		if s.filterChunk() {
			s.settleChunk(yield)
			if size = min(maxChunk, chunkGrowth*size); size == maxChunk {
				stretch = 1
			}
			continue
		}
		s.walk(stretch, yield)
		size, stretch, s.credit = retryChunk, min(2*stretch, maxStretch), 0
		income = int(s.income.Load())
	}
	if s.lowest != nil {
		lowestPool.Put(s.lowest)
	}
}

// filterChunk reports false, and forgets the chunk's matches, if the credit ran out.
func (s *search) filterChunk() bool {
	before := s.matches
	for i := range s.filters {
		if s.filters[i].scan(s); s.credit < 0 {
			s.matches, s.pending = before, s.pending[:0]
			if s.lowest != nil {
				clear(s.lowest.starts[:])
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
		s.matches, s.end = 1, s.next
	case findFirst:
		if s.matches == 0 || start < s.first.Start || match.Pattern < s.first.Pattern {
			s.matches, s.first, s.end = 1, match, start+1
		}
	case countAll:
		s.matches++
	case countDisjoint, visitDisjoint:
		if s.lowest == nil {
			s.lowest = lowestPool.Get().(*lowestByStart)
		}
		s.lowest.offer(start-s.next, pattern)
	case listPatterns:
		s.found.Add(match.Pattern)
	case visitAll:
		s.pending = append(s.pending, match)
	}
}

func (s *search) settleChunk(yield func(algorithms.Match) bool) {
	resume := s.end
	if s.lowest != nil {
		resume = max(resume, s.countChunk())
	}
	if s.matches > 0 && (s.goal == findAny || s.goal == findFirst) {
		resume = len(s.text)
	}
	for _, match := range s.pending {
		if !yield(match) {
			resume = len(s.text)
			break
		}
	}
	s.next, s.pending = resume, s.pending[:0]
}

// A lowestByStart holds the lowest pattern that starts at each offset of a chunk.
type lowestByStart struct {
	starts   [maxChunk / 64]uint64 // a bit for each offset that has one; all clear in the pool
	patterns [maxChunk]uint32
}

var lowestPool = sync.Pool{New: func() any { return new(lowestByStart) }}

func (l *lowestByStart) offer(offset int, pattern uint32) {
	word, bit := &l.starts[offset/64], uint64(1)<<(offset%64)
	if *word&bit == 0 || pattern < l.patterns[offset] {
		l.patterns[offset] = pattern
	}
	*word |= bit
}

// countChunk counts the chunk's disjoint matches, and returns where the last one ends.
func (s *search) countChunk() (resume int) {
	for i, word := range s.lowest.starts[:(s.end-s.next+63)/64] {
		if word != 0 {
			s.lowest.starts[i] = 0
		}
		for ; word != 0; word &= word - 1 {
			if offset := 64*i + bits.TrailingZeros64(word); s.next+offset >= resume {
				s.matches++
				pattern := s.lowest.patterns[offset]
				resume = s.next + offset + len(s.get(pattern))
				if s.goal == visitDisjoint {
					s.pending = append(s.pending, algorithms.Match{Pattern: int(pattern), Start: s.next + offset, End: resume})
				}
			}
		}
	}
	return resume
}
