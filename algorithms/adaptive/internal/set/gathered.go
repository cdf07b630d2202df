package set

import (
	"math/bits"
	"sync"

	"github.com/needlebench/needlebench/algorithms"
)

// gathered holds a chunk's matches until it is settled. It is empty in the pool.
type gathered struct {
	// pending is for visitAll.
	pending []algorithms.Match
	// For disjoint matches, starts has a bit for each offset at which some pattern starts, and lowest that pattern.
	starts [maxChunk / 64]uint64
	lowest [maxChunk]uint32
	// used has a bit for each word of starts that is not zero.
	used [maxChunk / 64 / 64]uint64
}

var gatheredPool = sync.Pool{New: func() any { return new(gathered) }}

func (s *search) gather() *gathered {
	if s.gathered == nil {
		s.gathered = gatheredPool.Get().(*gathered)
	}
	return s.gathered
}

func (g *gathered) forget() {
	g.pending = g.pending[:0]
	clear(g.starts[:])
	clear(g.used[:])
}

// visit reports whether yield wants more.
func (g *gathered) visit(yield func(algorithms.Match) bool) bool {
	pending := g.pending
	g.pending = pending[:0]
	for _, match := range pending {
		if !yield(match) {
			return false
		}
	}
	return true
}

func (g *gathered) offer(offset int, pattern uint32) {
	word, bit := &g.starts[offset/64], uint64(1)<<(offset%64)
	if *word&bit == 0 || pattern < g.lowest[offset] {
		g.lowest[offset] = pattern
	}
	*word |= bit
	g.used[offset/64/64] |= 1 << (offset / 64 % 64)
}

// takeLowest counts the chunk's disjoint matches, and yields them unless yield is nil. It returns where the search goes on.
func (s *search) takeLowest(yield func(algorithms.Match) bool) (resume int) {
	g := s.gathered
	for i, used := range g.used {
		for g.used[i] = 0; used != 0; used &= used - 1 {
			at := 64*i + bits.TrailingZeros64(used)
			for word := g.starts[at]; word != 0; word &= word - 1 {
				offset := 64*at + bits.TrailingZeros64(word)
				start, pattern := s.next+offset, g.lowest[offset]
				if start < resume {
					continue
				}
				s.matches, resume = s.matches+1, start+len(s.get(pattern))
				if yield != nil && !yield(algorithms.Match{Pattern: int(pattern), Start: start, End: resume}) {
					resume = len(s.text)
				}
			}
			g.starts[at] = 0
		}
	}
	return resume
}
