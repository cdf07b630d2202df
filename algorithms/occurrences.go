package algorithms

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/needlebench/needlebench/algorithms/internal/seen"
	"github.com/needlebench/needlebench/internal/operation"
)

// fromOccurrences derives each search of a stream from a Streamer's list of matches.
type fromOccurrences struct {
	job
	all allInStream
}

// search is a trait.StreamSearcher's method.
func (f fromOccurrences) search(op string, pieces iter.Seq[[]byte], yield func(Match) bool) (count int) {
	switch op {
	case operation.All:
		f.all(pieces)(yield)
	case operation.Contains, operation.Count:
		goesOn := op == operation.Count
		f.all(pieces)(func(Match) bool {
			count++
			return goesOn
		})
	case operation.Which:
		var found seen.Set
		f.all(pieces)(func(match Match) bool {
			return !found.Add(match.Pattern) || yield(match) && len(found.Patterns) < f.patterns
		})
	default:
		c := chooser{prefersLongest: f.mode.Longest, yield: yield}
		c.chooseAmong(f, pieces)
		return c.count
	}
	return count
}

// A chooser takes the leftmost matches that do not overlap, from occurrences in any order.
type chooser struct {
	prefersLongest bool
	yield          func(Match) bool // or nil, to count
	// waiting may yet lose to a match that has not been reported.
	waiting       []Match
	resume, count int
	stopped       bool
}

func (c *chooser) chooseAmong(f fromOccurrences, pieces iter.Seq[[]byte]) {
	if f.patterns == 1 { // its matches come in order
		f.all(pieces)(c.take)
		return
	}

	// Settling sorts what waits, so it is done only once the stream has passed all that waited before.
	fed, settled, longestPiece := 0, 0, 0
	watched := func(feed func([]byte) bool) {
		for piece := range pieces {
			longestPiece = max(longestPiece, len(piece))
			if !feed(piece) {
				return
			}
			if fed += len(piece); fed-settled > f.ahead {
				settled = fed
				c.settleBefore(fed - f.ahead)
			}
			if c.stopped {
				return
			}
		}
	}
	for match := range f.all(watched) {
		c.waiting = append(c.waiting, match)
		if starts := longestPiece + 2*f.ahead + 1; len(c.waiting) > 2*starts {
			c.waiting = bestAtEachStart(c.waiting, c.prefersLongest)
		}
	}
	c.settleBefore(math.MaxInt)
}

func (c *chooser) settleBefore(limit int) {
	slices.SortFunc(c.waiting, func(a, b Match) int {
		return cmp.Or(a.Start-b.Start, preference(a, b, c.prefersLongest))
	})
	taken := 0
	for ; taken < len(c.waiting) && c.waiting[taken].Start < limit && !c.stopped; taken++ {
		c.take(c.waiting[taken])
	}
	c.waiting = slices.Delete(c.waiting, 0, taken)
}

func (c *chooser) take(match Match) (wantsMore bool) {
	if match.Start >= c.resume {
		c.count, c.resume = c.count+1, match.End
		c.stopped = c.yield != nil && !c.yield(match)
	}
	return !c.stopped
}

// preference is negative if a wins over b, which has the same start.
func preference(a, b Match, prefersLongest bool) int {
	if prefersLongest && a.End != b.End {
		return b.End - a.End
	}
	return a.Pattern - b.Pattern
}

// bestAtEachStart drops the matches that can never be leftmost. Nested patterns may have thousands at each offset.
func bestAtEachStart(matches []Match, prefersLongest bool) []Match {
	best, places := matches[:0], map[int]int{}
	for _, match := range matches {
		if at, isKnown := places[match.Start]; !isKnown {
			places[match.Start], best = len(best), append(best, match)
		} else if preference(match, best[at], prefersLongest) < 0 {
			best[at] = match
		}
	}
	return best
}
