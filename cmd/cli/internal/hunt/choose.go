package hunt

import (
	"context"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
)

// simplify takes plainer recipes for as long as they do nearly the same harm.
func (h *hunter) simplify(ctx context.Context, c candidate, until time.Time) (candidate, error) {
	const keptShare = 0.85
	floor := keptShare * c.cost
	for improved := true; improved; {
		improved = false
		for _, g := range simpler(c.genome) {
			if c.growth == axisK && !g.isSet() {
				continue
			}
			if time.Now().After(until) {
				return c, nil
			}
			plainer, err := h.measure(ctx, g, c.n, 1, h.ladderLimit())
			if err != nil {
				return c, err
			}
			improved = plainer.Status == c.Status && plainer.cost >= floor
			if improved {
				plainer.growth = c.growth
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
	triesPerReview    = 10
)

// recheck measures again the first set, or single pattern, among the leaders that
// is not yet believed, and reports whether there was one. A noisy moment outlasts
// two measurements in a row, and over thousands of recipes such flukes would fill
// the population.
func (h *hunter) recheck(ctx context.Context, wantSet bool, leaders int) (bool, error) {
	at := slices.IndexFunc(h.population, func(c candidate) bool { return c.isSet() == wantSet && c.rechecks < rechecksToBelieve })
	if at < 0 || at >= leaders {
		return false, nil
	}
	c := &h.population[at]
	again, err := h.measure(ctx, c.genome, c.n, 2, h.ladderLimit())
	c.rechecks++
	if err == nil && again.Status == benchfile.OK && again.cost < c.cost {
		c.Measurement, c.cost = again.Measurement, again.cost
		h.sort()
	}
	return true, err
}
