package hunt

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"time"

	"github.com/pelletier/go-toml/v2"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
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

// A ladder is the largest sizes of the confirming run, which sweeps down from them.
type ladder struct {
	along   axis
	n, m, k int
}

// ownSizes is the ladder that ends where the candidate was found.
func (c candidate) ownSizes() ladder {
	return ladder{along: cmp.Or(c.growth, axisM), n: c.n, m: c.m, k: c.patternCount()}
}

// floorPower keeps a ladder's sizes on the same side of every rounding.
func floorPower(size int) int { return 1 << (bits.Len(uint(size)) - 1) }

// rungs returns the ladders to try, from the smallest up.
func (h *hunter) rungs(c candidate) (rungs []ladder) {
	for scale := 1; ; scale *= 2 {
		l := c.ownSizes()
		switch l.along {
		case axisN: // a sixteenth of the text still holds the pattern four times
			l.n = scale * max(c.n/4, 64*c.m, 4*tinyN)
		case axisK:
			l.k = scale * max(8, floorPower(c.k)/4)
		case axisM:
			l.m = scale * max(64, floorPower(c.m)/4)
			if h.Op != corpus.Compile {
				l.n = max(4*c.n, 16*l.m)
			}
		}
		if !c.at(l).fitsLadder() || l.n > confirmMaxN {
			return rungs
		}
		rungs = append(rungs, l)
	}
}

func (g genome) at(l ladder) genome {
	g.m, g.k = l.m, l.k
	return g
}

// scaleUp finds the largest sizes at which one call still fits the budget.
func (h *hunter) scaleUp(c candidate, until time.Time) ladder {
	limit := h.ladderLimit()
	best := c.ownSizes()
	before := 0.0 // the cost at best
	for _, l := range h.rungs(c) {
		began := time.Now()
		measured := h.measure(c.at(l), l.n, 1, limit)
		if measured.Status == benchfile.Unsupported && l.m < c.m {
			continue
		}
		if measured.Status != benchfile.OK {
			break
		}
		// Growth can end, as when more patterns only repeat the others. The sweeps must lie before that.
		const leastGrowth = 1.3 // for twice the size
		if c.grows() && before >= c.cost && measured.cost < leastGrowth*before {
			break
		}
		best, before = l, measured.cost
		// Compiling and checking take the run's time too, so go by the clock.
		if time.Since(began) > limit || !h.hasTime(until) {
			break
		}
	}
	return best
}

// The cases of worst.toml.
const (
	worstCase     = "worst"
	growthCase    = "growth"
	growthInKCase = "growth-in-k"
	randomCase    = "random"
)

// suite returns worst.toml. With a ladder it sweeps the sizes, and adds random text for scale.
func (h *hunter) suite(c candidate, l *ladder) []byte {
	worst := suitefile.Case{Name: worstCase, About: c.words(), N: c.n, M: c.m, K: c.patternCount(), Op: h.Op, Draws: new(1), Mode: h.Mode}
	worst.Text, worst.Pattern = c.recipes()
	file := suitefile.File{Format: suitefile.Format, Seed: &h.Seed, Cases: []suitefile.Case{worst}}
	if l != nil {
		random := worst
		random.Name, random.About = randomCase, "random letters, for scale"
		random.Text, random.Pattern = "random(alphabet(26), n)", "random(alphabet(26), m, 1+i)"
		file.Cases = append(append(file.Cases, h.sweeps(c, *l, worst)...), random)
	}
	encoded, _ := toml.Marshal(file) // plain data cannot fail
	return fmt.Appendf(nil, "# The worst input that a hunt found for %q. Replay it with: needlebench run --suite worst.toml\n%s", h.Contestant.Name, encoded)
}

// sweeps returns the cases that show growth. Those along n and k use the shortest pattern.
func (h *hunter) sweeps(c candidate, l ladder, top suitefile.Case) []suitefile.Case {
	lengths := []int{l.m}
	if l.along == axisM {
		lengths = h.lengthsUpTo(c.genome, l.m)
	}
	top.Name, top.About = growthCase, "the same, at other sizes"
	top.N, top.M, top.K = l.n, lengths, l.k
	sweeps := []suitefile.Case{top}
	if h.Op != corpus.Compile {
		shorter := top
		shorter.N, shorter.M = []int{l.n / 16, l.n / 4}, lengths[0]
		sweeps = append(sweeps, shorter)
	}

	fewer := top
	fewer.Name, fewer.About, fewer.M = growthInKCase, "the same, with other numbers of patterns", lengths[0]
	switch {
	case l.k >= 64:
		fewer.K = []int{l.k / 16, l.k / 4, l.k}
	case l.k >= 8:
		fewer.K = []int{l.k / 4, l.k / 2, l.k}
	default:
		return sweeps
	}
	if l.along == axisK { // the top case is the slowest, so measure it once
		return []suitefile.Case{fewer}
	}
	if h.Op != corpus.Compile {
		fewer.N = l.n / 16
	}
	return append(sweeps, fewer)
}

func (h *hunter) lengthsUpTo(g genome, m int) []int {
	step := 4
	if m <= 512 { // a sixteenth of this would show only fixed costs
		step = 2
	}
	for step > 1 && !h.makeable(g, m/step/step) { // a flaw at m-16 needs room
		step /= 2
	}
	return slices.Compact([]int{m / step / step, m / step, m})
}

func (h *hunter) makeable(g genome, m int) bool {
	g.m = m
	_, err := h.generate(g, tinyN)
	return err == nil
}
