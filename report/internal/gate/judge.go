package gate

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/needlebench/needlebench/report/internal/results"
)

const (
	// alpha is the chance that noise alone passes for a slowdown anywhere. The
	// families of changes share it equally, and so do the changes of a family.
	alpha = 0.05
	// Interleaved runs look at their suspects again and again, which gives noise about this many chances.
	repeatedLooks = 3
	minSamples    = 4
	// minVariance keeps identical samples from dividing by zero.
	minVariance = 1e-18
	// What the samples do not show has heavy tails, like a variance that rests on this many degrees of freedom.
	unseenFreedom = 10
)

// judge sets the outcomes of cells that have timings on both sides, and of their groups.
func (r *Result) judge(timed []*Change, before, after *results.Set) {
	paired := before.HasBlocks() && after.HasBlocks()
	for _, c := range timed {
		c.measure(paired)
		c.Outcome = TooFew
	}
	r.Interleaved = before.IsInterleavedWith(after)
	if !r.Interleaved {
		takeOutDrift(timed)
	}
	for _, c := range timed {
		corrected := slices.Clone(c.New.Ns)
		floats.Scale(math.Exp(-c.drift), corrected)
		c.Ratio, c.P = math.Exp(c.mean), results.PValue(c.Old.Ns, corrected)
		c.Lo, c.Hi = c.Ratio, c.Ratio
	}

	cells := results.Filter(timed, func(c *Change) bool { return min(len(c.Old.Ns), len(c.New.Ns)) >= minSamples })
	if !paired {
		learnNoiseByKind(cells, betweenProcesses(slices.Concat(before.TwinRatios, after.TwinRatios)))
	} else if !r.Interleaved {
		learnNoiseByKind(cells, 0)
	}

	algorithms := groupsOf(cells, whole, nil)
	together := everyone(cells)
	var groups []*Change
	for _, by := range parts {
		groups = append(groups, groupsOf(cells, by, slices.Concat(algorithms, groups))...)
	}
	families := slices.DeleteFunc([][]*Change{cells, slices.Concat(algorithms, together), groups}, func(family []*Change) bool { return len(family) == 0 })
	for _, family := range families {
		level := alpha / float64(len(families)*len(family))
		if r.Interleaved {
			level /= repeatedLooks
		}
		for _, alike := range byKind(family) {
			borrowVariance(alike)
		}
		for _, c := range family {
			c.judge(level, r.timeThreshold())
		}
	}
	for _, c := range algorithms {
		r.Algorithms = append(r.Algorithms, *c)
	}
	for _, c := range slices.Concat(together, groups) {
		r.Groups = append(r.Groups, *c)
	}
}

func (r *Result) timeThreshold() float64 {
	if !r.gates(Time) {
		return math.Inf(1)
	}
	return r.Threshold
}

// borrowVariance lets each change lean on the usual variance of its family. Six
// blocks can agree by luck, and among hundreds of changes some will. A variance is only ever
// raised, and is then known well enough to be given more degrees of freedom.
func borrowVariance(family []*Change) {
	const leastFamily, borrowed = 10, 10
	if len(family) < leastFamily {
		return
	}
	// Changes differ in their number of blocks, so it is the variance of one block that is shared.
	usual := results.Median(each(family, func(c *Change) float64 { return c.own * (c.freedom + 1) }))
	for _, c := range family {
		pooled := (c.freedom*c.own + borrowed*usual/(c.freedom+1)) / (c.freedom + borrowed)
		c.own = max(c.own, pooled)
		c.freedom += borrowed
	}
}

// judge takes the chance of a false alarm that this one change is allowed.
func (c *Change) judge(level, threshold float64) {
	own := max(c.own, minVariance)
	unseen := c.apart + square(c.shared) + square(c.unexplained)
	// Satterthwaite's rule gives the degrees of freedom of the sum.
	freedom := square(own+unseen) / (square(own)/c.freedom + square(unseen)/unseenFreedom)
	noise := distuv.StudentsT{Sigma: math.Sqrt(own + unseen), Nu: freedom}

	const power = 0.8
	margin, bar := noise.Quantile(0.975), noise.Quantile(1-level)
	c.Ratio, c.Lo, c.Hi = math.Exp(c.mean), math.Exp(c.mean-margin), math.Exp(c.mean+margin)
	c.Detectable = math.Expm1(bar + noise.Quantile(power))

	// Samples that are not paired may be far from normal, so a test of ranks must agree.
	ranksAgree := c.members != nil || c.byBlock != nil || c.P < 0.05
	switch {
	case math.Abs(c.mean) <= bar || !ranksAgree:
		c.Outcome = Unchanged
	case c.Ratio > 1+threshold:
		c.Outcome = Regression
	case c.Ratio > 1:
		c.Outcome = Slower
	default:
		c.Outcome = Faster
	}
}

// Unproven returns the changes that look slower by more than the threshold, and
// would count if each were the only one. The clearest come first.
func (r *Result) Unproven() []Change {
	unproven := results.Filter(r.changes(), func(c Change) bool {
		return c.Outcome == Unchanged && c.Ratio > 1+r.timeThreshold() && (c.Lo > 1 || c.Ratio > muchSlower*(1+r.Threshold))
	})
	slices.SortStableFunc(unproven, func(a, b Change) int { return cmp.Compare(b.Lo, a.Lo) })
	return unproven
}

// muchSlower is worth naming even if it is noisy.
const muchSlower = 2

// Suspects returns the changes that more blocks might show to be regressions.
func (r *Result) Suspects() []Change {
	return results.Filter(r.changes(), func(c Change) bool {
		threshold, isOpen := r.timeThreshold(), c.Outcome == Unchanged || c.Outcome == Slower
		if c.members != nil { // a group is steadier, so a smaller hint is worth following
			return isOpen && c.Ratio > 1+threshold/2 && c.Hi > 1+threshold
		}
		return isOpen && c.Ratio > 1+threshold
	})
}

// Cells returns the old side's cells that a change is about.
func (c Change) Cells() (cells []*results.Cell) {
	if c.members == nil {
		return []*results.Cell{c.Old}
	}
	for _, member := range c.members {
		cells = append(cells, member.Old)
	}
	return cells
}

// Detectable returns the slowdown that would be proven four times in five, in the given share of the changes.
func Detectable(changes []Change, share float64) (slowdown float64, known bool) {
	var all []float64
	for _, c := range changes {
		if c.Detectable > 0 {
			all = append(all, c.Detectable)
		}
	}
	if all == nil {
		return 0, false
	}
	return results.Quantile(share, all), true
}

// Drift returns how much slower the machine had become beside a cell, as a ratio that is taken out of its change.
func (c Change) Drift() float64 { return math.Exp(c.drift) }
