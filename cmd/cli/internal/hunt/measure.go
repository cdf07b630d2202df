package hunt

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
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

func (h *hunter) measureWorkload(w corpus.Workload, op corpus.Op, samples int, timeout time.Duration) (measured bench.Measurement) {
	if h.err == nil {
		measured, h.err = h.probe.Measure(h.ctx, w, op, samples, timeout)
	}
	if h.err != nil {
		measured.Status = benchfile.Unsupported
	}
	return measured
}

// work is what a linear matcher's time is proportional to: the bytes that it
// must pass, and for a set, the matches that it may have to report.
func (h *hunter) work(w corpus.Workload, matches int) float64 {
	if h.Op == corpus.Compile {
		total := tinyN // the fixed cost of a build must not favour tiny patterns
		for _, pattern := range w.Patterns {
			total += len(pattern)
		}
		return float64(total)
	}
	if len(w.Patterns) == 1 {
		return float64(len(w.Text))
	}
	if h.passesEach {
		return float64(len(w.Text)*len(w.Patterns) + matches)
	}
	return float64(len(w.Text) + matches)
}

// makesPasses reports whether the contestant goes over the text once for each
// pattern. Our adapter says so itself. In anyone else's, that shows on any input,
// so it times small sets of unrelated patterns.
func (h *hunter) makesPasses() bool {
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
		lifted := true
		for i, k := range []int{2, 8, 32} {
			w.Patterns = patterns[:k]
			measured := h.measureWorkload(w, h.Op, samples, 10*h.callLimit())
			if measured.Status != benchfile.OK {
				return false
			}
			fastest[i], lifted = min(fastest[i], measured.Ns), lifted && measured.Lifted
		}
		first, second := fastest[1]/fastest[0], fastest[2]/fastest[1]
		if lifted || min(first, second) >= leastGrowth && max(first, second) <= mostGrowth {
			return true
		}
		if fastest[2] > float64(h.callLimit()) { // too slow to try again
			break
		}
	}
	return false
}

// missesExplain reports whether a cost could come from cache misses alone. A
// linear automaton slows down steadily as its table outgrows one cache after
// another, until each byte waits for main memory.
func (h *hunter) missesExplain(w corpus.Workload, cost float64) bool {
	const (
		slowestMissNs = 1000 // a search may pass a byte several times
		// Tables of a few words for each byte of the longest pattern stay below this, and are read in order.
		largeTables = 1280 << 10
	)
	if h.Op == corpus.Compile || cost > slowestMissNs {
		return false
	}
	built := h.measureWorkload(w, corpus.Compile, 0, 10*h.callLimit())
	return built.RetainedBytes > largeTables || built.Status == benchfile.Timeout
}

// callLimit keeps one slow call from eating the budget.
func (h *hunter) callLimit() time.Duration {
	return min(max(h.Budget/300, 25*time.Millisecond), 100*time.Millisecond)
}

// ladderLimit is for the calls that look again at what the search has found.
func (h *hunter) ladderLimit() time.Duration { return 2 * h.callLimit() }
