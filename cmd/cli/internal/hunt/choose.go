package hunt

import (
	"slices"
	"time"
)

// simplify takes plainer recipes for as long as they do nearly the same harm.
func (h *hunter) simplify(c candidate, until time.Time) candidate {
	const keptShare = 0.85
	floor := keptShare * c.cost
	for improved := true; improved; {
		improved = false
		for _, g := range simpler(c.genome) {
			if c.growth == axisK && !g.isSet() || !h.hasTime(until) {
				continue
			}
			plainer := h.measure(g, c.n, 1, h.ladderLimit())
			improved = plainer.Status == c.Status && plainer.cost >= floor
			if improved {
				plainer.growth = c.growth
				c = plainer
				break
			}
		}
	}
	return c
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
func (h *hunter) recheck(wantSet bool, leaders int) bool {
	at := slices.IndexFunc(h.population, func(c candidate) bool { return c.isSet() == wantSet && c.rechecks < rechecksToBelieve })
	if at < 0 || at >= leaders {
		return false
	}
	h.population[at].rechecks++
	h.measureAgain(&h.population[at])
	h.sort()
	return true
}
