// Package analysis draws conclusions from results: rankings, growth and the verdict.
package analysis

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// A Question picks the cases on which algorithms are ranked.
type Question struct {
	Title string
	Worst bool // rank by the slowest case, and not by the geometric mean
	about func(*results.Cell) bool
}

func searches(kind string, many bool) func(*results.Cell) bool {
	return func(c *results.Cell) bool {
		return c.Op != "compile" && cmp.Or(c.Case.Kind, "adversarial") == kind && (c.K > 1) == many
	}
}

func either(a, b func(*results.Cell) bool) func(*results.Cell) bool {
	return func(c *results.Cell) bool { return a(c) || b(c) }
}

const ownTitle = "Fastest on your text"

var questions = []Question{
	{ownTitle, false, either(searches("own", false), searches("own", true))},
	{"Fastest on real text", false, searches("real", false)},
	{"Safest (best worst case)", true, searches("adversarial", false)},
	{"Many patterns, real text", false, searches("real", true)},
	{"Many patterns, worst case", true, searches("adversarial", true)},
	{"Short haystacks", false, either(searches("short", false), searches("short", true))},
	{"Quickest to compile", false, func(c *results.Cell) bool { return c.Op == "compile" }},
}

// A Ranking answers a Question for one operation.
type Ranking struct {
	Question
	Op      string
	Cases   int
	Entries []Entry // the ranked ones first, best first
}

// An Entry is an algorithm's place in a Ranking.
type Entry struct {
	Algorithm string
	// Rank is shared by ties. It is 0 for an algorithm that Why keeps out.
	Rank int
	Why  string
	// Score is GB/s, or for compile, builds per nanosecond. It is 0 if unknown.
	Score   float64
	Slowest *results.Cell

	rounds []float64 // the score that each round of samples gives
}

// FormatScore writes an Entry's Score with its unit.
func (r Ranking) FormatScore(score float64) string {
	if r.Op == "compile" {
		return units.Time(1 / score)
	}
	return units.Speed(score)
}

// Rankings returns each question's rankings, the operation with most cases first.
func Rankings(set *results.Set) []Ranking {
	wrong := map[string]bool{}
	for _, c := range set.Cells {
		wrong[c.Algorithm] = wrong[c.Algorithm] || c.Status == benchfile.Wrong
	}
	var all []Ranking
	for _, q := range questions {
		first := len(all)
		for _, cells := range results.GroupBy(results.Filter(set.Cells, q.about), results.ByOp) {
			if cases := comparableCases(set, q, cells); len(cases) > 0 {
				all = append(all, rank(q, cases, wrong, set.Noise()))
			}
		}
		slices.SortStableFunc(all[first:], func(a, b Ranking) int { return b.Cases - a.Cases })
	}
	return all
}

// comparableCases leaves out a case that an interruption cut short, one with no
// text, and, from a worst case, early matches, which measure the cost of a call.
func comparableCases(set *results.Set, q Question, cells []*results.Cell) [][]*results.Cell {
	contestants := len(results.GroupBy(cells, results.ByAlgorithm))
	all := slices.DeleteFunc(results.GroupBy(cells, results.ByCase), func(rivals []*results.Cell) bool {
		noText := func(c *results.Cell) bool { return c.OK() && c.Op != "compile" && c.Bytes == 0 }
		return set.Partial && len(rivals) < contestants || slices.ContainsFunc(rivals, noText)
	})
	late := slices.DeleteFunc(slices.Clone(all), func(rivals []*results.Cell) bool {
		return slices.ContainsFunc(rivals, (*results.Cell).EarlyMatch)
	})
	if q.Worst && len(late) > 0 {
		return late
	}
	return all
}

func rank(q Question, cases [][]*results.Cell, wrong map[string]bool, noise float64) Ranking {
	r := Ranking{Question: q, Op: cases[0][0].Op, Cases: len(cases)}
	for _, cells := range results.GroupBy(slices.Concat(cases...), results.ByAlgorithm) {
		if slices.ContainsFunc(cells, func(c *results.Cell) bool { return c.Status != benchfile.Unsupported }) {
			r.Entries = append(r.Entries, score(q, cells, len(cases), wrong[cells[0].Algorithm]))
		}
	}
	slices.SortStableFunc(r.Entries, func(a, b Entry) int {
		return cmp.Or(min(len(a.Why), 1)-min(len(b.Why), 1), cmp.Compare(b.Score, a.Score))
	})
	leader := 0
	for i := range r.Entries {
		if e := &r.Entries[i]; e.Why == "" {
			if !Tied(r.Entries[leader].Score/e.Score, r.Entries[leader].rounds, e.rounds, noise) {
				leader = i
			}
			e.Rank = leader + 1
		}
	}
	return r
}

// Tied reports whether two results, a ratio apart, differ by no more than noise.
func Tied(ratio float64, a, b []float64, noise float64) bool {
	if math.Abs(math.Log(ratio)) <= math.Log1p(noise) {
		return true
	}
	if min(len(a), len(b)) < 4 { // too few for any test to reject, so ask for a wide gap
		return max(ratio, 1/ratio) < 1.5
	}
	return results.PValue(a, b) >= 0.05
}

func score(q Question, cells []*results.Cell, cases int, wrong bool) Entry {
	e := Entry{Algorithm: cells[0].Algorithm, Why: whyUnranked(cells, cases, wrong)}
	timed := results.Filter(cells, (*results.Cell).OK)
	if wrong || len(timed) == 0 || len(timed) < cases && !q.Worst { // a mean of the easy cases would flatter
		return e
	}
	rates := func(ns func(*results.Cell) float64) []float64 {
		all := make([]float64, len(timed))
		for i, c := range timed {
			all[i] = cmp.Or(c.Bytes, 1) / ns(c)
		}
		return all
	}
	combine := func(rates []float64) float64 { return stat.GeometricMean(rates, nil) }
	if q.Worst {
		combine = floats.Min
	}
	medians := rates(func(c *results.Cell) float64 { return c.Time.Center })
	e.Score, e.Slowest = combine(medians), timed[floats.MinIdx(medians)]
	for round := range len(slices.MinFunc(timed, func(a, b *results.Cell) int { return len(a.Ns) - len(b.Ns) }).Ns) {
		e.rounds = append(e.rounds, combine(rates(func(c *results.Cell) float64 { return c.Ns[round] })))
	}
	return e
}

func whyUnranked(cells []*results.Cell, cases int, wrong bool) string {
	if wrong {
		return "gave a wrong answer in this run"
	}
	var reasons []string
	if cells[0].Adapted {
		reasons = append(reasons, "our adapter does the locating")
	}
	for _, same := range results.GroupBy(cells, func(c *results.Cell) benchfile.Status { return c.Status }) {
		if !same[0].OK() {
			reasons = append(reasons, string(same[0].Status)+" on "+units.Plural(len(same), "case"))
		}
	}
	if len(cells) < cases {
		reasons = append(reasons, "not measured on "+units.Plural(cases-len(cells), "case"))
	}
	return units.List(reasons, len(reasons))
}
