package hunt

import (
	"context"
	"slices"
	"time"

	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/growth"
)

// An axis is a size along which the cost may grow.
type axis string

const (
	noAxis axis = ""
	axisN  axis = "n"
	axisM  axis = "m"
	axisK  axis = "k"
)

// resized multiplies one size of a candidate. The text keeps pace with the pattern.
func (h *hunter) resized(c candidate, along axis, factor float64) (g genome, n int) {
	scale := func(size int) int { return int(float64(size) * factor) }
	g, n = c.genome, c.n
	switch along {
	case axisN:
		n = scale(n)
	case axisM:
		g.m = scale(g.m)
		if h.Op != corpus.Compile {
			n = max(n, minTextPerPattern*g.m)
		}
	case axisK:
		g.k = scale(g.k)
	}
	return g, n
}

// measureAt measures a candidate at another size. The cost is 0 if that cannot be done.
func (h *hunter) measureAt(ctx context.Context, c candidate, along axis, factor float64) (candidate, error) {
	g, n := h.resized(c, along, factor)
	if !g.fitsLadder() || n > confirmMaxN || c.isSet() && !g.isSet() {
		return candidate{}, nil
	}
	return h.measure(ctx, g, n, 2, h.ladderLimit())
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
func (h *hunter) growthAlong(ctx context.Context, c candidate, along axis) (float64, error) {
	var larger candidate
	var err error
	if 4*c.Ns < float64(h.ladderLimit()) {
		if larger, err = h.measureAt(ctx, c, along, 4); err != nil {
			return 0, err
		}
	}
	if larger.cost == 0 {
		smaller, err := h.measureAt(ctx, c, along, 0.25)
		if err != nil || smaller.cost == 0 {
			return 0, err
		}
		return h.rise(ctx, smaller, c, loneGrowth)
	}
	if larger.cost < hintOfGrowth*c.cost {
		return 0, nil
	}
	largest, err := h.measureAt(ctx, c, along, 16)
	if err != nil {
		return 0, err
	}
	if largest.cost == 0 {
		return h.rise(ctx, c, larger, loneGrowth)
	}
	return h.rise(ctx, larger, largest, secondGrowth)
}

// rise returns the ratio of two costs, or 0 if it is too small, or cache misses could explain it.
func (h *hunter) rise(ctx context.Context, from, to candidate, least float64) (float64, error) {
	if to.cost < least*from.cost {
		return 0, nil
	}
	w, err := h.generate(to.genome, to.n)
	if err != nil {
		return 0, err
	}
	if excused, err := h.missesExplain(ctx, w, to.cost); excused || err != nil {
		return 0, err
	}
	return to.cost / from.cost, nil
}

// axes puts n first: a longer pattern needs a longer text, so growth in n would pass for growth in m.
func (h *hunter) axes(c candidate) []axis {
	var axes []axis
	if h.Op != corpus.Compile {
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
func (h *hunter) screen(ctx context.Context, wantSet bool) (bool, error) {
	c := h.nextToScreen(wantSet)
	if c == nil {
		return false, nil
	}
	c.screened = true
	for _, along := range h.axes(*c) {
		rise, err := h.growthAlong(ctx, *c, along)
		if err != nil {
			return true, err
		}
		if rise > 0 {
			c.growth, c.rise = along, rise
		}
		if c.growsClearly() {
			break
		}
	}
	return true, nil
}

// settle screens sets and single patterns in turn, and then makes sure of the leader.
func (h *hunter) settle(ctx context.Context, until time.Time) error {
	for doubt := true; doubt; {
		doubt = false
		for _, wantSet := range []bool{false, true} {
			if time.Now().After(until) {
				return nil
			}
			looked, err := h.screen(ctx, wantSet)
			if !looked {
				looked, err = h.recheck(ctx, wantSet, 1)
			}
			if err != nil {
				return err
			}
			doubt = doubt || looked
		}
	}
	return nil
}

// suspect returns the worst candidate that grows clearly, else the worst that grows, else the worst.
func (h *hunter) suspect(ctx context.Context, until time.Time) (candidate, error) {
	err := h.settle(ctx, until)
	at := slices.IndexFunc(h.population, candidate.growsClearly)
	if at < 0 {
		at = max(0, slices.IndexFunc(h.population, candidate.grows))
	}
	return h.population[at], err
}
