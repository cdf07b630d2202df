package gate

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

const (
	// alpha is the chance that noise alone passes for a change in any cell, and
	// again in any algorithm. Half of those are slowdowns, and so false alarms.
	alpha      = 0.05
	minSamples = 4
	// An algorithm with fewer cells is judged on those alone.
	minCells, minCellsWithBlocks = 6, 2
	// minVariance keeps identical samples from dividing by zero.
	minVariance = 1e-18
)

func judgeCells(changes []*Change, drift float64, twinRatios []float64, paired bool, threshold float64) {
	var testable []*Change
	for _, c := range changes {
		corrected := make([]float64, len(c.New.Ns))
		for i, ns := range c.New.Ns {
			corrected[i] = ns / drift
		}
		c.Ratio, c.P, c.Outcome = c.New.Time.Center/drift/c.Old.Time.Center, results.PValue(c.Old.Ns, corrected), TooFew
		c.Lo, c.Hi = c.Ratio, c.Ratio
		if min(len(c.Old.Ns), len(c.New.Ns)) >= minSamples {
			c.Outcome = Unchanged
			testable = append(testable, c)
		}
	}
	between := betweenRuns(twinRatios)
	for _, c := range testable {
		otherVariance := square(between) + square(localDrift(c, drift))
		var noise distuv.StudentsT
		if blocks := sharedBlocks(c); paired && blocks > 0 {
			noise = c.pairedNoise(blocks, drift, otherVariance)
		} else {
			noise = c.unpairedNoise(otherVariance)
		}
		c.chance = 2 * noise.Survival(math.Abs(math.Log(c.Ratio)))
		margin := math.Exp(noise.Quantile(0.975))
		c.Lo, c.Hi = c.Ratio/margin, c.Ratio*margin
	}
	// Holm's correction: the bar is highest for the first cell, and eases by one for each that clears it.
	slices.SortStableFunc(testable, func(a, b *Change) int { return cmp.Compare(a.chance, b.chance) })
	for i, c := range testable {
		if c.chance*float64(len(testable)-i) > alpha {
			break
		}
		if c.P < 0.05 {
			c.Outcome = direction(c.Ratio, threshold)
		}
	}
}

func (c *Change) unpairedNoise(otherVariance float64) distuv.StudentsT {
	variance := medianVariance(c.Old.Ns) + medianVariance(c.New.Ns) + otherVariance
	return distuv.StudentsT{Sigma: math.Sqrt(max(variance, minVariance)), Nu: float64(len(c.Old.Ns) + len(c.New.Ns) - 2)}
}

func square(x float64) float64 { return x * x }

func direction(ratio, threshold float64) Outcome {
	switch {
	case ratio > 1+threshold:
		return Regression
	case ratio > 1:
		return Slower
	}
	return Faster
}

// medianVariance estimates the variance of the log of the samples' median. The
// slowest sample is pulled in first, as one interruption should not hide a change.
func medianVariance(ns []float64) float64 {
	logs := slices.Sorted(slices.Values(ns))
	for i := range logs {
		logs[i] = math.Log(logs[i])
	}
	logs[len(logs)-1] = logs[len(logs)-2]
	return math.Pi / 2 * stat.Variance(logs, nil) / float64(len(logs))
}

// betweenRuns returns the spread between two processes that run the same code,
// which the samples of one process do not show.
func betweenRuns(twinRatios []float64) float64 {
	if len(twinRatios) == 0 {
		return 0
	}
	return math.Sqrt(stat.MomentAbout(2, twinRatios, 0, nil))
}

// localDrift returns how far the control, timed beside this cell, strayed from the run's drift.
func localDrift(c *Change, drift float64) float64 {
	if len(c.Old.Control) == 0 || len(c.New.Control) == 0 {
		return 0
	}
	return math.Log(results.Median(c.New.Control) / results.Median(c.Old.Control) / drift)
}

// judgeAlgorithms catches a slowdown that is too small to prove in one cell but shows in all.
func judgeAlgorithms(changes []*Change, drift float64, paired bool, threshold float64) (judged []Change) {
	testable := results.Filter(changes, func(c *Change) bool { return c.Old.Ours && c.Outcome != TooFew })
	byBlocks := func(cells []*Change) bool { return paired && sharedBlocks(cells...) > 0 }
	groups := results.Filter(results.GroupBy(testable, func(c *Change) string { return c.Old.Algorithm }), func(cells []*Change) bool {
		return len(cells) >= minCells || byBlocks(cells) && len(cells) >= minCellsWithBlocks
	})
	each := alpha / float64(len(groups))
	for _, cells := range groups {
		var c Change
		if byBlocks(cells) {
			c = judgeAlgorithmByBlocks(cells, sharedBlocks(cells...), drift, 1-each)
		} else {
			// This interval is cautious, and only its lower end can raise an alarm.
			c = judgeAlgorithmByCells(cells, 1-2*each)
		}
		c.Outcome = Unchanged
		if c.Lo > 1 || c.Hi < 1 {
			c.Outcome = direction(c.Ratio, threshold)
		}
		judged = append(judged, c)
	}
	return judged
}

func judgeAlgorithmByCells(cells []*Change, confidence float64) Change {
	var ratios []float64
	for _, c := range cells {
		ratios = append(ratios, c.Ratio)
	}
	median := results.Summarize(ratios, confidence)
	return Change{Name: units.Name(cells[0].Old.Algorithm), Ratio: median.Center, Lo: median.Lo, Hi: median.Hi}
}
