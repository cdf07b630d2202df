package set

import (
	"math/bits"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/scratch"
)

// gathered holds a chunk's matches until it is settled. It is empty in the pool.
type gathered struct {
	// For VisitAll, the first count of listed are the matches.
	listed [mostListed]struct{ offset, rank uint32 }
	count  int
	// For disjoint matches, starts has a bit for each offset at which some pattern starts, and lowest its rank.
	starts [maxChunk / 64]uint64
	lowest [maxChunk]uint32
	// used has a bit for each word of starts that is not zero.
	used [maxChunk / 64 / 64]uint64
}

const mostListed = 4 << 10

var gatheredPool scratch.Pool[gathered]

func (s *search) gather() *gathered {
	if s.gathered == nil {
		s.gathered = gatheredPool.Get(0)
	}
	return s.gathered
}

func (g *gathered) forget() {
	g.count = 0
	clear(g.starts[:])
	clear(g.used[:])
}

// list reports false if there is no more room.
func (g *gathered) list(offset int, rank uint32) bool {
	if g.count == mostListed {
		return false
	}
	g.listed[g.count].offset, g.listed[g.count].rank = uint32(offset), rank
	g.count++
	return true
}

func (s *search) visitListed(yield func(algorithms.Match) bool) {
	listed := s.gathered.listed[:s.gathered.count]
	s.gathered.count = 0
	for _, match := range listed {
		start := s.next + int(match.offset)
		if !yield(algorithms.Match{Pattern: int(match.rank), Start: start, End: start + len(s.get(match.rank))}) {
			s.stop()
			return
		}
	}
	s.next = s.end
}

func (g *gathered) offer(offset int, rank uint32) {
	word, bit := &g.starts[offset/64], uint64(1)<<(offset%64)
	if *word&bit == 0 || rank < g.lowest[offset] {
		g.lowest[offset] = rank
	}
	*word |= bit
	g.used[offset/64/64] |= 1 << (offset / 64 % 64)
}

// takeLowest counts the chunk's disjoint matches, and yields them unless yield is nil.
func (s *search) takeLowest(yield func(algorithms.Match) bool) {
	g, resume := s.gathered, 0
	for i, used := range g.used {
		for g.used[i] = 0; used != 0; used &= used - 1 {
			at := 64*i + bits.TrailingZeros64(used)
			for word := g.starts[at]; word != 0; word &= word - 1 {
				offset := 64*at + bits.TrailingZeros64(word)
				start, rank := s.next+offset, g.lowest[offset]
				if start < resume {
					continue
				}
				s.matches, resume = s.matches+1, start+len(s.get(rank))
				if yield != nil && !yield(algorithms.Match{Pattern: int(rank), Start: start, End: resume}) {
					g.forget()
					s.stop()
					return
				}
			}
			g.starts[at] = 0
		}
	}
	s.next = max(s.end, resume)
}
