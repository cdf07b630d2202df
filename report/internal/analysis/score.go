package analysis

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

// An Entry is an algorithm's place in a Ranking.
type Entry struct {
	Algorithm string
	// Rank is shared by ties. It is 0 for an algorithm that Why keeps out.
	Rank int
	// Why says in which cases it has no timing, or else why it is not ranked.
	Why string
	// Score is GB/s, or for compile, builds per nanosecond. It is 0 if unknown. It is that of the cases which it finished.
	Score float64
	// Estimated says that Score rests on an estimate.
	Estimated bool
	// Ratio is its speed over the baseline's, on the cases that both have. The Value is 0
	// if that is unknown. RatioEstimated says that the baseline was, and there is then no interval.
	Ratio          results.Ratio
	RatioEstimated bool
	Slowest        *results.Cell

	// timed has its cells with a timing, by the number of their case.
	timed    map[int]*results.Cell
	mayRank  bool
	collapse bool // a search of its timed out, crashed or ran out of memory
}

func newEntry(set *results.Set, algorithm string, cases [][]*results.Cell) Entry {
	e := Entry{Algorithm: algorithm, timed: map[int]*results.Cell{}}
	if set.GaveWrongAnswer(algorithm) {
		e.Why = "gave a wrong answer"
		return e
	}

	var own []*results.Cell
	for i, rivals := range cases {
		c := cellOf(rivals, algorithm)
		if c == nil {
			continue
		}
		own = append(own, c)
		if c.OK() {
			e.timed[i] = c
		}
		e.Estimated = e.Estimated || c.IsEstimated()
		searchTimedOut := c.Status == benchfile.Timeout && !c.TimedOutCompiling()
		e.collapse = e.collapse || searchTimedOut || c.Status == benchfile.Crashed || c.Status == benchfile.OutOfMemory
	}
	if timed := results.Filter(own, (*results.Cell).OK); len(timed) > 0 {
		e.Slowest = slices.MinFunc(timed, func(a, b *results.Cell) int { return cmp.Compare(meanSpeed(a), meanSpeed(b)) })
	}
	e.Why = whatIsLacking(own, len(cases))
	e.mayRank = !e.Estimated && !own[0].Adapted && 2*len(e.timed) >= len(cases)
	return e
}

// meanSpeed takes a compile's median, as every other figure for it does. One slow compile would move a mean far.
func meanSpeed(cells ...*results.Cell) float64 {
	if cells[0].IsCompile() {
		var medians []float64
		for _, c := range cells {
			medians = append(medians, c.Time.Center)
		}
		return 1 / stat.GeometricMean(medians, nil)
	}
	return results.MeanLogSpeeds(cells, results.Blocks(cells...)).Value()
}

func whatIsLacking(cells []*results.Cell, cases int) string {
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
	return strings.Join(reasons, ", ")
}

// Mark is that of its figure.
func (e Entry) Mark() string { return results.MarkOf(e.cells()...) }

func (e Entry) cells() (cells []*results.Cell) {
	for _, i := range slices.Sorted(maps.Keys(e.timed)) {
		cells = append(cells, e.timed[i])
	}
	return cells
}

// roughSpeed is a cell's timing or its estimate, or 0.
func roughSpeed(c *results.Cell) float64 {
	switch {
	case c == nil:
		return 0
	case c.IsEstimated():
		return c.EstimatedSpeed()
	case c.OK():
		return meanSpeed(c)
	}
	return 0
}

func (r Ranking) summarize(speeds []float64) float64 {
	if r.Worst {
		return slices.Min(speeds)
	}
	return stat.GeometricMean(speeds, nil)
}

// estimate returns a Score from timings and estimates alike, or 0 if a mean would lack some cases.
func (r Ranking) estimate(algorithm string, cases [][]*results.Cell) float64 {
	var speeds []float64
	for _, rivals := range cases {
		if speed := roughSpeed(cellOf(rivals, algorithm)); speed > 0 {
			speeds = append(speeds, speed)
		}
	}
	if speeds == nil || !r.Worst && len(speeds) < len(cases) {
		return 0
	}
	return r.summarize(speeds)
}

// estimateRatio is Compare's Value, from timings and estimates alike.
func (r Ranking) estimateRatio(a, b Entry) float64 {
	var own, other []float64
	for _, rivals := range r.cases {
		if x, y := roughSpeed(cellOf(rivals, a.Algorithm)), roughSpeed(cellOf(rivals, b.Algorithm)); x > 0 && y > 0 {
			own, other = append(own, x), append(other, y)
		}
	}
	if own == nil {
		return 0
	}
	return r.summarize(own) / r.summarize(other)
}

// Compare returns how many times as fast a is as b on the cases that both
// finished: on their mean, or on the slowest for each. The Value is 0 if there are none.
func (r Ranking) Compare(a, b Entry) results.Ratio {
	var own, other []*results.Cell
	for _, i := range slices.Sorted(maps.Keys(a.timed)) {
		if b.timed[i] != nil {
			own, other = append(own, a.timed[i]), append(other, b.timed[i])
		}
	}
	switch {
	case own == nil:
		return results.Ratio{}
	case r.Worst:
		return r.set.WorstRatio(own, other)
	}
	ratio := r.set.SpeedRatio(own, other)
	if r.Op == operation.Compile {
		ratio.Value = meanSpeed(own...) / meanSpeed(other...)
		ratio.Lo, ratio.Hi = min(ratio.Lo, ratio.Value), max(ratio.Hi, ratio.Value)
	}
	return ratio
}
