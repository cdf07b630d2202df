package analysis

import (
	"slices"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/units"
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

// Name says what the axis is.
func (a Axis) Name() string {
	return map[Axis]string{"n": "the text's size", "m": "the pattern's length", "k": "the number of patterns"}[a]
}

// Describe writes the cell's size on the axis, as in "10 patterns".
func (a Axis) Describe(c *results.Cell) string {
	switch a {
	case "n":
		return units.Bytes(a.Of(c)) + " of text"
	case "m":
		return "a pattern of " + units.Plural(c.M, "byte")
	}
	return units.Plural(c.K, "pattern")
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
