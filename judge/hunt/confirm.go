package hunt

import (
	"fmt"
	"slices"
	"time"

	"github.com/needlebench/needlebench/algorithms/ahocorasick"
	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/growth"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/suitefile"
)

const (
	confirmMaxN = 4 << 20
	confirmMaxM = 64 << 10
	// The oracle takes too long on larger sets.
	confirmMaxSetM     = 16 << 10
	confirmMaxSetBytes = 256 << 10
)

func (g genome) fitsLadder() bool {
	if g.isSet() {
		return g.m <= confirmMaxSetM && g.k*g.m <= confirmMaxSetBytes
	}
	return g.m <= confirmMaxM
}

// find searches, chooses the most suspect input, and puts that on a ladder.
func (h *hunter) find(end time.Time) (*finding, error) {
	reserve := min(end.Sub(now())/3, 12*time.Second) // for all but the search
	leaving := func(tenths time.Duration) time.Time { return end.Add(-reserve * tenths / 10) }

	queue, err := h.prepare()
	if err != nil {
		return nil, err
	}
	h.search(queue, leaving(10))
	if h.failed != nil {
		return h.describe(h.simplify(*h.failed, leaving(5)), proof{}), nil
	}
	if len(h.population) == 0 {
		return nil, fmt.Errorf("%s %w, of %d that were tried", h.Contestant.Name, ErrNothingTaken, h.tried())
	}

	var first *finding
	for _, suspect := range h.suspects(leaving(8)) {
		c, p := h.prove(h.simplify(suspect, leaving(6)), end)
		if p.convicts || p.failure != nil {
			return h.describe(c, p), nil
		}
		if first == nil {
			first = h.describe(c, p)
		}
		if !h.hasTime(end) {
			break
		}
	}
	return first, nil
}

// prove climbs the axis along which the candidate seemed to grow, and then the others.
func (h *hunter) prove(c candidate, until time.Time) (candidate, proof) {
	axes := h.axes(c)
	if at := slices.Index(axes, c.growth); at > 0 && c.growth != axisM { // growth in n would pass for growth in m
		axes = slices.Insert(slices.Delete(axes, at, at+1), 0, c.growth)
	}
	var shown proof
	for _, along := range axes {
		for _, variant := range variantsFor(c, along) {
			p := h.ladderOf(variant, along, until).climb()
			if p.convicts || p.failure != nil {
				return variant, p
			}
			if shown.stopped == nil {
				shown = p
			}
		}
	}
	return c, shown
}

// variantsFor gives a set longer tags too, as more patterns would soon only repeat the others.
func variantsFor(c candidate, along axis) []candidate {
	const ampleTag = 12
	if along != axisK || c.tagBytes >= ampleTag {
		return []candidate{c}
	}
	ample := c
	ample.m, ample.tagBytes = c.m+ampleTag-c.tagBytes, ampleTag
	return []candidate{c, ample}
}

func (h *hunter) ladderOf(c candidate, along axis, until time.Time) ladder {
	const (
		// A text need only have some offsets to try, and a short one lets a slow language reach long patterns.
		textPerPattern, shortestText = 4, 1 << 10
		mostPatternsAlongM           = 256
	)
	at := func(size int) (g genome, n int) {
		g, n = c.genome, c.n
		switch along {
		case axisN:
			n = size
		case axisK:
			g.k = size
		case axisM:
			g.m, g.k = size, min(g.k, mostPatternsAlongM)
			if h.Op != operation.Compile {
				n = max(shortestText, textPerPattern*size)
			}
		}
		return g, n
	}

	l := ladder{along: along, hasTime: h.timeBefore(until)}
	l.smallest = map[axis]int{axisN: max(shortestText, textPerPattern*c.m), axisM: 4, axisK: 2}[along]
	for l.largest = l.smallest; ; l.largest *= ladderFactor {
		if g, n := at(l.largest * ladderFactor); !g.fitsLadder() || n > confirmMaxN {
			break
		}
	}
	l.measure = func(size int) rung {
		g, n := at(size)
		r := rung{
			n: n, m: g.m, k: g.patternCount(), size: size,
			Measurement: bench.Measurement{Status: benchfile.Unsupported},
		}
		if h.Own != nil {
			_, r.m, r.k = h.Own.Size()
		}
		if along != axisK || h.hasDistinctPatterns(g) {
			measured := h.measure(g, n, 1, 2*h.ladderLimit())
			r.Measurement, r.cost = measured.Measurement, measured.cost
		}
		return r
	}
	l.isCollapse = func(r rung) bool {
		w, _ := h.generate(at(r.size)) // it has been measured
		isLongEnough := along != axisM || r.m >= growth.LongPattern
		return isLongEnough && r.cost >= h.collapsedCost(r.k) && !h.missesExplain(w, r.cost)
	}
	return l
}

func (h *hunter) hasDistinctPatterns(g genome) bool {
	w, _ := h.generate(g, tinyN) // it has none if it fails
	distinct := map[string]bool{}
	for _, pattern := range w.Patterns {
		distinct[string(pattern)] = true
	}
	return 2*len(distinct) > g.k
}

// collapsedCost is the time for a unit of work that mispredicted branches and the nearer caches cannot account for.
func (h *hunter) collapsedCost(patterns int) float64 {
	const ofSet, ofCompile = 50, 400 // ns
	switch {
	case h.Op == operation.Compile:
		return ofCompile
	case patterns > 1:
		return ofSet
	}
	return growth.CollapsedNs
}

func (h *hunter) describe(c candidate, p proof) *finding {
	if r := p.failure; r != nil {
		c.Measurement, c.n, c.m, c.k = r.Measurement, r.n, r.m, r.k
	}
	if h.Own != nil {
		return h.describeOwn(c, p)
	}
	worst := suitefile.Case{
		Name: worstCase, About: c.words(), N: c.n, M: c.m, K: c.patternCount(), Op: h.Op, Draws: new(1), Mode: h.Mode,
	}
	worst.Text, worst.Pattern = c.recipes()
	random := worst
	random.Name, random.About = "random", "random letters, for scale"
	random.Text, random.Pattern = "random(alphabet(26), n)", "random(alphabet(26), m, 1+i)"
	if mayEndEarly(h.Op) {
		random.Pattern = `change(random(alphabet(26), m, 1+i), m-1, "0")`
	}

	f := &finding{
		op: h.Op, Measurement: c.Measurement, proof: p, cases: []suitefile.Case{worst, random},
		ordinary: "random text", yardstick: yardstickFor(c.patternCount()),
		effort: fmt.Sprintf("%d recipes, of which %d were sets", h.tried(), h.sets.tries),
	}
	if h.sets.tries == 0 {
		f.effort = fmt.Sprintf("%d recipes of one pattern", h.tried())
	} else if h.passesEach() {
		f.about = append(f.about, line{
			"", "It makes one pass for each pattern, so it may take k times as long for k patterns.",
		})
	}
	f.about = append(f.about,
		line{"Worst input", c.words()}, line{"  text", worst.Text}, line{"  pattern", worst.Pattern},
		line{"  found at", describeSizes(c.n, c.m, c.k)})
	if p.convicts {
		f.cases = append(f.cases, growthCase(worst, p))
	}
	return f
}

// yardstickFor returns a linear algorithm, so that what it suffers too is the machine's doing.
func yardstickFor(patterns int) string {
	if patterns > 1 {
		return ahocorasick.Algorithm.Name
	}
	return "kmp-length"
}
