package analysis

import (
	"slices"

	"github.com/needlebench/needlebench/internal/growth"
	"github.com/needlebench/needlebench/report/internal/results"
)

// A Growth is how one algorithm's time follows n or m.
type Growth struct {
	Axis Axis
	Last *results.Cell // the largest size of the fit
	// Slope is that of log time against log size, over the last Points sizes.
	Slope  float64
	Points int
	// Step says that the time jumps between two sizes and is level otherwise.
	Step        bool
	Superlinear bool
	// MayStop says that the time grows as steeply, but only over patterns too short to tell whether that goes on.
	MayStop bool
	// AtLeast says that Last timed out, so that Slope is a lower bound.
	AtLeast bool
	// Unsettled says that it is not proven superlinear, but grew too much to be cleared. Noise can flatten one step of a rise.
	Unsettled bool
}

// fitAll fits every sweep over m and n.
func fitAll(set *results.Set) []Growth {
	var all []Growth
	for _, axis := range []Axis{"m", "n"} {
		for _, sweep := range axis.Sweeps(set.Cells) {
			for _, series := range results.GroupBy(sweep, results.ByAlgorithm) {
				if g, fitted := fitSeries(axis, series); fitted {
					all = append(all, g)
				}
			}
		}
	}
	return all
}

// fitSeries uses the first timeout where the timings alone show no growth, and it does.
func fitSeries(axis Axis, series []*results.Cell) (g Growth, fitted bool) {
	if points := fittable(axis, series, (*results.Cell).OK); len(points) >= 2 {
		g, fitted = fit(axis, points), true
	}
	firstTimeout := slices.IndexFunc(series, func(c *results.Cell) bool { return c.TimeIsOver() > 0 })
	if g.Superlinear || firstTimeout < 0 || slices.ContainsFunc(series[firstTimeout:], (*results.Cell).OK) {
		return g, fitted
	}
	points := fittable(axis, series[:firstTimeout+1], func(c *results.Cell) bool { return timeOf(c) > 0 })
	if len(points) >= 2 && points[len(points)-1] == series[firstTimeout] {
		if bounded := fitToTimeout(axis, points); bounded.Superlinear {
			return bounded, true
		}
	}
	return g, fitted
}

// timeOf returns a cell's quickest sample, or the lower bound on its time. The sizes are measured
// seconds apart, and a neighbour who is busy during one of them would tilt a line through the medians.
func timeOf(c *results.Cell) float64 {
	if len(c.Ns) == 0 {
		return c.TimeIsOver()
	}
	return max(slices.Min(c.Ns), c.TimeIsOver())
}

// fittable returns up to three of the largest sizes, each at least twice the one
// before. Closer sizes would turn noise into slope, and a pattern near the
// text's length leaves few offsets to try.
func fittable(axis Axis, series []*results.Cell, hasTime func(*results.Cell) bool) (points []*results.Cell) {
	for _, c := range slices.Backward(series) {
		// In real text each m is another pattern, and which one matters more than its length.
		sampled := axis == "m" && !c.IsCompile() && isWritten(c)
		usable := hasTime(c) && !sampled && !c.EarlyMatch() && (c.IsCompile() && axis == "m" || !c.IsCompile() && c.M <= c.N/4)
		if usable && len(points) < 3 && (points == nil || 2*axis.Of(c) <= axis.Of(points[0])) {
			points = slices.Insert(points, 0, c)
		}
	}
	return points
}

const (
	// One timing and a timeout are enough if the timing is already slower than linear
	// searches are, in ns for a byte and a pattern, and the bound shows some growth.
	minSuspectNs, minBoundExcess = 20, 0.15
)

func fitLine(axis Axis, points []*results.Cell) (Growth, growth.Fit) {
	var sizes, times []float64
	for _, c := range points {
		sizes, times = append(sizes, axis.Of(c)), append(times, timeOf(c))
	}
	last, linearSlope := points[len(points)-1], 1.0
	if axis == "m" && !last.IsCompile() { // a linear search does not depend on m
		linearSlope = 0
	}
	line := growth.New(sizes, times, linearSlope)
	return Growth{Axis: axis, Last: last, Points: len(points), Slope: line.Slope}, line
}

func fit(axis Axis, points []*results.Cell) Growth {
	g, line := fitLine(axis, points)
	if len(points) == 3 {
		g.Step = line.IsStep()
		isSteep := line.IsSteep() && g.Last.Time.Center >= growth.CollapsedNs*g.Last.Bytes
		g.MayStop = isSteep && axis == "m" && g.Last.M < growth.LongPattern
		g.Superlinear = isSteep && !g.MayStop
		g.Unsettled = !isSteep && line.Excess >= growth.MinStepExcess && g.Last.Time.Center >= growth.CollapsedNs*g.Last.Bytes
	}
	return g
}

// fitToTimeout is for points of which the last timed out. The limit may lie just
// above the last timing, so a flat last segment is no evidence against growth.
func fitToTimeout(axis Axis, points []*results.Cell) Growth {
	g, line := fitLine(axis, points)
	g.AtLeast = true
	if len(points) == 3 {
		g.Superlinear = line.StepExcesses[0] >= growth.MinExcess
		return g
	}
	timed := points[0]
	isSuspect := timed.Time.Center >= minSuspectNs*float64(timed.N)*float64(timed.K)
	g.Superlinear = isSuspect && line.StepExcesses[0] >= minBoundExcess
	return g
}
