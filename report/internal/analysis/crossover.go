package analysis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

// A Crossover is a sweep along which the fastest contestant changes.
type Crossover struct {
	Axis Axis
	// AmongOthers says that adaptive wins throughout, and the change is in second place.
	AmongOthers bool
	leads       []lead
}

// A lead is a stretch of a sweep with one winner.
type lead struct {
	first, last *results.Cell
	start       int // among the sweep's cases
}

func (c Crossover) isOwn() bool { return c.leads[0].first.Kind() == results.Own }

// findCrossovers puts those on the user's own text first.
func findCrossovers(set *results.Set) []Crossover {
	var own, others []Crossover
	searches := results.Filter(set.Cells, func(c *results.Cell) bool { return !c.IsCompile() && set.IsRankable(c) })
	for _, axis := range []Axis{"k", "m", "n"} {
		for _, sweep := range axis.Sweeps(searches) {
			c := Crossover{Axis: axis, leads: leadsOf(set, sweep)}
			if len(c.leads) == 1 && c.isOwn() && c.leads[0].first.Algorithm == ours {
				c.AmongOthers = true
				c.leads = leadsOf(set, results.Filter(sweep, func(c *results.Cell) bool { return c.Algorithm != ours }))
			}
			if len(c.leads) > 1 && c.isOwn() {
				own = append(own, c)
			} else if len(c.leads) > 1 {
				others = append(others, c)
			}
		}
	}
	return append(own, others...)
}

// leadsOf keeps a winner for as long as it ties with the fastest. A stretch in which
// the next winner tied throughout goes to that one, as nobody was shown to beat it there.
func leadsOf(set *results.Set, sweep []*results.Cell) (leads []lead) {
	cases := results.GroupBy(sweep, results.ByCase)
	for i, rivals := range cases {
		if len(leads) > 0 {
			current := &leads[len(leads)-1]
			if isUnbeaten(set, current.last.Algorithm, cases[i:i+1]) {
				current.last = cellOf(rivals, current.last.Algorithm)
				continue
			}
		}
		best, start := set.Fastest(rivals), i
		for len(leads) > 0 && isUnbeaten(set, best.Algorithm, cases[leads[len(leads)-1].start:start]) {
			start = leads[len(leads)-1].start
			leads = leads[:len(leads)-1]
		}
		leads = append(leads, lead{first: cellOf(cases[start], best.Algorithm), last: best, start: start})
	}
	return leads
}

// isUnbeaten reports whether an algorithm is the fastest, or ties with it, in each of the cases.
func isUnbeaten(set *results.Set, algorithm string, cases [][]*results.Cell) bool {
	for _, rivals := range cases {
		own := cellOf(rivals, algorithm)
		if own == nil || set.CellRatio(set.Fastest(rivals), own).Differs() {
			return false
		}
	}
	return true
}

func cellOf(rivals []*results.Cell, algorithm string) *results.Cell {
	if at := slices.IndexFunc(rivals, func(c *results.Cell) bool { return c.Algorithm == algorithm }); at >= 0 {
		return rivals[at]
	}
	return nil
}

// String says who leads where.
func (c Crossover) String() string {
	var stretches []string
	for i, l := range c.leads {
		if i == 0 {
			stretches = append(stretches, fmt.Sprintf("%s is fastest up to %s", Called(l.last.Algorithm), c.Axis.Describe(l.last)))
		} else {
			stretches = append(stretches, fmt.Sprintf("%s from %s", Called(l.first.Algorithm), c.Axis.Describe(l.first)))
		}
	}
	where := units.Name(c.leads[0].first.Corpus)
	if c.AmongOthers {
		where += " and leaving " + Called(ours) + " aside"
	}
	return fmt.Sprintf("On %s, %s.", where, strings.Join(stretches, ", and "))
}

// Case describes the sweep's first case, which tells sweeps of one corpus apart.
func (c Crossover) Case() string {
	return c.leads[0].first.Op + ", " + results.DescribeWorkload(c.leads[0].first.CaseID)
}

func crossoverLines(all []Crossover) []Line {
	const mostOwn = 2
	var sentences []string
	for i, c := range all {
		if i > 0 && (!c.isOwn() || i == mostOwn) {
			sentences = append(sentences, fmt.Sprintf("The report has %d more.", len(all)-i))
			break
		}
		sentences = append(sentences, c.String())
	}
	return statement("Winner changes", sentences...)
}
