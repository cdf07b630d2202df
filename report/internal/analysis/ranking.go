// Package analysis draws conclusions from results: rankings, growth and the verdict.
package analysis

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// A Ranking answers a Question for one operation.
type Ranking struct {
	Question
	Op string
	// Main says that the verdict gives it. It is the question's operation with most cases.
	Main bool
	// Cases is how many it rests on: all, or where fewer than two finished all, those that the ranked share.
	Cases, AllCases int
	Entries         []Entry // the ranked ones first, best first
	// Baseline is what the ratios are against: the one asked for if it is ranked,
	// else aho-corasick, else the best.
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
	// Estimated says that Score rests on an estimate.
	Estimated bool
	// Ratio is its speed over the baseline's. The Value is 0 if that is unknown.
	Ratio   results.Ratio
	Slowest *results.Cell

	speeds results.Logs
}

func (e Entry) hasScore() bool { return e.Score > 0 && !e.AtMost && !e.Estimated }

// Compare returns how many times as fast a is as b. Both need a score.
func (r Ranking) Compare(a, b Entry) results.Ratio { return r.set.Ratio(a.speeds, b.speeds) }

// FormatScore writes an Entry's Score with its unit.
func (r Ranking) FormatScore(score float64) string {
	if r.Op == operation.Compile {
		return units.Time(1 / score)
	}
	return units.Speed(score)
}

// rankAll returns each question's rankings, the operation with most cases first.
func rankAll(set *results.Set, baseline string) []Ranking {
	var all []Ranking
	for _, q := range questionsFor(set) {
		var own []Ranking
		for _, cells := range results.GroupBy(results.Filter(set.Cells, q.about), results.ByOp) {
			cases := comparableCases(set, q, cells)
			if len(cases) == 0 {
				continue
			}
			r := rank(set, q, cases)
			if shared := fewerCases(set, r, cases); len(shared) > 0 {
				r = rank(set, q, shared)
			}
			r.AllCases = len(cases)
			r.setBaseline(baseline)
			own = append(own, r)
		}
		slices.SortStableFunc(own, func(a, b Ranking) int { return b.AllCases - a.AllCases })
		if len(own) > 0 {
			own[0].Main = q.label != "" && (own[0].Op != operation.Compile || len(all) == 0)
		}
		all = append(all, own...)
	}
	return all
}

// fewerCases returns those to rank on where a ranking on all of them is no contest, or else nil.
func fewerCases(set *results.Set, onAll Ranking, cases [][]*results.Cell) [][]*results.Cell {
	switch len(onAll.ranked()) {
	case 0:
		return sharedCases(set, cases, noLimit)
	case 1:
		return sharedCases(set, cases, 2)
	}
	return nil
}

// sharedCases returns those in which up to so many contestants all have a timing.
// Whoever has fewest counts last, and only if some case would be left.
func sharedCases(set *results.Set, cases [][]*results.Cell, most int) [][]*results.Cell {
	contestants := results.GroupBy(results.Filter(slices.Concat(cases...), set.IsRankable), results.ByAlgorithm)
	if len(contestants) == 0 {
		return nil
	}
	slices.SortStableFunc(contestants, func(a, b []*results.Cell) int { return len(b) - len(a) })
	for _, own := range contestants[:min(most, len(contestants))] {
		fewer := slices.DeleteFunc(slices.Clone(cases), func(rivals []*results.Cell) bool {
			return !slices.Contains(own, cellOf(rivals, own[0].Algorithm))
		})
		if len(fewer) > 0 {
			cases = fewer
		}
	}
	return cases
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

func rank(set *results.Set, q Question, cases [][]*results.Cell) Ranking {
	r := Ranking{Question: q, Op: cases[0][0].Op, Cases: len(cases), Reading: readingSpeed(set, cases), set: set}
	all := slices.Concat(cases...)
	blocks := results.Blocks(results.Filter(all, (*results.Cell).OK)...)
	var unranked []Entry
	for _, cells := range results.GroupBy(all, results.ByAlgorithm) {
		if !slices.ContainsFunc(cells, func(c *results.Cell) bool { return c.Status != benchfile.Unsupported }) {
			continue
		}
		wrong := set.GaveWrongAnswer(cells[0].Algorithm)
		e := Entry{Algorithm: cells[0].Algorithm, Why: whyUnranked(cells, len(cases), wrong)}
		if !wrong && slices.ContainsFunc(cells, (*results.Cell).IsEstimated) {
			e.estimate(q, cells, len(cases))
		} else if !wrong {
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

func (e *Entry) estimate(q Question, cells []*results.Cell, cases int) {
	var speeds []float64
	for _, c := range cells {
		if c.IsEstimated() {
			speeds = append(speeds, c.EstimatedSpeed())
		} else if c.OK() {
			speeds = append(speeds, c.Speed())
		}
	}
	e.Estimated, e.AtMost = true, len(speeds) < cases
	if q.Worst {
		e.Score = slices.Min(speeds)
	} else if !e.AtMost {
		e.Score = stat.GeometricMean(speeds, nil)
	}
}

func (r *Ranking) setBaseline(wanted string) {
	r.Baseline = wanted
	find := func(name string) int {
		return slices.IndexFunc(r.Entries, func(e Entry) bool { return e.Algorithm == name && e.hasScore() })
	}
	at := find(wanted)
	if at < 0 {
		at = find(automaton)
	}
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
	for _, same := range results.GroupBy(cells, (*results.Cell).Outcome) {
		if !same[0].OK() {
			reasons = append(reasons, same[0].Outcome()+" on "+units.Plural(len(same), "case"))
		}
	}
	if len(cells) < cases {
		reasons = append(reasons, "not measured on "+units.Plural(cases-len(cells), "case"))
	}
	return units.List(reasons, len(reasons))
}
