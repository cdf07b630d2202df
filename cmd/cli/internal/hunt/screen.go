package hunt

import (
	"context"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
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

// costAt returns a candidate's cost at another size, or 0 if that cannot be measured.
func (h *hunter) costAt(ctx context.Context, c candidate, along axis, factor float64) (float64, error) {
	g, n := h.resized(c, along, factor)
	if !g.fitsLadder() || n > confirmMaxN || c.isSet() && !g.isSet() {
		return 0, nil
	}
	measured, err := h.measure(ctx, g, n, 2, h.ladderLimit())
	if measured.Status != benchfile.OK {
		return 0, err
	}
	return measured.cost, err
}

// At four times the size, a quadratic search costs four times as much for each
// byte. It shows less while a linear part still counts.
const (
	hintOfGrowth = 1.15
	// A cache or a branch predictor that is outgrown gives one such step, but not after a hint.
	secondGrowth = 2
	// With one step to go by, ask for more.
	loneGrowth = 2.6
)

// growsAlong tries 4 and 16 times the size, or a quarter where those take too long.
func (h *hunter) growsAlong(ctx context.Context, c candidate, along axis) (bool, error) {
	var larger float64
	var err error
	if 4*c.Ns < float64(h.ladderLimit()) {
		if larger, err = h.costAt(ctx, c, along, 4); err != nil {
			return false, err
		}
	}
	if larger == 0 {
		smaller, err := h.costAt(ctx, c, along, 0.25)
		return smaller > 0 && c.cost > loneGrowth*smaller, err
	}
	if larger < hintOfGrowth*c.cost {
		return false, nil
	}
	largest, err := h.costAt(ctx, c, along, 16)
	if largest == 0 {
		return larger > loneGrowth*c.cost, err
	}
	return largest > secondGrowth*larger, err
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

// screen looks for growth in the worst candidate that has not been screened,
// unless a worse one is known to grow. It reports whether there was one.
// Without it, inputs that are merely slow would hide one that collapses.
func (h *hunter) screen(ctx context.Context) (bool, error) {
	at := slices.IndexFunc(h.population, func(c candidate) bool { return !c.screened || c.grows() })
	if at < 0 || h.population[at].grows() || h.population[at].cost < collapsedNs {
		return false, nil
	}
	c := &h.population[at]
	c.screened = true
	for _, along := range h.axes(*c) {
		grows, err := h.growsAlong(ctx, *c, along)
		if err != nil {
			return true, err
		}
		if grows {
			c.growth = along
			break
		}
	}
	return true, nil
}

// suspect returns the worst candidate that grows, or failing that, the worst.
func (h *hunter) suspect(ctx context.Context, until time.Time) (_ candidate, err error) {
	for doubt := true; doubt && err == nil && time.Now().Before(until); {
		if doubt, err = h.screen(ctx); !doubt {
			doubt, err = h.recheck(ctx, 1)
		}
	}
	return h.population[max(0, slices.IndexFunc(h.population, candidate.grows))], err
}
