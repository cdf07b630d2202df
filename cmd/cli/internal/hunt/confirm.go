package hunt

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
)

const confirmMaxM = 64 << 10

// sizes are the largest text and pattern of the confirming run.
type sizes struct{ n, m int }

// scaleUp finds the largest sizes at which one call still fits the budget.
func (h *hunter) scaleUp(ctx context.Context, c candidate, until time.Time) (sizes, error) {
	limit := 2 * h.callLimit()
	var best sizes
	// A power of two keeps the ladder's sizes on the same side of every rounding.
	for m := max(64, 1<<(bits.Len(uint(c.m))-1)/4); m <= confirmMaxM; m *= 2 {
		s := sizes{max(4*c.n, 16*m), m}
		if h.Op == corpus.Compile {
			s.n = tinyN
		}
		g := c.genome
		g.m = m
		measured, err := h.measure(ctx, g, s.n, 0, limit)
		if err != nil {
			return s, err
		}
		if measured.Status == benchfile.Unsupported && m < c.m {
			continue
		}
		if measured.Status != benchfile.OK {
			break
		}
		if best = s; measured.Ns > float64(limit)/3 || time.Now().After(until) {
			break
		}
	}
	if best.m == 0 {
		return sizes{c.n, c.m}, nil
	}
	return best, nil
}

// suite returns worst.toml. With a ladder it sweeps m and n, and adds random text for scale.
func (h *hunter) suite(c candidate, ladder *sizes) []byte {
	var out strings.Builder
	fmt.Fprintf(&out, "# The worst input that a hunt found for %q. Replay it with: needlebench run --suite worst.toml\n", h.Contestant.Name)
	fmt.Fprintf(&out, "format = 1\nseed = %d\n", h.Seed)
	text, pattern := c.recipes()
	add := func(name, about, text, pattern string, n, m []int) {
		list := func(values []int) string { return strings.ReplaceAll(fmt.Sprint(values), " ", ", ") }
		// The quoted texts hold no control characters, and Go's other escapes are TOML's too.
		fmt.Fprintf(&out, "\n[[case]]\nname = %q\nabout = %q\ntext = %s\npattern = %s\nn = %s\nm = %s\nop = %q\ndraws = 1\n",
			name, about, literal(text), literal(pattern), list(n), list(m), h.Op)
	}
	add("worst", c.words(), text, pattern, []int{c.n}, []int{c.m})
	if ladder == nil {
		return []byte(out.String())
	}
	n, m, step := ladder.n, ladder.m, 4
	if m <= 512 { // a sixteenth of this would show only fixed costs
		step = 2
	}
	for step > 1 && !h.makeable(c.genome, m/step/step) { // a flaw at m-16 needs room
		step /= 2
	}
	lengths := slices.Compact([]int{m / step / step, m / step, m})
	add("growth", "the same, at larger sizes", text, pattern, []int{n}, lengths)
	if h.Op != corpus.Compile {
		add("growth", "the same, at larger sizes", text, pattern, []int{n / 16, n / 4}, lengths[:1])
	}
	add("random", "random letters, for scale", "random(alphabet(26), n)", "random(alphabet(26), m, 1)", []int{c.n}, []int{c.m})
	return []byte(out.String())
}

func (h *hunter) makeable(g genome, m int) bool {
	g.m = m
	_, err := h.generate(g, tinyN)
	return err == nil
}

// literal writes a recipe as a TOML string, with no escapes where it can.
func literal(recipe string) string {
	if strings.Contains(recipe, "'") {
		return fmt.Sprintf("%q", recipe)
	}
	return "'" + recipe + "'"
}
