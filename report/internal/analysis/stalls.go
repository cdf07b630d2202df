package analysis

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

// stalls gives each contestant's longest, as its speed leaves those out. It also names those whose memory grew much.
func stalls(set *results.Set) (lines []Line) {
	const (
		mostNamed     = 4
		leastToMatter = 1 << 20 // bytes of growth
	)
	watched := results.Filter(set.Cells, func(c *results.Cell) bool {
		return c.Stall != nil || grownBy(c) >= leastToMatter
	})
	var worst []*results.Cell
	for _, own := range results.GroupBy(watched, results.ByAlgorithm) {
		worst = append(worst, slices.MinFunc(own, worseFirst))
	}
	slices.SortStableFunc(worst, worseFirst)

	label := "Who builds late?"
	for i, c := range worst {
		if i == mostNamed {
			rest := names.Of(worst[i:], func(c *results.Cell) string { return Called(c.Algorithm) })
			return append(lines, statement("", "Also "+units.List(rest, len(rest))+"; see the report.")...)
		}
		lines = append(lines, statement(label, Called(c.Algorithm)+" "+DescribeLateWork(c)+", on "+results.DescribeWorkload(c.CaseID)+".")...)
		label = ""
	}
	return lines
}

func grownBy(c *results.Cell) float64 {
	if c.Growth == nil {
		return 0
	}
	return float64(c.Growth.SearchedBytes) - float64(c.Growth.CompiledBytes)
}

func worseFirst(a, b *results.Cell) int {
	stalled := func(c *results.Cell) int64 {
		if c.Stall == nil {
			return 0
		}
		return c.Stall.Ns
	}
	return cmp.Or(cmp.Compare(stalled(b), stalled(a)), cmp.Compare(grownBy(b), grownBy(a)))
}

// DescribeLateWork says what a cell's matcher did, if it has a Stall or a Growth.
func DescribeLateWork(c *results.Cell) string {
	var growth string
	if g := c.Growth; g != nil {
		growth = fmt.Sprintf("grows from %s to %s",
			units.Bytes(float64(g.CompiledBytes)), units.Bytes(float64(g.SearchedBytes)))
	}
	if c.Stall == nil {
		return growth + " as it searches"
	}
	stall := fmt.Sprintf("stalls: call %s takes %s, and the same call later %s",
		units.Count(c.Stall.Call), units.Time(float64(c.Stall.Ns)), units.Time(float64(c.Stall.LaterNs)))
	if growth == "" {
		return stall
	}
	return stall + ". It " + growth
}
