package hunt

import (
	"cmp"
	"context"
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
func (h *hunter) scaleUp(ctx context.Context, c candidate, until time.Time) (ladder, error) {
	limit := h.ladderLimit()
	best := c.ownSizes()
	before := 0.0 // the cost at best
	for _, l := range h.rungs(c) {
		began := time.Now()
		measured, err := h.measure(ctx, c.at(l), l.n, 1, limit)
		if err != nil {
			return best, err
		}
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
		if time.Since(began) > limit || time.Now().After(until) {
			break
		}
	}
	return best, nil
}

// The cases of worst.toml.
const (
	worstCase     = "worst"
	growthCase    = "growth"
	growthInKCase = "growth-in-k"
	randomCase    = "random"
)

// A suiteCase is one [[case]] of worst.toml.
type suiteCase struct {
	name, about, text, pattern string
	n, m, k                    []int
}

// suite returns worst.toml. With a ladder it sweeps the sizes, and adds random text for scale.
func (h *hunter) suite(c candidate, l *ladder) []byte {
	text, pattern := c.recipes()
	worst := suiteCase{
		name: worstCase, about: c.words(), text: text, pattern: pattern,
		n: []int{c.n}, m: []int{c.m}, k: []int{c.patternCount()},
	}
	cases := []suiteCase{worst}
	if l != nil {
		random := worst
		random.name, random.about = randomCase, "random letters, for scale"
		random.text, random.pattern = "random(alphabet(26), n)", "random(alphabet(26), m, 1+i)"
		cases = slices.Concat(cases, h.sweeps(c, *l, worst), []suiteCase{random})
	}

	file := suitefile.File{Format: suitefile.Format, Seed: &h.Seed}
	for _, s := range cases {
		file.Cases = append(file.Cases, suitefile.Case{
			Name: s.name, About: s.about, Text: s.text, Pattern: s.pattern,
			N: s.n, M: s.m, K: s.k, Op: h.Op, Draws: new(1), Mode: h.Mode,
		})
	}
	encoded, _ := toml.Marshal(file) // plain data cannot fail
	return fmt.Appendf(nil, "# The worst input that a hunt found for %q. Replay it with: needlebench run --suite worst.toml\n%s", h.Contestant.Name, encoded)
}

// sweeps returns the cases that show growth. Those along n and k use the shortest pattern.
func (h *hunter) sweeps(c candidate, l ladder, worst suiteCase) []suiteCase {
	top := worst
	top.name, top.about = growthCase, "the same, at other sizes"
	top.n, top.m, top.k = []int{l.n}, []int{l.m}, []int{l.k}
	if l.along == axisM {
		top.m = h.lengthsUpTo(c.genome, l.m)
	}
	sweeps := []suiteCase{top}
	if h.Op != corpus.Compile {
		shorter := top
		shorter.n, shorter.m = []int{l.n / 16, l.n / 4}, top.m[:1]
		sweeps = append(sweeps, shorter)
	}
	fewer := top
	fewer.name, fewer.about, fewer.m = growthInKCase, "the same, with other numbers of patterns", top.m[:1]
	switch {
	case l.k >= 64:
		fewer.k = []int{l.k / 16, l.k / 4, l.k}
	case l.k >= 8:
		fewer.k = []int{l.k / 4, l.k / 2, l.k}
	default:
		return sweeps
	}
	if l.along == axisK { // the top case is the slowest, so measure it once
		return []suiteCase{fewer}
	}
	if h.Op != corpus.Compile {
		fewer.n = []int{l.n / 16}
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
