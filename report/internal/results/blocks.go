package results

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Samples that share a process, a layout or a pattern are not independent. A
// run groups its rounds into blocks that share none of those, so the blocks,
// and not the samples, are what an interval rests on.

// Blocks returns how many blocks, from the first on, all of the cells have samples in.
func Blocks(cells ...*Cell) int {
	fewest := math.MaxInt
	for _, c := range cells {
		blocks := 0
		for _, block := range c.Block { // a block first appears after the one before it
			if block == blocks {
				blocks++
			}
		}
		fewest = min(fewest, blocks)
	}
	return fewest
}

// Logs are the logarithms of a quantity, one for each block.
type Logs []float64

// LogTimes returns the cell's mean log time in each block. Further blocks are
// left out, as they have other draws, and nothing to be paired with.
func (c *Cell) LogTimes(blocks int) Logs {
	sums, counts := make(Logs, blocks), make([]float64, blocks)
	for i, block := range c.Block {
		if block < blocks {
			sums[block] += math.Log(c.Ns[i])
			counts[block]++
		}
	}
	floats.Div(sums, counts)
	sums.balance(c.hotOffsets)
	return sums
}

// MeanLogSpeeds returns the mean over cells of their log speed, in each block. A
// speed is bytes per nanosecond, or for compile, builds per nanosecond.
func MeanLogSpeeds(cells []*Cell, blocks int) Logs {
	means := make(Logs, blocks)
	for _, c := range cells {
		for block, logTime := range c.LogTimes(blocks) {
			means[block] += (c.logWork() - logTime) / float64(len(cells))
		}
	}
	return means
}

func (c *Cell) logWork() float64 {
	if c.Bytes == 0 {
		return 0
	}
	return math.Log(c.Bytes)
}

// Value returns the geometric mean.
func (l Logs) Value() float64 { return math.Exp(stat.Mean(l, nil)) }

// A Ratio is an estimate with its 95% interval. With one block that is from 0 to
// +Inf, and only a factor of two counts as a difference.
type Ratio struct {
	Value, Lo, Hi float64
	// Evidence is how many half-widths of the interval lie between Value and 1.
	Evidence float64
}

// Differs reports whether the interval excludes 1.
func (r Ratio) Differs() bool { return r.Evidence > 1 }

// minError is the least standard error of a log ratio. A few blocks can agree
// more closely by luck, but two builds of the same code do not.
const minError = 0.005

// Ratio compares two quantities block by block, which takes out what hit both alike.
func (s *Set) Ratio(a, b Logs) Ratio {
	differences := floats.SubTo(make([]float64, len(a)), a, b)
	mean, variance := stat.MeanVariance(differences, nil)
	if len(differences) < 2 {
		return Ratio{Value: math.Exp(mean), Hi: math.Inf(1), Evidence: math.Abs(mean) / math.Ln2}
	}
	blocks := float64(len(differences))
	standardError := max(minError, math.Sqrt(variance/blocks+s.unseenVariance()))
	margin := distuv.StudentsT{Sigma: standardError, Nu: blocks - 1}.Quantile(0.975)
	return Ratio{Value: math.Exp(mean), Lo: math.Exp(mean - margin), Hi: math.Exp(mean + margin), Evidence: math.Abs(mean) / margin}
}

// SpeedRatio returns how many times as fast the cells a are as the cells b, on their geometric means.
func (s *Set) SpeedRatio(a, b []*Cell) Ratio {
	blocks := min(Blocks(a...), Blocks(b...))
	return s.Ratio(MeanLogSpeeds(a, blocks), MeanLogSpeeds(b, blocks))
}

// CellRatio is SpeedRatio for one case.
func (s *Set) CellRatio(a, b *Cell) Ratio { return s.SpeedRatio([]*Cell{a}, []*Cell{b}) }

// unseenVariance is that between two processes, where a run took all of a cell's samples in one.
func (s *Set) unseenVariance() float64 {
	if s.HasBlocks() || len(s.noiseRatios()) == 0 {
		return 0
	}
	return stat.MomentAbout(2, s.noiseRatios(), 0, nil)
}

// HasBlocks reports whether every run spread its samples over processes.
func (s *Set) HasBlocks() bool {
	for _, run := range s.Runs {
		if run.Blocks < 1 {
			return false
		}
	}
	return len(s.Runs) > 0
}

// IsInterleavedWith reports whether the two sets took their samples in the same rounds.
func (s *Set) IsInterleavedWith(other *Set) bool {
	return len(s.Runs) == 1 && len(other.Runs) == 1 && s.Runs[0].Pair != "" && s.Runs[0].Pair == other.Runs[0].Pair
}

// Layouts returns the fewest link orders that any of the runs covers.
func (s *Set) Layouts() int {
	if len(s.Runs) == 0 {
		return 1
	}
	fewest := math.MaxInt
	for _, run := range s.Runs {
		fewest = min(fewest, max(1, run.Layouts))
	}
	return fewest
}
