package algorithms

import (
	"sync"

	"github.com/needlebench/needlebench/algorithms/internal/seen"
	"github.com/needlebench/needlebench/algorithms/internal/word"
)

// A gatherer is the state of one search. Its functions are made once and pooled
// with it, as making a closure for each search would allocate.
type gatherer struct {
	*deriver
	count    int
	best     Match
	batch    []Match
	patterns seen.Marks
	disjoint disjoint
	// placeOf says where in the batch the match with each start is, if the match there has that start.
	placeOf []int32

	// A slice of the text is searched with some bytes around it, and only the matches from lo up to hi of that count.
	lo, hi int

	// While keep is asked, the library searches text from offset on, and what is kept goes to next.
	text         []byte
	offset       int
	next, filter func(Match) bool

	takeFirst, takeLeftmost, takeCount, takePattern, takeAll, takeContender, takeDisjoint func(Match) bool
}

var gatherers = sync.Pool{New: func() any {
	g := new(gatherer)
	g.takeFirst = func(match Match) bool {
		g.count, g.best = 1, match
		return false
	}
	g.takeLeftmost = func(match Match) bool {
		if match.Start < g.lo || match.End > g.hi {
			return true
		}
		if match.Start < g.best.Start || match.Start == g.best.Start && match.Pattern < g.best.Pattern {
			g.best = match
		}
		return true
	}
	g.takeCount = func(match Match) bool {
		g.count++
		if g.copies != nil {
			g.count += len(g.copies[match.Pattern]) - 1
		}
		return true
	}
	g.takePattern = func(match Match) bool {
		g.patterns.Add(match.Pattern)
		return g.patterns.Count() < g.deriver.patterns
	}
	g.takeAll = func(match Match) bool {
		g.batch = append(g.batch, match)
		return true
	}
	g.takeContender = func(match Match) bool {
		place := int(g.placeOf[match.Start])
		switch {
		case match.End > g.hi:
		case place >= len(g.batch) || g.batch[place].Start != match.Start:
			g.placeOf[match.Start] = int32(len(g.batch))
			g.batch = append(g.batch, match)
		case match.Pattern < g.batch[place].Pattern:
			g.batch[place] = match
		}
		return true
	}
	g.takeDisjoint = g.disjoint.offer
	g.filter = func(match Match) bool {
		return !g.keep(g.text, g.offset+match.Start, g.offset+match.End) || g.next(match)
	}
	return g
}}

func (d *deriver) gather() *gatherer {
	g := gatherers.Get().(*gatherer)
	g.deriver, g.count = d, 0
	return g
}

// widen returns what to search for the matches in text[lo:hi]. A library with its own option for
// whole words must see their neighbours, or it would take the slice's ends for those of words.
func (g *gatherer) widen(text []byte, lo, hi int) (from, to int) {
	from, to = max(0, lo-word.Context), min(len(text), hi+word.Context)
	g.lo, g.hi = lo-from, hi-from
	return from, to
}

// search gives yield the matches in text[lo:hi], at their offsets in that.
func (g *gatherer) search(text []byte, lo, hi int, yield func(Match) bool) {
	if g.keep == nil {
		g.anyOrder(text[lo:hi:hi], yield)
		return
	}
	g.text, g.offset, g.next = text, lo, yield
	g.anyOrder(text[lo:hi:hi], g.filter)
	g.text, g.next = nil, nil
}

func (g *gatherer) release() {
	g.deriver, g.disjoint.yield = nil, nil // the pool must not keep a matcher alive
	gatherers.Put(g)
}
