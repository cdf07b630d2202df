package hunt

import (
	"slices"
	"time"

	"github.com/needlebench/needlebench/internal/growth"
	"github.com/needlebench/needlebench/internal/operation"
)

// An axis is a size along which the cost may grow.
type axis string

const (
	noAxis axis = ""
	axisN  axis = "n"
	axisM  axis = "m"
	axisK  axis = "k"
)

// measureAt multiplies one size of a candidate. The cost is 0 if that cannot be measured.
func (h *hunter) measureAt(c candidate, along axis, factor float64) candidate {
	scale := func(size int) int { return int(float64(size) * factor) }
	g, n := c.genome, c.n
	switch along {
	case axisN:
		n = scale(n)
	case axisM:
		g.m = scale(g.m)
		if h.Op != operation.Compile { // the text keeps pace with the pattern
			n = max(n, minTextPerPattern*g.m)
		}
	case axisK:
		g.k = scale(g.k)
	}
	if !g.fitsLadder() || n > confirmMaxN || c.isSet() && !g.isSet() {
		return candidate{}
	}
	return h.measure(g, n, 2, h.ladderLimit())
}

// At four times the size, a quadratic search costs four times as much for each
// byte. It shows less while a linear part still counts.
const (
	hintOfGrowth = 1.15
	// A branch predictor that is outgrown gives one such step, but not after a hint.
	secondGrowth = 2
	// With one step to go by, ask for more.
	loneGrowth = 2.6
	// Growth between these looks quadratic. Less may be the machine's doing, and more a change of code path.
	leastClearGrowth, mostClearGrowth = 3, 7
)

// growthAlong returns how many times the cost rises for four times the size, or
// 0 if it does not. It tries 4 and 16 times the size, or a quarter where those take too long.
func (h *hunter) growthAlong(c candidate, along axis) float64 {
	var larger candidate
	if 4*c.Ns < float64(h.ladderLimit()) {
		larger = h.measureAt(c, along, 4)
	}
	if larger.cost == 0 {
		return h.rise(h.measureAt(c, along, 0.25), c, loneGrowth)
	}
	if larger.cost < hintOfGrowth*c.cost {
		return 0
	}
	if largest := h.measureAt(c, along, 16); largest.cost > 0 {
		return h.rise(larger, largest, secondGrowth)
	}
	return h.rise(c, larger, loneGrowth)
}

// rise returns the ratio of two costs, or 0 if it is too small, or cache misses could explain it.
func (h *hunter) rise(from, to candidate, least float64) float64 {
	if from.cost == 0 || to.cost < least*from.cost {
		return 0
	}
	w, _ := h.generate(to.genome, to.n) // it has been measured
	if h.missesExplain(w, to.cost) {
		return 0
	}
	return to.cost / from.cost
}

// axes puts n first: a longer pattern needs a longer text, so growth in n would pass for growth in m.
func (h *hunter) axes(c candidate) []axis {
	if h.Own != nil {
		return []axis{axisN}
	}
	var axes []axis
	if h.Op != operation.Compile {
		axes = append(axes, axisN)
	}
	if c.isSet() {
		axes = append(axes, axisK)
	}
	return append(axes, axisM)
}

func (c candidate) grows() bool { return c.growth != noAxis }

func (c candidate) growsClearly() bool {
	return c.rise >= leastClearGrowth && c.rise <= mostClearGrowth
}

// nextToScreen returns the worst set, or the worst single pattern, that has not
// been screened. It returns nil if a worse one is known to grow.
func (h *hunter) nextToScreen(wantSet bool) *candidate {
	for i, c := range h.population {
		switch {
		case c.growsClearly() || c.cost < growth.CollapsedNs:
			return nil
		case !c.screened && c.isSet() == wantSet:
			return &h.population[i]
		}
	}
	return nil
}

// screen looks for growth in one more candidate, and reports whether there was
// one. Without it, inputs that are merely slow would hide one that collapses.
func (h *hunter) screen(wantSet bool) bool {
	c := h.nextToScreen(wantSet)
	if c == nil {
		return false
	}
	c.screened = true
	for _, along := range h.axes(*c) {
		if rise := h.growthAlong(*c, along); rise > 0 {
			c.growth, c.rise = along, rise
		}
		if c.growsClearly() {
			break
		}
	}
	return true
}

// suspects screens sets and single patterns in turn, and makes sure of the leader. It returns
// the few worst candidates that grow clearly, and then those that grow, or else just the worst.
func (h *hunter) suspects(until time.Time) []candidate {
	const most = 4
	for doubt := true; doubt; {
		doubt = false
		for _, wantSet := range []bool{false, true} {
			if h.hasTime(until) && (h.screen(wantSet) || h.recheck(wantSet, 1)) {
				doubt = true
			}
		}
	}
	var clear, faint []candidate
	for _, c := range h.population {
		if c.growsClearly() {
			clear = append(clear, c)
		} else if c.grows() {
			faint = append(faint, c)
		}
	}
	if all := slices.Concat(clear, faint); len(all) > 0 {
		return all[:min(most, len(all))]
	}
	return h.population[:1]
}
