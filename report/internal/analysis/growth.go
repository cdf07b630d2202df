package analysis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report/internal/results"
)

// An Axis is a size that a sweep varies: "n", "m" or "k".
type Axis string

// Of returns the cell's size on the axis.
func (a Axis) Of(c *results.Cell) float64 {
	switch a {
	case "n":
		return float64(c.N)
	case "m":
		return float64(c.M)
	}
	return float64(c.K)
}

// Sweeps groups the cells that differ only on the axis and in algorithm, and
// keeps the groups that have several sizes. Each is in order of size.
func (a Axis) Sweeps(cells []*results.Cell) [][]*results.Cell {
	groups := results.GroupBy(cells, a.held)
	if a == "k" { // where m merely follows from k, as with words, it must not split the sweep
		groups = nil
		for _, anyM := range results.GroupBy(cells, func(c *results.Cell) benchfile.Name {
			return benchfile.Name{Op: c.Op, CaseID: benchfile.CaseID{Corpus: c.Corpus, N: c.N}}
		}) {
			if len(results.GroupBy(anyM, results.ByCase)) == len(results.GroupBy(anyM, a.Of)) {
				groups = append(groups, anyM)
			} else {
				groups = append(groups, results.GroupBy(anyM, a.held)...)
			}
		}
	}
	return slices.DeleteFunc(groups, func(group []*results.Cell) bool {
		slices.SortStableFunc(group, func(x, y *results.Cell) int { return int(a.Of(x) - a.Of(y)) })
		return a.Of(group[0]) == a.Of(group[len(group)-1]) || a.Of(group[0]) == 0
	})
}

// held returns the cell's case without its size on the axis.
func (a Axis) held(c *results.Cell) benchfile.Name {
	name := results.ByCase(c)
	switch a {
	case "n":
		name.N = 0
	case "m":
		name.M = 0
	default:
		name.K = 0
	}
	return name
}

// A Growth is how one algorithm's time follows n or m.
type Growth struct {
	Axis Axis
	Last *results.Cell // the largest size that has a timing
	// Slope is that of log time against log size, over the last Points sizes.
	Slope  float64
	Points int
	// Step says that the time jumps between two sizes and is level otherwise.
	Step        bool
	Superlinear bool
}

// Growths fits every sweep over m and n.
func Growths(set *results.Set) []Growth {
	var all []Growth
	for _, axis := range []Axis{"m", "n"} {
		for _, sweep := range axis.Sweeps(set.Cells) {
			for _, series := range results.GroupBy(sweep, results.ByAlgorithm) {
				if points := fittable(axis, series); len(points) >= 2 {
					all = append(all, fit(axis, points))
				}
			}
		}
	}
	return all
}

// fittable returns up to three of the largest sizes, each at least twice the one
// before. Closer sizes would turn noise into slope, and a pattern near the
// text's length leaves few offsets to try.
func fittable(axis Axis, series []*results.Cell) (points []*results.Cell) {
	for _, c := range slices.Backward(series) {
		// In real text each m is another pattern, and which one matters more than its length.
		sampled := axis == "m" && c.Op != "compile" && (c.Case.Kind == "real" || c.Case.Kind == "own")
		usable := c.OK() && !sampled && !c.EarlyMatch() && (c.Op == "compile" && axis == "m" || c.Op != "compile" && c.M <= c.N/4)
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
)

func fit(axis Axis, points []*results.Cell) Growth {
	var x, y []float64
	for _, c := range points {
		x, y = append(x, math.Log(axis.Of(c))), append(y, math.Log(c.Time.Center))
	}
	g := Growth{Axis: axis, Last: points[len(points)-1], Points: len(points)}
	_, g.Slope = stat.LinearRegression(x, y, nil, false)
	if len(points) < 3 {
		return g
	}
	linear := 1.0
	if axis == "m" && g.Last.Op != "compile" { // a linear search does not depend on m
		linear = 0
	}
	first, second := (y[1]-y[0])/(x[1]-x[0])-linear, (y[2]-y[1])/(x[2]-x[1])-linear
	g.Step = max(first, second) >= minOverallExcess && min(first, second) < minSegmentExcess
	g.Superlinear = min(first, second) >= minSegmentExcess && g.Slope-linear >= minOverallExcess &&
		g.Last.Time.Center >= minCollapsedNs*g.Last.Bytes
	return g
}
