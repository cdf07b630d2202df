package hunt

import (
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
)

// keptShare is how much of its cost an input must keep, to count as nearly as bad.
const keptShare = 0.8

// simplify takes plainer recipes for as long as they do nearly the same harm.
func (h *hunter) simplify(c candidate, until time.Time) candidate {
	floor := keptShare * c.cost
	for improved := true; improved; {
		improved = false
		for _, g := range simpler(c.genome) {
			if c.growth == axisK && !g.isSet() || !h.hasTime(until) {
				continue
			}
			plainer := h.measure(g, c.n, 1, h.ladderLimit())
			if plainer.cost >= floor && plainer.Status == benchfile.OK {
				h.measureAgain(&plainer)
			}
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
