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
	// For the other goals, starts has a bit for each offset at which some pattern starts, and best the rank that wins there.
	starts [maxChunk / 64]uint64
	best   [maxChunk]uint32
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

func (g *gathered) has(offset int) bool { return g.starts[offset/64]>>(offset%64)&1 != 0 }

func (g *gathered) keep(offset int, rank uint32) {
	g.best[offset] = rank
	g.starts[offset/64] |= 1 << (offset % 64)
	g.used[offset/64/64] |= 1 << (offset / 64 % 64)
}

func (g *gathered) offer(offset int, rank uint32) {
	if !g.has(offset) || rank < g.best[offset] {
		g.keep(offset, rank)
	}
}

func (g *gathered) offerLongest(offset int, rank uint32, p *Patterns) {
	if !g.has(offset) || len(p.get(rank)) > len(p.get(g.best[offset])) {
		g.keep(offset, rank)
	}
}

// takeBest counts the winner at each offset, and yields it unless yield is nil. Disjoint
// goals pass over the offsets inside a match.
func (s *search) takeBest(yield func(algorithms.Match) bool) {
	g, resume := s.gathered, 0
	for i, used := range g.used {
		for g.used[i] = 0; used != 0; used &= used - 1 {
			at := 64*i + bits.TrailingZeros64(used)
			for word := g.starts[at]; word != 0; word &= word - 1 {
				offset := 64*at + bits.TrailingZeros64(word)
				start, rank := s.next+offset, g.best[offset]
				if start < resume {
					continue
				}
				end := start + len(s.get(rank))
				if s.matches++; s.goal != VisitLongest {
					resume = end
				}
				if yield != nil && !yield(algorithms.Match{Pattern: int(rank), Start: start, End: end}) {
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
