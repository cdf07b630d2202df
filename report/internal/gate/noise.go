package gate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report/internal/results"
)

// A cell's blocks show its spread over patterns, processes and link orders. They
// cannot show what happened to the machine between two runs, as all of them are
// taken within seconds. That is learnt from the control workload, and in a large
// run from the other cells, most of which have not changed.

// An estimate is the log of new time over old, with how far noise may have moved it.
type estimate struct {
	mean float64
	// own is the variance that the samples show, on so many degrees of freedom.
	own, freedom float64
}

// noise is what a cell's samples do not show.
type noise struct {
	// apart is a variance that averages out over cases, and shared a deviation that does not.
	apart, shared float64
}

const (
	// A run with this many cells shows its own noise.
	manyCells = 30
	// With this many rivals in a case, their median says what the machine did there.
	leastRivals = 3
	// A control that has moved by less than this was steady.
	steadyControl = 0.1
	// A busy neighbour can halve a speed. What slows the control by more is a stall, which no sample counts.
	mostDisturbance = math.Ln2
	// Code differs in how much it suffers with the control. This is the spread of that, where a run is too small to show it.
	usualSensitivity = 0.35
	// medianOfSquare is that of a standard normal variable.
	medianOfSquare = 0.455
)

func square(x float64) float64 { return x * x }

func meanOf(values []float64) estimate {
	mean, variance := stat.MeanVariance(values, nil)
	return estimate{mean: mean, own: variance / float64(len(values)), freedom: float64(len(values) - 1)}
}

// measure fills in the change as it was seen. Where both runs have blocks, block
// b of one timed the same draws in the same link order as block b of the other,
// so comparing them in pairs takes out the spread over patterns.
func (c *Change) measure(paired bool) {
	if blocks := results.Blocks(c.Old, c.New); paired && blocks >= minSamples {
		c.byBlock = floats.SubTo(make([]float64, blocks), c.New.LogTimes(blocks), c.Old.LogTimes(blocks))
		c.estimate = meanOf(c.byBlock)
	} else {
		c.estimate = estimate{
			mean:    math.Log(c.New.Time.Center / c.Old.Time.Center),
			own:     medianVariance(c.Old.Ns) + medianVariance(c.New.Ns),
			freedom: float64(len(c.Old.Ns) + len(c.New.Ns) - 2),
		}
	}

	samples := min(len(c.Old.Control), len(c.New.Control))
	for i := range samples {
		moved := min(max(math.Log(c.New.Control[i]/c.Old.Control[i]), -mostDisturbance), mostDisturbance)
		c.control += moved / float64(samples)
		c.disturbance += math.Abs(moved) / float64(samples)
	}
}

// medianVariance estimates the variance of the log of the samples' median. The
// slowest sample is pulled in first, as one interruption should not hide a change.
func medianVariance(ns []float64) float64 {
	if len(ns) < minSamples {
		return 0
	}
	logs := slices.Sorted(slices.Values(ns))
	for i := range logs {
		logs[i] = math.Log(logs[i])
	}
	logs[len(logs)-1] = logs[len(logs)-2]
	return math.Pi / 2 * stat.Variance(logs, nil) / float64(len(logs))
}

func each(cells []*Change, value func(*Change) float64) []float64 {
	values := make([]float64, len(cells))
	for i, c := range cells {
		values[i] = value(c)
	}
	return values
}

// takeOutDrift is for runs that were not interleaved. A cell's drift is what the
// control did beside it. Where it has rivals, it is what they did, as far as the control
// accounts for that. Whatever else they did together proves nothing against one of them.
func takeOutDrift(cells []*Change) {
	for _, inCase := range results.GroupBy(cells, func(c *Change) benchfile.Name { return results.ByCase(c.Old) }) {
		hasRivals := len(cells) >= manyCells && inCase[0].Old.Ours && len(inCase) > leastRivals
		control := stat.Mean(each(inCase, func(c *Change) float64 { return c.control }), nil)
		together := results.Median(each(inCase, func(c *Change) float64 { return c.mean }))
		for _, c := range inCase {
			c.drift = c.control
			if hasRivals {
				c.drift = min(max(together, min(0, control)), max(0, control))
				c.unexplained = together - c.drift
			}
			c.mean -= c.drift
			floats.AddConst(-c.drift, c.byBlock)
		}
	}
}

// byKind parts the searches from the compiles, which allocate and are far noisier, if both are many.
func byKind(changes []*Change) [][]*Change {
	isCompile := func(c *Change) bool { return c.members == nil && c.Old.IsCompile() }
	compiles, searches := results.Filter(changes, isCompile), slices.DeleteFunc(slices.Clone(changes), isCompile)
	if min(len(compiles), len(searches)) < manyCells {
		return [][]*Change{changes}
	}
	return [][]*Change{searches, compiles}
}

// learnNoiseByKind gives the compiles at least the noise of the searches, as too few of them may be steady to show theirs.
func learnNoiseByKind(cells []*Change, least float64) {
	for _, alike := range byKind(cells) {
		least = learnNoise(alike, least)
	}
}

// learnNoise sets what each cell's samples do not show. A median is used throughout, so
// that neither a few wild cells nor a few that have really changed can raise the bar for all.
// betweenProcesses is a variance, for runs whose samples all came from one process.
func learnNoise(cells []*Change, betweenProcesses float64) (apart float64) {
	hasControl := func(c *Change) bool { return len(c.Old.Control) > 0 && len(c.New.Control) > 0 }
	steady := results.Filter(cells, func(c *Change) bool { return hasControl(c) && c.disturbance < steadyControl })
	disturbed := results.Filter(cells, func(c *Change) bool { return c.disturbance >= steadyControl })
	excess := func(cells []*Change, scale func(*Change) float64) float64 {
		middle := results.Median(each(cells, func(c *Change) float64 { return c.mean - c.unexplained }))
		seen := results.Median(each(cells, func(c *Change) float64 { return square((c.mean - c.unexplained - middle) / scale(c)) }))
		shown := results.Median(each(cells, func(c *Change) float64 { return c.own / square(scale(c)) }))
		return max(0, seen/medianOfSquare-shown)
	}

	apart, sensitivity := betweenProcesses, usualSensitivity
	if len(steady) >= manyCells {
		apart = max(apart, excess(steady, func(*Change) float64 { return 1 }))
	}
	if len(disturbed) >= manyCells {
		sensitivity = math.Sqrt(excess(disturbed, func(c *Change) float64 { return c.disturbance }))
	}
	for _, c := range cells {
		c.noise = noise{apart: apart, shared: sensitivity * c.disturbance}
	}
	return apart
}

// betweenProcesses returns the variance between two processes that run the same code.
func betweenProcesses(twinRatios []float64) float64 {
	if len(twinRatios) == 0 {
		return 0
	}
	squares := make([]float64, len(twinRatios))
	floats.MulTo(squares, twinRatios, twinRatios)
	return results.Median(squares) / medianOfSquare
}
