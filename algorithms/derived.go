package algorithms

import (
	"cmp"
	"iter"
	"slices"

	"github.com/needlebench/needlebench/algorithms/internal/seen"
	"github.com/needlebench/needlebench/internal/operation"
)

// A deriver makes the operations that a library lacks from its list of matches.
type deriver struct {
	// anyOrder reports matches as the library does, and byEnd in the order in which they end.
	anyOrder, byEnd func(text []byte, yield func(Match) bool)
	// keep, if set, drops some of the matches.
	keep              func(text []byte, start, end int) bool
	patterns, longest int
	copies            copies
}

// complete returns the calls with none missing.
func (d *deriver) complete(calls Calls) Calls {
	d.anyOrder, d.byEnd = calls.Walk, calls.Walk
	if all := calls.All; calls.Walk == nil {
		d.anyOrder = func(text []byte, yield func(Match) bool) { all(text)(yield) }
		d.byEnd = d.sortedByEnd
		calls.Walk = func(text []byte, yield func(Match) bool) { d.inStretches(text, false, yield) }
	}
	return d.derive(calls)
}

// derive fills in the calls besides Walk.
func (d *deriver) derive(calls Calls) Calls {
	calls.Derived = slices.Clone(calls.Derived)
	isDerived := func(op string, isMissing bool) bool {
		if isMissing {
			calls.Derived = append(calls.Derived, op)
		}
		return isMissing
	}
	if isDerived(operation.Contains, calls.Contains == nil) {
		calls.Contains = d.contains
	}
	if isDerived(operation.Find, calls.Find == nil) {
		calls.Find = d.find
	}
	if isDerived(operation.Count, calls.Count == nil) {
		calls.Count = d.count
	}
	if isDerived(operation.CountDisjoint, calls.CountDisjoint == nil) {
		calls.CountDisjoint = func(text []byte) int { return d.eachDisjoint(text, nil) }
	}
	if isDerived(operation.FindAll, calls.FindAll == nil) {
		calls.FindAll = func(text []byte) iter.Seq[Match] {
			return func(yield func(Match) bool) { d.eachDisjoint(text, yield) }
		}
	}
	if isDerived(operation.Which, calls.Which == nil) {
		calls.Which = d.which
	}
	return calls
}

func (d *deriver) visit(text []byte, yield func(Match) bool) {
	g := d.gather()
	defer g.release()
	g.search(text, 0, len(text), yield)
}

func (d *deriver) contains(text []byte) bool {
	g := d.gather()
	defer g.release()
	g.search(text, 0, len(text), g.takeFirst)
	return g.count > 0
}

func (d *deriver) count(text []byte) int {
	g := d.gather()
	defer g.release()
	g.search(text, 0, len(text), g.takeCount)
	return g.count
}

func (d *deriver) which(text []byte) []int {
	g := d.gather()
	defer g.release()
	g.patterns = seen.Marks{}
	g.search(text, 0, len(text), g.takePattern)
	return g.patterns.Release()
}

// find takes the match that ends first, and then looks around it, as a longer one may start sooner.
func (d *deriver) find(text []byte) (Match, bool) {
	g := d.gather()
	defer g.release()
	d.byEnd(text, g.takeFirst)
	if g.count == 0 {
		return Match{}, false
	}
	if d.patterns == 1 {
		return g.best, true
	}

	lo, hi := g.widen(text, max(0, g.best.End-d.longest), min(len(text), g.best.Start+d.longest))
	g.best = g.best.shifted(-lo)
	g.search(text, lo, hi, g.takeLeftmost)
	return g.best.shifted(lo), true
}

// eachDisjoint only counts if yield is nil.
func (d *deriver) eachDisjoint(text []byte, yield func(Match) bool) int {
	g := d.gather()
	defer g.release()
	g.disjoint.begin(d.longest, len(text), yield)
	d.byEnd(text, g.takeDisjoint)
	return g.disjoint.finish()
}

// sortedByEnd is for leftmost matches, and may leave out those that lose to another with the same start.
func (d *deriver) sortedByEnd(text []byte, yield func(Match) bool) {
	d.inStretches(text, true, yield)
}

func sortByEnd(matches []Match) {
	byEnd := func(a, b Match) int { return a.End - b.End }
	if !slices.IsSortedFunc(matches, byEnd) {
		slices.SortFunc(matches, byEnd)
	}
}

// orderEachPattern does all that Matcher.All needs, which in a library's usual orders is nothing.
func orderEachPattern(matches []Match) {
	byStart := func(a, b Match) int { return a.Start - b.Start }
	byPattern := func(a, b Match) int { return cmp.Or(a.Pattern-b.Pattern, a.Start-b.Start) }
	if !slices.IsSortedFunc(matches, byStart) && !slices.IsSortedFunc(matches, byPattern) {
		sortByEnd(matches)
	}
}

// inStretches orders the matches that end in one stretch of the text at a time, which ends a search early and
// bounds its memory. A stretch is several times the longest pattern, so little is read twice.
func (d *deriver) inStretches(text []byte, isForLeftmost bool, yield func(Match) bool) {
	g := d.gather()
	defer g.release()
	take, order := g.takeAll, orderEachPattern
	if isForLeftmost {
		take, order = g.takeContender, sortByEnd
	}
	size, largest := max(256, 4*d.longest), max(16<<10, 16*d.longest)
	for from := 0; from < len(text); from, size = from+size, min(2*size, largest) {
		lo, hi := g.widen(text, max(0, from-d.longest+1), min(len(text), from+size))
		g.batch = g.batch[:0]
		if isForLeftmost && len(g.placeOf) <= hi-lo {
			g.placeOf = make([]int32, hi-lo+1)
		}
		g.search(text, lo, hi, take)
		order(g.batch)
		for _, match := range g.batch {
			if lo+match.End > from && match.End <= g.hi && !yield(match.shifted(lo)) {
				return
			}
		}
	}
}

func (m Match) shifted(by int) Match {
	return Match{Pattern: m.Pattern, Start: m.Start + by, End: m.End + by}
}
