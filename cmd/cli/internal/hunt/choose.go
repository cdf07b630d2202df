package hunt

import (
	"context"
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

// suspect returns the worst candidate whose cost rises with its size, as an
// input that is merely slow could hide one that collapses. Failing that, it returns the worst.
func (h *hunter) suspect(ctx context.Context, until time.Time) (candidate, error) {
	for doubt := true; doubt && time.Until(until) > 2*h.callLimit(); {
		var err error
		if doubt, err = h.recheck(ctx, 1); err != nil {
			return h.population[0], err
		}
	}
	for _, c := range h.population {
		if time.Now().After(until) || c.cost < h.population[0].cost/8 {
			break
		}
		smaller := c.genome
		smaller.m = max(1, c.m/4)
		less, err := h.measure(ctx, smaller, max(tinyN, c.n/4), 2, 2*h.callLimit())
		if err != nil {
			return h.population[0], err
		}
		if less.Status == benchfile.OK && c.cost > max(2.5*less.cost, collapsedNs) {
			return c, nil
		}
	}
	return h.population[0], nil
}
