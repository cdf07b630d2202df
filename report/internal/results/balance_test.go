package results

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/needlebench/needlebench/bench/benchfile"
)

func TestBalancingKeepsTheCoverageAndNarrowsTheInterval(t *testing.T) {
	const trials, step, noise = 2000, 0.5, 0.05
	set := &Set{Runs: []benchfile.Run{{Blocks: 1}}}
	random := rand.New(rand.NewPCG(1, 1))
	for _, blocks := range []int{18, 60} {
		held, widths := 0, []float64{}
		for range trials {
			logs, offsets := make(Logs, blocks), map[int]int{}
			for block := range logs {
				half := random.IntN(2)
				logs[block], offsets[block] = step*float64(half)+noise*random.NormFloat64(), 32*half
			}
			logs.balance(offsets)
			r, truth := set.Ratio(logs, make(Logs, blocks)), math.Exp(step/2)
			if r.Lo <= truth && truth <= r.Hi {
				held++
			}
			widths = append(widths, math.Log(r.Hi/r.Value))
		}
		if fromNoise := 2 * noise / math.Sqrt(float64(blocks)); held < trials*93/100 || Median(widths) > 1.2*fromNoise {
			t.Errorf("%d blocks: %d of %d intervals hold the truth, with a margin of %.3f where the noise gives %.3f", blocks, held, trials, Median(widths), fromNoise)
		}
	}
}

func TestBalancingNeedsNearlyEveryOffset(t *testing.T) {
	logs, offsets := make(Logs, 20), map[int]int{}
	for block := range 16 {
		logs[block], offsets[block] = float64(block%2), 32*(block%2)
	}
	before := slices.Clone(logs)
	if logs.balance(offsets); !slices.Equal(logs, before) {
		t.Errorf("got %v", logs)
	}
}
