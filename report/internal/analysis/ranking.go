// Package analysis draws conclusions from results: rankings, growth and the verdict.
package analysis

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// A Ranking answers a Question for one operation.
type Ranking struct {
	Question
	Op      string
	Cases   int
	Entries []Entry // the ranked ones first, best first
	// Baseline is what the ratios are against: the one asked for if it has a score, else the best.
	Baseline string
	// Reading is the GB/s of just reading the cases' texts, or 0.
	Reading float64

	set *results.Set
}

// An Entry is an algorithm's place in a Ranking.
type Entry struct {
	Algorithm string
	// Rank is shared by ties. It is 0 for an algorithm that Why keeps out.
	Rank int
	Why  string
	// Score is GB/s, or for compile, builds per nanosecond. It is 0 if unknown.
	Score float64
	// AtMost says that some case has no timing, and may be slower than Score.
	AtMost bool
	// Ratio is its speed over the baseline's. The Value is 0 if that is unknown.
	Ratio   results.Ratio
	Slowest *results.Cell

	speeds results.Logs
}

func (e Entry) hasScore() bool { return e.Score > 0 && !e.AtMost }

// Compare returns how many times as fast a is as b. Both need a score.
func (r Ranking) Compare(a, b Entry) results.Ratio { return r.set.Ratio(a.speeds, b.speeds) }

// FormatScore writes an Entry's Score with its unit.
func (r Ranking) FormatScore(score float64) string {
	if r.Op == results.Compile {
		return units.Time(1 / score)
	}
	return units.Speed(score)
}

// Rankings returns each question's rankings, the operation with most cases first.
func Rankings(set *results.Set, baseline string) []Ranking {
	wrong := map[string]bool{}
	for _, c := range set.Cells {
		wrong[c.Algorithm] = wrong[c.Algorithm] || c.Status == benchfile.Wrong
	}
	var all []Ranking
	for _, q := range questions {
		first := len(all)
		for _, cells := range results.GroupBy(results.Filter(set.Cells, q.about), results.ByOp) {
			if cases := comparableCases(set, q, cells); len(cases) > 0 {
				r := rank(set, q, cases, wrong)
				r.setBaseline(baseline)
				all = append(all, r)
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
		noText := func(c *results.Cell) bool { return c.OK() && !c.IsCompile() && c.Bytes == 0 }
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

func rank(set *results.Set, q Question, cases [][]*results.Cell, wrong map[string]bool) Ranking {
	r := Ranking{Question: q, Op: cases[0][0].Op, Cases: len(cases), Reading: readingSpeed(set, cases), set: set}
	all := slices.Concat(cases...)
	blocks := results.Blocks(results.Filter(all, (*results.Cell).OK)...)
	var unranked []Entry
	for _, cells := range results.GroupBy(all, results.ByAlgorithm) {
		if !slices.ContainsFunc(cells, func(c *results.Cell) bool { return c.Status != benchfile.Unsupported }) {
			continue
		}
		e := Entry{Algorithm: cells[0].Algorithm, Why: whyUnranked(cells, len(cases), wrong[cells[0].Algorithm])}
		if !wrong[e.Algorithm] {
			e.score(q, results.Filter(cells, (*results.Cell).OK), len(cases), blocks)
		}
		if e.Why == "" {
			r.Entries = append(r.Entries, e)
		} else {
			unranked = append(unranked, e)
		}
	}
	bestFirst := func(a, b Entry) int { return cmp.Compare(b.Score, a.Score) }
	slices.SortStableFunc(r.Entries, bestFirst)
	slices.SortStableFunc(unranked, bestFirst)
	assignRanks(set, r.Entries)
	r.Entries = append(r.Entries, unranked...)
	return r
}

func (e *Entry) score(q Question, timed []*results.Cell, cases, blocks int) {
	if len(timed) == 0 || len(timed) < cases && !q.Worst { // a mean of the easy cases would flatter
		return
	}
	speed := func(c *results.Cell) float64 { return results.MeanLogSpeeds([]*results.Cell{c}, blocks).Value() }
	e.Slowest = slices.MinFunc(timed, func(a, b *results.Cell) int { return cmp.Compare(speed(a), speed(b)) })
	e.AtMost = len(timed) < cases
	if q.Worst {
		timed = []*results.Cell{e.Slowest}
	}
	e.speeds = results.MeanLogSpeeds(timed, blocks)
	e.Score = e.speeds.Value()
}

func (r *Ranking) setBaseline(wanted string) {
	r.Baseline = wanted
	at := slices.IndexFunc(r.Entries, func(e Entry) bool { return e.Algorithm == wanted && e.hasScore() })
	if at < 0 {
		at = slices.IndexFunc(r.Entries, Entry.hasScore)
	}
	if at < 0 {
		return
	}
	r.Baseline = r.Entries[at].Algorithm
	for i, e := range r.Entries {
		if e.hasScore() {
			r.Entries[i].Ratio = r.Compare(e, r.Entries[at])
		}
	}
	r.Entries[at].Ratio = results.Ratio{Value: 1, Lo: 1, Hi: 1}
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
