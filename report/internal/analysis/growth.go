package analysis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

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
	// AtLeast says that Last timed out, so that Slope is a lower bound.
	AtLeast bool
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

// timeOf returns a cell's time, or the lower bound on it.
func timeOf(c *results.Cell) float64 { return max(c.Time.Center, c.TimeIsOver()) }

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
	// Both segments must be this much steeper than linear time allows. A cache
	// cliff or a change of code path raises only one of them.
	minSegmentExcess = 0.4
	minOverallExcess = 0.55
	// A search that passes a byte in less than this many ns has not collapsed, however it grew.
	minCollapsedNs = 1.0
	// One timing and a timeout are enough if the timing is already slower than linear
	// searches are, in ns for a byte and a pattern, and the bound shows some growth.
	minSuspectNs, minBoundExcess = 20, 0.15
)

// slopes returns that of the whole fit, and how much steeper than linear time each segment is.
func slopes(axis Axis, points []*results.Cell) (slope float64, excesses []float64) {
	var x, y []float64
	for i, c := range points {
		x, y = append(x, math.Log(axis.Of(c))), append(y, math.Log(timeOf(c)))
		if i > 0 {
			excesses = append(excesses, (y[i]-y[i-1])/(x[i]-x[i-1])-linearSlope(axis, c))
		}
	}
	_, slope = stat.LinearRegression(x, y, nil, false)
	return slope, excesses
}

func linearSlope(axis Axis, c *results.Cell) float64 {
	if axis == "m" && !c.IsCompile() { // a linear search does not depend on m
		return 0
	}
	return 1
}

func fit(axis Axis, points []*results.Cell) Growth {
	slope, excesses := slopes(axis, points)
	g := Growth{Axis: axis, Last: points[len(points)-1], Points: len(points), Slope: slope}
	if len(points) < 3 {
		return g
	}
	g.Step = slices.Max(excesses) >= minOverallExcess && slices.Min(excesses) < minSegmentExcess
	g.Superlinear = slices.Min(excesses) >= minSegmentExcess && slope-linearSlope(axis, g.Last) >= minOverallExcess &&
		g.Last.Time.Center >= minCollapsedNs*g.Last.Bytes
	return g
}

// fitToTimeout is for points of which the last timed out. The limit may lie just
// above the last timing, so a flat last segment is no evidence against growth.
func fitToTimeout(axis Axis, points []*results.Cell) Growth {
	slope, excesses := slopes(axis, points)
	g := Growth{Axis: axis, Last: points[len(points)-1], Points: len(points), Slope: slope, AtLeast: true}
	if len(points) == 3 {
		g.Superlinear = excesses[0] >= minOverallExcess
		return g
	}
	timed := points[0]
	isSuspect := timed.Time.Center >= minSuspectNs*float64(timed.N)*float64(timed.K)
	g.Superlinear = isSuspect && excesses[0] >= minBoundExcess
	return g
}
