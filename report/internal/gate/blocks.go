package gate

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// Where both runs have blocks, block b of one timed the same draws as block b of
// the other. Comparing them in pairs takes out the spread over patterns, and
// leaves in that over processes and layouts.

// logChanges returns the log of new time over old in each block.
func (c *Change) logChanges(blocks int, drift float64) []float64 {
	changes := floats.SubTo(make([]float64, blocks), c.New.LogTimes(blocks), c.Old.LogTimes(blocks))
	floats.AddConst(-math.Log(drift), changes)
	return changes
}

// sharedBlocks returns the number of blocks that pair up in all of the changes, or 0.
func sharedBlocks(changes ...*Change) int {
	blocks := results.Blocks(changes[0].Old)
	for _, c := range changes {
		if results.Blocks(c.Old) != blocks || results.Blocks(c.New) != blocks || blocks < minSamples {
			return 0
		}
	}
	return blocks
}

// pairedNoise sets the change's Ratio, and returns how its log would vary by
// noise alone. otherVariance is what the blocks do not show.
func (c *Change) pairedNoise(blocks int, drift, otherVariance float64) distuv.StudentsT {
	mean, variance := stat.MeanVariance(c.logChanges(blocks, drift), nil)
	c.Ratio = math.Exp(mean)
	own := max(variance/float64(blocks), minVariance)
	// Satterthwaite's rule: otherVariance rests on many cells, and so adds degrees of freedom.
	freedom := float64(blocks-1) * square((own+otherVariance)/own)
	return distuv.StudentsT{Sigma: math.Sqrt(own + otherVariance), Nu: min(freedom, float64(2*blocks-2))}
}

// judgeAlgorithmByBlocks takes the median over the cells in each block. Link
// order moves all of an algorithm's cells together, so more cells prove no more about it.
func judgeAlgorithmByBlocks(cells []*Change, blocks int, drift, confidence float64) Change {
	changes := make([][]float64, blocks)
	for _, c := range cells {
		for block, change := range c.logChanges(blocks, drift) {
			changes[block] = append(changes[block], change)
		}
	}
	medians := make([]float64, blocks)
	for block := range medians {
		medians[block] = results.Median(changes[block])
	}
	mean, variance := stat.MeanVariance(medians, nil)
	noise := distuv.StudentsT{Sigma: math.Sqrt(max(variance/float64(blocks), minVariance)), Nu: float64(blocks - 1)}
	margin := noise.Quantile((1 + confidence) / 2)
	return Change{Name: units.Name(cells[0].Old.Algorithm), Ratio: math.Exp(mean), Lo: math.Exp(mean - margin), Hi: math.Exp(mean + margin)}
}
