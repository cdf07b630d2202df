package hunt

import (
	"cmp"
	"context"
	"math/bits"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
)

const (
	searchN    = 32 << 10
	searchMaxM = 16 << 10
	tinyN      = 256
)

// A candidate is a genome with its measurement.
type candidate struct {
	genome
	n int
	bench.Measurement
	cost            float64 // nanoseconds for each byte of the text, or for compile, of the pattern
	rechecks        int
	screened, grows bool
}

// A niche holds only its worst candidate, which keeps the population varied.
type niche struct {
	family        *corpus.Family
	shape         shape
	m, period     int
	flawed, again bool
}

func (c candidate) niche() niche {
	return niche{c.family, c.shape, bits.Len(uint(c.m)) / 3, bits.Len(uint(c.fixedPeriod())) / 2, len(c.flaws) > 0, c.restart != nil}
}

type hunter struct {
	Config
	breeder
	probe      *bench.Probe
	population []candidate // worst case first
	tried      int
	finding    *candidate // a wrong answer, a crash or a hang
}

func (h *hunter) generate(g genome, n int) (corpus.Workload, error) {
	var family corpus.Family
	family.Text, family.Pattern = g.recipes()
	return family.Generate(corpus.Params{N: n, M: g.m, K: 1, Seed: h.Seed})
}

// measure gives an input that the recipe cannot make, such as one with a flaw
// before its start, the status unsupported.
func (h *hunter) measure(ctx context.Context, g genome, n, samples int, timeout time.Duration) (candidate, error) {
	c := candidate{genome: g, n: n}
	w, err := h.generate(g, n)
	if err != nil {
		c.Status = benchfile.Unsupported
		return c, ctx.Err()
	}
	if c.Measurement, err = h.probe.Measure(ctx, w, h.Op, samples, timeout); c.Status == benchfile.OK {
		if c.cost = c.Ns / float64(n); h.Op == corpus.Compile {
			c.cost = c.Ns / float64(g.m+tinyN) // the fixed cost of a build must not favour tiny patterns
		}
	}
	return c, err
}

// try measures a genome, at smaller sizes if it is too slow, and keeps it if it is the worst in its niche.
func (h *hunter) try(ctx context.Context, g genome) error {
	h.tried++
	g.m = min(g.m, h.maxM+1)
	n := h.textSize(g.m)
	c, err := h.measure(ctx, g, n, 1, h.callLimit())
	for err == nil && (c.Status == benchfile.Timeout || c.Status == benchfile.OutOfMemory) && (n > tinyN || g.m > 16) {
		n, g.m = max(tinyN, n/4), max(1, g.m/4)
		h.maxM = max(256, min(h.maxM, 2*g.m))
		c, err = h.measure(ctx, g, n, 1, h.callLimit())
	}
	if err == nil && c.Status == benchfile.Timeout { // on a tiny input: a hang, unless the machine stalled
		c, err = h.measure(ctx, g, n, 1, 5*h.callLimit())
	}
	if err != nil || c.Status == benchfile.Unsupported {
		return err
	}
	if c.Status != benchfile.OK {
		h.finding = &c
		return nil
	}
	at := slices.IndexFunc(h.population, func(rival candidate) bool { return rival.niche() == c.niche() })
	if at >= 0 && c.cost <= 1.03*h.population[at].cost {
		return nil
	}
	if len(h.population) == 0 || c.cost > h.population[0].cost/3 { // promising, so make sure that it was no fluke
		again, err := h.measure(ctx, g, n, 2, 2*h.callLimit())
		if err != nil {
			return err
		}
		if again.Status == benchfile.OK && again.cost < c.cost {
			c = again
		}
	}
	if at < 0 {
		h.population = append(h.population, c)
	} else if c.cost > h.population[at].cost {
		h.population[at] = c
	}
	h.sort()
	return nil
}

func (h *hunter) sort() {
	slices.SortStableFunc(h.population, func(a, b candidate) int { return cmp.Compare(b.cost, a.cost) })
}

func (h *hunter) textSize(m int) int {
	if h.Op == corpus.Compile {
		return tinyN
	}
	return max(searchN, 8*m)
}

// callLimit keeps one slow call from eating the budget.
func (h *hunter) callLimit() time.Duration {
	return min(max(h.Budget/300, 25*time.Millisecond), 100*time.Millisecond)
}

func (h *hunter) search(ctx context.Context, until time.Time) error {
	var queue []genome
	for _, family := range corpus.Families() {
		for _, m := range []int{16, 1024, searchMaxM} {
			if g := h.random(); family.Text != "" && !h.FromScratch {
				g.family, g.flaws, g.restart, g.m = &family, nil, nil, m
				queue = append(queue, g)
			}
		}
	}
	slices.SortStableFunc(queue, func(a, b genome) int { return a.m - b.m })
	for h.finding == nil && time.Now().Before(until) {
		var g genome
		if len(queue) > 0 {
			g, queue = queue[0], queue[1:]
		} else {
			g = h.breed()
		}
		if err := h.try(ctx, g); err != nil {
			return err
		}
		if h.tried%triesPerRecheck == 0 {
			if _, err := h.recheck(ctx, len(h.population)); err != nil {
				return err
			}
			if _, err := h.screen(ctx); err != nil {
				return err
			}
		}
		h.report()
	}
	return nil
}

// breed keeps drawing new recipes, as a trap often gives no hint from nearby.
func (h *hunter) breed() genome {
	if len(h.population) < 10 || h.IntN(5) < 2 {
		return h.random()
	}
	parent := func() genome { return h.population[h.spread(len(h.population))-1].genome }
	if h.IntN(4) == 0 {
		return h.cross(parent(), parent())
	}
	child := h.mutate(parent())
	for h.IntN(3) == 0 {
		child = h.mutate(child)
	}
	return child
}
