// Package analysis draws conclusions from results: rankings, growth and the verdict.
package analysis

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/trait"
	"github.com/needlebench/needlebench/report/internal/results"
)

// A Ranking answers a Question for one operation.
type Ranking struct {
	Question
	Op string
	// Main says that the verdict gives it. It is the question's operation with most cases.
	Main    bool
	Cases   int
	Entries []Entry // the ranked ones first, best first
	// Baseline is what the ratios are against. No timing has a say in who that is.
	Baseline string
	// Reading is the GB/s of just reading the cases' texts, or 0.
	Reading float64

	set   *results.Set
	cases [][]*results.Cell
}

// rankAll returns each question's rankings, the operation with most cases first.
func rankAll(set *results.Set, baseline string) []Ranking {
	var all []Ranking
	for _, q := range questionsFor(set) {
		var own []Ranking
		for _, cells := range results.GroupBy(results.Filter(set.Cells, q.about), results.ByOp) {
			cases := comparableCases(set, q, cells)
			if len(cases) > 0 {
				own = append(own, rank(set, q, cases, baseline))
			}
		}
		slices.SortStableFunc(own, func(a, b Ranking) int { return b.Cases - a.Cases })
		for i, r := range own {
			isAskedFor := q.topic == ownTitle // a user's own operations all are
			own[i].Main = q.Job != "" && (i == 0 || isAskedFor) && (r.Op != operation.Compile || len(all) == 0)
			if isAskedFor {
				own[i].Job = cmp.Or(operation.Named(r.Op).Job, r.Op)
			}
		}
		all = append(all, own...)
	}
	return all
}

// comparableCases leaves out a case that an interruption cut short, one with no
// text, and, from a worst case, early matches, which measure the cost of a call.
func comparableCases(set *results.Set, q Question, cells []*results.Cell) [][]*results.Cell {
	// A variant is not in every case, so it shows nothing about an interruption.
	contestants := func(cells []*results.Cell) int {
		isGeneral := func(name string) bool { return set.Algorithm(name).Scope == trait.Scope{} }
		return len(results.Filter(results.Distinct(cells, results.ByAlgorithm), isGeneral))
	}
	all := slices.DeleteFunc(results.GroupBy(cells, results.ByCase), func(rivals []*results.Cell) bool {
		noText := func(c *results.Cell) bool { return c.OK() && !c.IsCompile() && c.Bytes == 0 }
		return set.Partial && contestants(rivals) < contestants(cells) || slices.ContainsFunc(rivals, noText)
	})
	late := slices.DeleteFunc(slices.Clone(all), func(rivals []*results.Cell) bool {
		return slices.ContainsFunc(rivals, (*results.Cell).EarlyMatch)
	})
	if q.Worst && len(late) > 0 {
		return late
	}
	return all
}

func rank(set *results.Set, q Question, cases [][]*results.Cell, baseline string) Ranking {
	r := Ranking{
		Question: q, Op: cases[0][0].Op, Cases: len(cases), Reading: readingSpeed(set, cases), set: set, cases: cases,
	}
	offered := results.Filter(slices.Concat(cases...), func(c *results.Cell) bool { return c.Status != benchfile.Unsupported })
	for _, algorithm := range results.Distinct(offered, results.ByAlgorithm) {
		e := newEntry(set, algorithm, cases)
		switch {
		case e.Estimated:
			e.Score = r.estimate(algorithm, cases)
		case e.Slowest != nil && q.Worst:
			e.Score = meanSpeed(e.Slowest)
		case e.Slowest != nil:
			e.Score = meanSpeed(e.cells()...)
		}
		r.Entries = append(r.Entries, e)
	}
	r.Baseline = r.chooseBaseline(baseline)
	r.compareWithBaseline()
	r.putInOrder()
	return r
}

// manyPatterns are so many that a loop of strings.Index is no yardstick.
const manyPatterns = 50

// chooseBaseline takes the one that was asked for, or "". Failing that, it goes by who took part.
func (r Ranking) chooseBaseline(asked string) string {
	wanted := []string{asked, standard, automaton}
	if slices.ContainsFunc(r.cases, func(rivals []*results.Cell) bool { return rivals[0].K >= manyPatterns }) {
		wanted = []string{asked, automaton, standard}
	}
	for _, a := range r.set.Algorithms {
		wanted = append(wanted, a.Name)
	}
	for _, name := range wanted {
		if name != "" && r.Entry(name).Algorithm == name && !r.set.GaveWrongAnswer(name) {
			return name
		}
	}
	return cmp.Or(asked, standard)
}

// compareWithBaseline gives each entry that was measured its ratio.
func (r *Ranking) compareWithBaseline() {
	baseline := r.Entry(r.Baseline)
	for i, e := range r.Entries {
		switch {
		case e.Slowest == nil || e.Estimated:
		case e.Algorithm == baseline.Algorithm:
			r.Entries[i].Ratio = results.Ratio{Value: 1, Lo: 1, Hi: 1}
		case baseline.Estimated:
			r.Entries[i].Ratio.Value, r.Entries[i].RatioEstimated = r.estimateRatio(e, baseline), true
		default:
			r.Entries[i].Ratio = r.Compare(e, baseline)
		}
	}
}

func readingSpeed(set *results.Set, cases [][]*results.Cell) float64 {
	var speeds []float64
	for _, rivals := range cases {
		speed := set.ReadingSpeed(rivals[0])
		if speed == 0 {
			return 0
		}
		speeds = append(speeds, speed)
	}
	return stat.GeometricMean(speeds, nil)
}
