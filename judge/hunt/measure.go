package hunt

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
)

// A candidate is a genome with its measurement.
type candidate struct {
	genome
	n int
	bench.Measurement
	cost     float64 // nanoseconds for each unit of work
	rechecks int
	screened bool
	growth   axis
	rise     float64 // of the cost, for four times the size along that axis
}

func (h *hunter) generate(g genome, n int) (corpus.Workload, error) {
	if h.Own != nil {
		w := *h.Own
		w.Text, w.WhyNoMatch = g.weave.text(w.Patterns, n), nil
		return w, nil
	}
	var family corpus.Family
	family.Text, family.Pattern = g.recipes()
	w, err := family.Generate(corpus.Params{N: n, M: g.m, K: g.patternCount(), Seed: h.Seed})
	w.Mode = h.Mode
	return w, err
}

// measure gives an input that the recipe cannot make, such as one with a flaw
// before its start, the status unsupported.
func (h *hunter) measure(g genome, n, samples int, timeout time.Duration) candidate {
	c := candidate{genome: g, n: n, Measurement: bench.Measurement{Status: benchfile.Unsupported}}
	if w, err := h.generate(g, n); err == nil {
		c.Measurement = h.measureWorkload(w, h.Op, samples, timeout)
		if c.Status == benchfile.OK {
			c.cost = c.Ns / h.work(w, c.Matches)
		}
	}
	return c
}

// work is what a linear matcher's time is proportional to: the bytes that it
// must pass, and for a set, the matches that it may have to report.
func (h *hunter) work(w corpus.Workload, matches int) float64 {
	if h.Op == operation.Compile {
		total := tinyN // the fixed cost of a build must not favour tiny patterns
		for _, pattern := range w.Patterns {
			total += len(pattern)
		}
		return float64(total)
	}
	if len(w.Patterns) == 1 || h.Own != nil { // the sender of a text chooses its matches too
		return float64(len(w.Text))
	}
	if h.passesEach() {
		return float64(len(w.Text)*len(w.Patterns) + matches)
	}
	return float64(len(w.Text) + matches)
}

// A setHabit is how a contestant takes several patterns.
type setHabit int

const (
	takesSets setHabit = iota
	makesPasses
	// takesOne is a function of one pattern. It declines a set, or our adapter calls it for each pattern.
	takesOne
)

// findSetHabit times small sets of unrelated patterns. Our adapter says that it makes a
// pass for each. In anyone else's code, that shows on any input.
func (h *hunter) findSetHabit(op corpus.Op) setHabit {
	const tries, samples, m = 3, 3, 16
	const leastGrowth, mostGrowth = 2.5, 8 // for four times the patterns
	random := rand.New(rand.NewPCG(h.Seed, 1))
	printable := func(length int) []byte {
		made := make([]byte, length)
		for i := range made {
			made[i] = byte('!' + random.IntN('~'-'!'))
		}
		return made
	}
	w := corpus.Workload{Text: printable(4 * searchN)}
	patterns := slices.Collect(slices.Chunk(printable(32*m), m))
	fastest := []float64{math.Inf(1), math.Inf(1), math.Inf(1)}
	for range tries {
		for i, k := range []int{2, 8, 32} {
			w.Patterns = patterns[:k]
			measured := h.measureWorkload(w, op, samples, 10*h.callLimit())
			if measured.Lifted || measured.Status == benchfile.Unsupported && i == 0 {
				return takesOne
			}
			if measured.Status != benchfile.OK {
				return takesSets
			}
			fastest[i] = min(fastest[i], measured.Ns)
		}
		first, second := fastest[1]/fastest[0], fastest[2]/fastest[1]
		if min(first, second) >= leastGrowth && max(first, second) <= mostGrowth {
			return makesPasses
		}
		if fastest[2] > float64(h.callLimit()) { // too slow to try again
			break
		}
	}
	return takesSets
}
