package adaptive

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/set"
	"github.com/needlebench/needlebench/algorithms/internal/overlap"
	"github.com/needlebench/needlebench/corpus/corpustest"
)

const workN = 128 << 10

func eachFamily(t *testing.T, m, k int, check func(name string, w corpustest.Input)) {
	for _, name := range corpustest.Names("adversarial") {
		check(name, corpustest.Generate(t, name, workN, m, k))
	}
}

// A quadratic search would do thousands of comparisons for each byte at these lengths.
func TestWorkIsLinearForOnePattern(t *testing.T) {
	const limit = 2 * kernel.MaxProbes * workN
	eachKernel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 1))
		for _, m := range []int{16, 64, 65, 256, 4096, 32768} {
			eachFamily(t, m, 1, func(name string, w corpustest.Input) {
				f := newFinder(w.Patterns[0])
				for _, text := range [][]byte{w.Text, nearMisses(random, w.Patterns, workN)} {
					for _, g := range []goal{findFirst, countAll, countDisjoint, visitAll, visitDisjoint} {
						if work := f.search(text, 0, g, func(algorithms.Match) bool { return true }).work; work > limit || work == 0 {
							t.Errorf("%s m=%d goal %d: %d comparisons for %d bytes", name, m, g, work, len(text))
						}
					}
				}
			})
		}
	})
}

// A message that recurs is compared where a few probes agree, and gets no probe for each of its bytes.
func TestARecurringMessageIsNotProbedWhole(t *testing.T) {
	w := corpustest.Generate(t, "recurring-message", workN, 60, 1)
	eachKernel(t, func(t *testing.T) {
		checkOne(t, w.Text, w.Patterns[0])
		if work := newFinder(w.Patterns[0]).search(w.Text, 0, countAll, nil).work; work > 20*workN {
			t.Errorf("%d comparisons for each byte", work/workN)
		}
	})
}

func TestStoppingEarlyLeavesTheRestOfTheTextAlone(t *testing.T) {
	text := append([]byte("needle"), make([]byte, workN)...)
	stop := func(algorithms.Match) bool { return false }
	eachKernel(t, func(t *testing.T) {
		if work := newFinder(text[:6]).search(text, 0, visitAll, stop).work; work > workN/2 {
			t.Errorf("%d comparisons", work)
		}
	})
}

func TestAStreamReadsEachByteAFewTimesHoweverLongThePatternsAre(t *testing.T) {
	const savings = 1000
	text := bytes.Repeat([]byte("a"), workN)
	for _, k := range []int{20, 600} {
		for _, size := range []int{1, 7, 64} {
			h, read := MustCompile(longNearMisses(k, true), Options{Longest: true}).newStream(set.CountDisjoint, savings), 0
			q := set.Query{Goal: set.CountDisjoint}
			h.keeper.Each(slices.Chunk(text, size), func(w overlap.Window) int {
				read += len(w.Text) - w.From
				return h.searchWindow(&q, &w, nil)
			})
			if limit := (1+holdIncome+(freeToHold+size-1)/size)*workN + savings + 2*k; read > limit || q.Count != workN {
				t.Errorf("k=%d in pieces of %d: it reads %d bytes for each, and counts %d", k, size, read/workN, q.Count)
			}
		}
	}
}
