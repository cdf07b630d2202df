package hunt

import (
	"cmp"
	"math/bits"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/operation"
)

const (
	searchN     = 32 << 10
	searchSetN  = 8 << 10 // a set costs more for each byte, to search and to check
	slowSearchN = 4 << 10
	searchMaxM  = 16 << 10
	tinyN       = 256
	// A shorter text would leave few offsets to try.
	minTextPerPattern = 8
)

// A niche holds only its worst candidate, which keeps the population varied.
// Sets have fewer traits that count, as they have so many more in all.
type niche struct {
	family          *corpus.Family
	shape           shape
	m, period, k    int
	flawed, again   bool
	kinship         kinship
	outsider, alien bool
	cut             cut
}

func (c candidate) niche() niche {
	if w := c.weave; w.count > 0 {
		return niche{cut: w.cut, m: bits.Len(uint(w.length)) / 2, k: min(2, w.count)}
	}
	m := bits.Len(uint(c.m)) / 3
	if c.isSet() {
		return niche{m: m, k: 1 + bits.Len(uint(c.k))/3, kinship: c.kinship, outsider: c.outsider.length > 0, alien: c.outsider.absent}
	}
	return niche{
		family: c.family, shape: c.shape, m: m, period: bits.Len(uint(c.fixedPeriod())) / 2,
		flawed: len(c.flaws) > 0, again: c.restart != nil,
	}
}

// A hunter searches among recipes, for one operation.
type hunter struct {
	*meter
	breeder
	population []candidate // worst case first
	failed     *candidate  // a wrong answer, a crash or a hang

	isSlow        bool // even on ordinary text
	singles, sets account
}

func newHunter(m *meter) *hunter {
	return &hunter{meter: m, breeder: newBreeder(m.Seed, m.Mode.IgnoreCase || m.Mode.Unicode)}
}

func (h *hunter) passesEach() bool { return h.setHabit != takesSets }

// measureFitted shrinks a genome until it can be measured in time, and keeps later ones smaller.
func (h *hunter) measureFitted(g genome) candidate {
	const tinyM, tinyK, leastMaxM, leastMaxSetBytes = 16, 2, 256, 1024
	g.m = min(g.m, h.maxM+1)
	if g.isSet() {
		g.k = max(tinyK, min(g.k, h.maxSetBytes/g.m))
	}
	if h.passesEach() { // more patterns would only take more time
		const fewPatterns = 16
		g.k = min(g.k, fewPatterns)
	}
	n := h.textSize(g)
	samples := 1
	if h.Contestant.Command != nil { // its check is timed apart, and whatever looks slow is measured again
		samples = 0
	}
	c := h.measure(g, n, samples, h.callLimit())
	if samples == 0 && c.Ns > float64(h.callLimit()/8) { // an engine's calls are dear, and it has shown what this length does
		h.maxM = max(leastMaxM, min(h.maxM, g.m/2))
	}
	tooLarge := func() bool { return c.Status == benchfile.Timeout || c.Status == benchfile.OutOfMemory }
	for tooLarge() && (n > tinyN || g.m > tinyM || g.k > tinyK) {
		n, g.m = max(tinyN, n/4), max(1, g.m/4)
		if g.isSet() {
			g.k = max(tinyK, g.k/2)
			h.maxSetBytes = max(leastMaxSetBytes, min(h.maxSetBytes, 4*g.k*g.m))
		} else {
			h.maxM = max(leastMaxM, min(h.maxM, 2*g.m))
		}
		c = h.measure(g, n, samples, h.callLimit())
	}
	if c.Status == benchfile.Timeout { // on a tiny input: a hang, unless the machine stalled
		return h.measure(g, n, 1, 5*h.callLimit())
	}
	return c
}

// leastGain is the smallest over the niche's holder that is not noise.
const leastGain = 1.03

// promisingWithin is the factor of the worst within which a candidate is measured again, in case
// it was a fluke. An interpreter's inputs all cost about the same, and each call is dear.
func (h *hunter) promisingWithin() float64 {
	if h.isSlow {
		return 1
	}
	return 3
}

// try measures a genome, and keeps it if it is the worst in its niche.
func (h *hunter) try(g genome) {
	c := h.measureFitted(g)
	if c.Status != benchfile.OK && c.Status != benchfile.Unsupported {
		h.failed = &c
	}
	at := slices.IndexFunc(h.population, func(rival candidate) bool { return rival.niche() == c.niche() })
	if c.Status != benchfile.OK || at >= 0 && c.cost <= leastGain*h.population[at].cost {
		return
	}

	if len(h.population) == 0 || c.cost > h.population[0].cost/h.promisingWithin() {
		h.measureAgain(&c)
	}
	if at < 0 {
		h.population = append(h.population, c)
	} else if c.cost > h.population[at].cost {
		h.population[at] = c
	}
	h.sort()
}

// measureAgain keeps the faster of the two measurements.
func (h *hunter) measureAgain(c *candidate) {
	samples := 2
	if h.isSlow {
		samples = 1
	}
	again := h.measure(c.genome, c.n, samples, h.ladderLimit())
	if again.Status == benchfile.OK && again.cost < c.cost {
		c.Measurement, c.cost = again.Measurement, again.cost
	}
}

func (h *hunter) sort() {
	slices.SortStableFunc(h.population, func(a, b candidate) int { return cmp.Compare(b.cost, a.cost) })
}

func (h *hunter) textSize(g genome) int {
	if h.Own != nil {
		return h.ownN
	}
	if h.Op == operation.Compile {
		return tinyN
	}
	if h.isSlow {
		return max(slowSearchN, minTextPerPattern/2*g.m)
	}
	if g.isSet() {
		return max(searchSetN, minTextPerPattern*g.m)
	}
	return max(searchN, minTextPerPattern*g.m)
}

// familyGenomes returns the built-in families that have recipes, shortest patterns first.
func (h *hunter) familyGenomes() (genomes []genome) {
	for _, m := range []int{16, 1024, searchMaxM} {
		for _, family := range corpus.Families() {
			if family.Text != "" {
				g := h.random()
				g.family, g.flaws, g.restart, g.m = &family, nil, nil, m
				genomes = append(genomes, g)
			}
		}
	}
	return genomes
}

// setShare is the part of the time that goes to sets. A matcher that makes a
// pass for each pattern has little to show on them that one pattern would not.
func (h *hunter) setShare() float64 {
	switch {
	case h.OnlySets:
		return 1
	case h.setHabit == takesOne:
		return 0
	case h.setHabit == makesPasses:
		return 0.15
	}
	return 0.5
}

// An account is what the search has spent on sets, or on single patterns.
type account struct {
	tries             int
	trying, reviewing time.Duration
}

func (a account) seconds() float64 { return (a.trying + a.reviewing).Seconds() }

// isReviewDue keeps looking again at the leaders to a quarter of the time.
func (a account) isReviewDue() bool { return a.tries%triesPerReview == 0 && 3*a.reviewing < a.trying }

// gaugeSpeed gives an interpreter smaller inputs, so that it too can try hundreds.
func (h *hunter) gaugeSpeed() {
	const slowNs, slowMaxM = 20, 4 << 10 // for a byte of random text
	if h.Op == operation.Compile {
		return
	}
	ordinary := h.measure(genome{shape: noise, alphabet: 26, m: 16, flaws: []flaw{{length{4, 0}, '~'}}},
		slowSearchN, 2, h.ladderLimit())
	if h.isSlow = ordinary.cost > slowNs; h.isSlow {
		h.maxM = slowMaxM
	}
}

// prepare learns what it must of the matcher, and returns the genomes to try first.
func (h *hunter) prepare() (queue []genome, err error) {
	switch {
	case h.Own != nil:
		h.setHabit = takesOne // no set is bred
		return names.Of(plainWeaves(h.Own.Patterns), func(w weave) genome { return genome{weave: w} }), h.calibrate()
	case h.Op != operation.Compile:
		h.setHabit = h.findSetHabit(h.Op)
	case !h.AlsoCompile: // else the search has shown it
		h.setHabit = h.findSetHabit(operation.CountDisjoint)
	}
	h.gaugeSpeed()
	if h.FromScratch || h.OnlySets {
		return nil, nil
	}
	return h.familyGenomes(), nil
}

func (h *hunter) search(queue []genome, until time.Time) {
	for h.failed == nil && (h.tried() == 0 || h.hasTime(until)) {
		if len(queue) == 0 {
			share := h.setShare()
			wantSet := share > 0 && h.sets.seconds() <= share*(h.singles.seconds()+h.sets.seconds())
			queue = append(queue, h.breed(wantSet))
		}
		h.tryAndReview(queue[0])
		queue = queue[1:]
		h.report()
	}
}

func (h *hunter) tryAndReview(g genome) {
	spent := &h.singles
	if g.isSet() {
		spent = &h.sets
	}
	began := time.Now()
	h.try(g)
	spent.tries++
	h.tries++
	spent.trying += time.Since(began)

	if spent.isReviewDue() {
		began = time.Now()
		h.recheck(g.isSet(), len(h.population))
		h.screen(g.isSet())
		spent.reviewing += time.Since(began)
	}
}

func (h *hunter) tried() int { return h.singles.tries + h.sets.tries }

// breed keeps drawing new recipes, as a trap often gives no hint from nearby.
// Sets and single patterns breed apart, so that neither crowds the other out.
func (h *hunter) breed(wantSet bool) genome {
	const leastParents = 10
	var parents []genome
	for _, c := range h.population {
		if c.isSet() == wantSet {
			parents = append(parents, c.genome)
		}
	}
	parent := func() genome { return parents[h.spread(len(parents))-1] }
	if h.Own != nil {
		parents = append(parents, genome{weave: weave{count: 1}})
		_, m, k := h.Own.Size()
		child := h.mutateWeave(parent().weave, m, k)
		for h.IntN(2) == 0 {
			child = h.mutateWeave(child, m, k)
		}
		return genome{weave: child}
	}
	if len(parents) < leastParents || h.IntN(5) < 2 {
		if wantSet {
			return h.withSet(h.random())
		}
		return h.random()
	}
	if h.IntN(4) == 0 {
		return h.cross(parent(), parent())
	}
	child := h.mutate(parent())
	for h.IntN(3) == 0 {
		child = h.mutate(child)
	}
	return child
}

func (h *hunter) report() {
	if len(h.population) > 0 {
		believed := slices.IndexFunc(h.population, func(c candidate) bool { return c.rechecks == rechecksToBelieve })
		h.Progress(h.tries, h.population[max(0, believed)].cost)
	}
}
