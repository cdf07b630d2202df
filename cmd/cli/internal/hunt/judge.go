package hunt

import (
	"path/filepath"
	"slices"
	"time"

	"github.com/needlebench/needlebench/algorithms/ahocorasick"
	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/growth"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/report"
)

const (
	// For a set, mispredicted branches and the nearer caches can account for this time for a unit of work.
	collapsedSetNs = 50
	// Caches and branch predictors bend every curve. A conviction therefore also
	// needs this slowdown against the yardstick, on the same input.
	minSlowdown = 4
	// A yardstick that is itself hunted is held to these times for a unit of work,
	// which are a little over its worst on a slow machine.
	ownSearchNs, ownCompileNs = 10, 100
	// No sound matcher takes this long to report a match.
	slowestMatchNs = 1000
)

// yardstickFor returns a linear algorithm, so that what it suffers too is the machine's doing.
func yardstickFor(g genome) string {
	if g.isSet() {
		return ahocorasick.Algorithm.Name
	}
	return "kmp-length"
}

// A timing is one case of the confirming run. Its times are 0 where there are none.
type timing struct {
	name           string
	n, m, k        int
	own, yardstick float64 // ns
	work           float64
	// allowance is how many times the yardstick's work the contestant may need.
	allowance float64
	matches   float64 // which are part of the work
	// missesCache says that the contestant's tables are so large that its time proves nothing.
	missesCache bool
}

// slowdown is the contestant's time over what it is allowed, or 0.
func (t timing) slowdown() float64 {
	if t.yardstick == 0 {
		return 0
	}
	inProportion := t.own / (t.yardstick * t.allowance)
	if t.matches == 0 {
		return inProportion
	}
	// A few matches must not excuse a time that they could never account for.
	withoutMatches := t.allowance * (t.work - t.matches) / t.work
	return max(inProportion, (t.own-t.matches*slowestMatchNs)/(t.yardstick*withoutMatches))
}

func (t timing) hasCollapsed() bool {
	least := growth.CollapsedNs
	if t.k > 1 {
		least = collapsedSetNs
	}
	return t.slowdown() >= minSlowdown && t.own >= least*t.work && !t.missesCache
}

// evidence is what the confirming run showed.
type evidence struct {
	mode    mode.Mode
	timings []timing
	growths []report.Growth // the contestant's
	failure *bench.Measurement
}

// confirm replays worst.toml as an ordinary run, which gives fresh measurements and the plots.
func (h *hunter) confirm(suitePath, yardstick string) (e evidence, err error) {
	e.mode = h.Mode
	plan, err := corpus.Suite(suitePath, corpus.Selection{})
	if err != nil {
		return e, err
	}
	config := bench.Config{
		Plan: plan, Seed: h.Seed, Version: h.Version, Timeout: 10 * h.callLimit(),
		SampleTime: time.Millisecond, Contestants: []bench.Contestant{h.Contestant},
	}
	if h.Contestant.Name != yardstick {
		config.Contestants = append(config.Contestants, bench.Contestant{Name: yardstick})
	}
	if err := bench.Run(h.ctx, config, h.Results); err != nil {
		return e, err
	}
	dir := filepath.Dir(suitePath)
	r, err := report.Read(dir)
	if err != nil {
		return e, err
	}
	e.growths = slices.DeleteFunc(r.Growths(), func(g report.Growth) bool { return g.Algorithm != h.Contestant.Name })
	cells := r.Cells()
	for _, c := range cells {
		if c.Algorithm == h.Contestant.Name && c.Status.IsFinding() {
			e.failure = &bench.Measurement{Status: c.Status, Detail: c.Detail}
		}
	}
	for _, c := range plan.Cases {
		t, err := h.timingOf(c, cells, yardstick)
		if err != nil {
			return e, err
		}
		e.timings = append(e.timings, t)
	}
	return e, r.Save(dir)
}

func (h *hunter) timingOf(c corpus.Case, cells []report.Cell, yardstick string) (t timing, err error) {
	w, err := c.Load()
	if err != nil {
		return t, err
	}
	matches := 0
	if h.Op != corpus.Compile && len(w.Patterns) > 1 { // only a set's search is allowed time for each occurrence
		counter, err := ahocorasick.Algorithm.In(mode.Mode{IgnoreCase: w.Mode.IgnoreCase}).Compile(w.Patterns)
		if err != nil {
			return t, err
		}
		matches = counter.Count(w.Text)
	}
	t = timing{name: c.Name, work: h.work(w, matches), matches: float64(matches), allowance: 1}
	t.n, t.m, t.k = w.Size()
	if h.Op != corpus.Compile {
		t.allowance = t.work / float64(t.n)
	}
	for _, cell := range cells {
		if cell.Corpus != c.Name || cell.N != t.n || cell.M != t.m || cell.K != t.k || cell.Status != benchfile.OK || cell.Ns == nil {
			continue
		}
		if cell.Algorithm == h.Contestant.Name {
			t.own = *cell.Ns
		} else {
			t.yardstick = *cell.Ns
		}
	}
	switch {
	case h.Contestant.Name != yardstick:
	case h.Op == corpus.Compile:
		t.yardstick = ownCompileNs * t.work
	default:
		t.yardstick = ownSearchNs * float64(t.n)
	}
	t.missesCache = t.hasCollapsed() && h.missesExplain(w, t.own/t.work)
	return t, h.err
}

func (e evidence) named(name string) []timing {
	return slices.DeleteFunc(slices.Clone(e.timings), func(t timing) bool { return t.name != mode.CaseName(name, e.mode) || t.own == 0 })
}

// convicts reports whether growth in n or m ends in a collapse.
func (e evidence) convicts(g report.Growth) bool {
	return g.Superlinear && slices.ContainsFunc(e.timings, func(t timing) bool {
		return t.name == g.Corpus && t.n == g.N && t.m == g.M && t.k == g.K && t.hasCollapsed()
	})
}

// A growthInK is how the slowdown against the yardstick follows the number of patterns.
type growthInK struct {
	slope     float64
	last      timing
	convicted bool
}

func (e evidence) growthInK() (g growthInK, measured bool) {
	points := e.named(growthInKCase)
	if len(points) < 3 || slices.ContainsFunc(points, func(t timing) bool { return t.slowdown() == 0 }) {
		return g, false
	}
	var sizes, slowdowns []float64
	for _, t := range points {
		// Below this, the yardstick's steps come from noise and from its own code paths, and not from the cache.
		t.yardstick = max(t.yardstick, ownSearchNs*float64(t.n))
		sizes, slowdowns = append(sizes, float64(t.k)), append(slowdowns, t.slowdown())
	}
	fit, last := growth.New(sizes, slowdowns, 0), points[len(points)-1]
	return growthInK{slope: fit.Slope, last: last, convicted: fit.IsSteep() && last.hasCollapsed()}, true
}
