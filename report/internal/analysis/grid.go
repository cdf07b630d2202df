package analysis

import (
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

// A Grid has our matcher's speed over a rival's, with a row for each sweep of the number of patterns.
type Grid struct {
	Subject, Rival string
	Sizes          []int
	Rows           []GridRow
}

// A GridRow has a ratio for each size. That is 0 where either side has no timing.
type GridRow struct {
	Op, Name string
	Ratios   []float64
}

// Grids returns those against plain Aho-Corasick, and if there are other rivals, against whichever is fastest in each case.
func Grids(set *results.Set) (grids []Grid) {
	searches := results.Filter(set.Cells, func(c *results.Cell) bool { return !c.IsCompile() })
	grids = gridsOf(results.Filter(searches, func(c *results.Cell) bool { return c.Algorithm == ours || c.Algorithm == automaton }), Called(automaton))
	if slices.ContainsFunc(searches, func(c *results.Cell) bool { return c.Algorithm != ours && c.Algorithm != automaton }) {
		grids = append(grids, gridsOf(searches, "the fastest of the others")...)
	}
	return grids
}

// gridsOf gives none unless they hold most of the cases, as a few that we happen to win would pass for the whole record.
func gridsOf(cells []*results.Cell, rival string) (grids []Grid) {
	const fewestSizes, mostSizes = 4, 6
	shown := 0
	for _, sweep := range Axis("k").Sweeps(slices.Concat(results.GroupBy(cells, results.ByOp)...)) {
		var sizes []int
		row := GridRow{Op: sweep[0].Op, Name: fmt.Sprintf("%s, %s", units.Name(sweep[0].Corpus), units.Bytes(float64(sweep[0].N)))}
		for _, oneCase := range results.GroupBy(sweep, results.ByCase) {
			sizes, row.Ratios = append(sizes, oneCase[0].K), append(row.Ratios, leadIn(oneCase))
		}
		if len(sizes) < fewestSizes || len(sizes) > mostSizes || slices.Max(row.Ratios) == 0 {
			continue
		}
		at := slices.IndexFunc(grids, func(g Grid) bool { return slices.Equal(g.Sizes, sizes) })
		if at < 0 {
			at, grids = len(grids), append(grids, Grid{Subject: Called(ours), Rival: rival, Sizes: sizes})
		}
		grids[at].Rows = append(grids[at].Rows, row)
		shown += len(sizes)
	}
	if 2*shown <= len(results.GroupBy(cells, results.ByCase)) {
		return nil
	}
	return grids
}

func leadIn(oneCase []*results.Cell) float64 {
	var own, best float64
	for _, c := range oneCase {
		switch {
		case !c.OK() || c.Adapted:
		case c.Algorithm == ours:
			own = c.Time.Center
		case best == 0 || c.Time.Center < best:
			best = c.Time.Center
		}
	}
	if own == 0 {
		return 0
	}
	return best / own
}
