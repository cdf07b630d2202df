package gate

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

// A grouping puts together the cells of one contestant that one edit is likely to slow alike.
// It returns "" for a cell that is in none of its groups.
type grouping func(c *results.Cell) (name string)

func whole(c *results.Cell) string { return units.Name(c.Algorithm) }

var parts = []grouping{
	func(c *results.Cell) string { return whole(c) + " on " + units.Name(c.Corpus) },
	func(c *results.Cell) string { return whole(c) + " in " + c.Op },
	func(c *results.Cell) string {
		if c.K > 1 && !c.IsCompile() {
			return whole(c) + " on sets"
		}
		return ""
	},
}

// groupsOf leaves out a group of one cell, and one that has the same cells as an earlier group.
func groupsOf(cells []*Change, by grouping, earlier []*Change) (groups []*Change) {
	ours := results.Filter(cells, func(c *Change) bool { return c.Old.Ours && by(c.Old) != "" })
	for _, members := range results.GroupBy(ours, func(c *Change) string { return by(c.Old) }) {
		isSame := func(group *Change) bool { return slices.Equal(group.members, members) }
		if len(members) > 1 && !slices.ContainsFunc(earlier, isSame) {
			groups = append(groups, newGroup(by(members[0].Old), members))
		}
	}
	return groups
}

// newGroup takes the mean over its cells. Link order moves all of a contestant's
// cells together, so its spread is taken over the blocks, and more cells prove no more about that.
func newGroup(name string, members []*Change) *Change {
	count := float64(len(members))
	average := func(value func(*Change) float64) float64 { return stat.Mean(each(members, value), nil) }
	group := &Change{Name: name, members: members, unexplained: average(func(c *Change) float64 { return c.unexplained })}
	group.noise = noise{
		apart:  average(func(c *Change) float64 { return c.apart }) / count,
		shared: average(func(c *Change) float64 { return c.shared }),
	}

	blocks := int(slices.Min(each(members, func(c *Change) float64 { return float64(len(c.byBlock)) })))
	if blocks == 0 {
		group.estimate = meanOf(each(members, func(c *Change) float64 { return c.mean }))
		group.own = max(group.own, average(func(c *Change) float64 { return c.own })/count)
		return group
	}
	means := make([]float64, blocks)
	for _, c := range members {
		floats.AddScaled(means, 1/count, c.byBlock[:blocks])
	}
	group.estimate = meanOf(means)
	return group
}

// everyone is the group of what the contestants of each case did together, as
// after a change to code that they share. There is none where no case has enough of them.
func everyone(cells []*Change) []*Change {
	// The control touches no memory, so it cannot vouch for the machine more closely than this.
	const unseenDrift = 0.04
	if !slices.ContainsFunc(cells, func(c *Change) bool { return c.unexplained != 0 }) {
		return nil
	}
	var together []float64
	for _, inCase := range results.GroupBy(cells, func(c *Change) benchfile.Name { return results.ByCase(c.Old) }) {
		together = append(together, inCase[0].unexplained)
	}
	group := &Change{Name: "most matchers together", members: cells, estimate: meanOf(together), noise: noise{shared: unseenDrift}}
	if len(together) == 1 {
		group.own, group.freedom = 0, 1
	}
	return []*Change{group}
}
