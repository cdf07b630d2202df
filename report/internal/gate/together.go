package gate

import (
	"cmp"
	"math"
	"slices"

	"github.com/needlebench/needlebench/report/internal/results"
)

// A Together is a change that most cells share, as after a change of machine. It judges nothing.
type Together struct {
	Ratio float64
	// Count is how many moved by about that. Apart has the rest, the furthest from it first.
	Count int
	Apart []Change
}

func findTogether(timed []*Change) *Together {
	// These are logs of ratios.
	const leastMove, widestBand = 0.05, 0.1
	const fewestCells = 4
	if len(timed) < fewestCells {
		return nil
	}
	usual := results.Median(each(timed, func(c *Change) float64 { return c.mean }))
	distance := func(c Change) float64 { return math.Abs(c.mean - usual) }
	t, sum := new(Together), 0.0
	for _, c := range timed {
		if distance(*c) <= min(widestBand, math.Abs(usual)/2) {
			t.Count, sum = t.Count+1, sum+c.mean
		} else {
			t.Apart = append(t.Apart, *c)
		}
	}
	if math.Abs(usual) < leastMove || t.Count <= len(t.Apart) {
		return nil
	}
	t.Ratio = math.Exp(sum / float64(t.Count))
	slices.SortStableFunc(t.Apart, func(a, b Change) int { return cmp.Compare(distance(b), distance(a)) })
	return t
}
