package hunt

import (
	"context"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
)

// simplify takes plainer recipes for as long as they do nearly the same harm.
func (h *hunter) simplify(ctx context.Context, c candidate, until time.Time) (candidate, error) {
	floor := 0.85 * c.cost
	for improved := true; improved; {
		improved = false
		for _, g := range simpler(c.genome) {
			if time.Now().After(until) {
				return c, nil
			}
			plainer, err := h.measure(ctx, g, c.n, 1, 2*h.callLimit())
			if err != nil {
				return c, err
			}
			if improved = plainer.Status == c.Status && plainer.cost >= floor; improved {
				c = plainer
				break
			}
		}
	}
	return c, nil
}

const (
	// A leader is believed once this many later measurements have left it in the lead.
	rechecksToBelieve = 3
	triesPerRecheck   = 10
)

// recheck measures again the first of the leaders that is not yet believed, and
// reports whether there was one. A noisy moment outlasts two measurements in a
// row, and over thousands of recipes such flukes would fill the population.
func (h *hunter) recheck(ctx context.Context, leaders int) (bool, error) {
	at := slices.IndexFunc(h.population, func(c candidate) bool { return c.rechecks < rechecksToBelieve })
	if at < 0 || at >= leaders {
		return false, nil
	}
	c := &h.population[at]
	again, err := h.measure(ctx, c.genome, c.n, 2, 2*h.callLimit())
	if c.rechecks++; err == nil && again.Status == benchfile.OK && again.cost < c.cost {
		c.Measurement, c.cost = again.Measurement, again.cost
		h.sort()
	}
	return true, err
}

// screen tries the worst candidate that has not been tried at four times the
// size, unless a worse one is known to grow. It reports whether there was one.
// Without it, inputs that are merely slow would hide one that collapses.
func (h *hunter) screen(ctx context.Context) (bool, error) {
	at := slices.IndexFunc(h.population, func(c candidate) bool { return !c.screened || c.grows })
	if at < 0 || h.population[at].grows || h.population[at].cost < collapsedNs {
		return false, nil
	}
	c := &h.population[at]
	larger := c.genome
	larger.m *= 4
	measured, err := h.measure(ctx, larger, 4*c.n, 1, 2*h.callLimit())
	if err == nil && measured.cost > minGrowth*c.cost { // make sure of it
		measured, err = h.measure(ctx, larger, 4*c.n, 2, 2*h.callLimit())
	}
	c.screened, c.grows = true, measured.Status == benchfile.Timeout || measured.cost > minGrowth*c.cost
	return true, err
}

// At four times the size, a quadratic search costs four times as much for each byte.
const minGrowth = 2.6

// suspect returns the worst candidate that grows, or failing that, the worst.
func (h *hunter) suspect(ctx context.Context, until time.Time) (_ candidate, err error) {
	for doubt := true; doubt && err == nil && time.Now().Before(until); {
		if doubt, err = h.screen(ctx); !doubt {
			doubt, err = h.recheck(ctx, 1)
		}
	}
	return h.population[max(0, slices.IndexFunc(h.population, func(c candidate) bool { return c.grows }))], err
}
