package results

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The slowest of many noisy cases looks slower than it is, as it was chosen for
// looking slow. Choosing it without one block, and reading its speed from that
// block, errs the other way: the case that is chosen is at best the slowest. The
// truth lies between the two, and they agree where one case is clearly the slowest.

// slowest returns the log speeds of the slowest cell in each block, chosen in those two ways.
func slowest(cells []*Cell, blocks int) (low, high Logs) {
	speeds := make([]Logs, len(cells))
	for i, c := range cells {
		speeds[i] = MeanLogSpeeds([]*Cell{c}, blocks)
	}
	low = slices.MinFunc(speeds, func(a, b Logs) int { return cmp.Compare(floats.Sum(a), floats.Sum(b)) })
	if blocks == 1 {
		return low, low
	}
	for block := range blocks {
		chosen := slices.MinFunc(speeds, func(a, b Logs) int { return cmp.Compare(floats.Sum(a)-a[block], floats.Sum(b)-b[block]) })
		high = append(high, chosen[block])
	}
	return low, high
}

// WorstRatio returns how many times as fast the slowest of the cells a is as the slowest of b.
func (s *Set) WorstRatio(a, b []*Cell) Ratio {
	blocks := min(Blocks(a...), Blocks(b...))
	aLow, aHigh := slowest(a, blocks)
	bLow, bHigh := slowest(b, blocks)
	ratio := s.Ratio(aLow, bLow)
	if blocks == 1 {
		return ratio
	}

	// Each end goes out from the estimate that errs its way, by the wider of two margins.
	least, most, margin := s.Ratio(aLow, bHigh), s.Ratio(aHigh, bLow), ratio.Hi/ratio.Value
	ratio.Lo = min(least.Lo, least.Value/margin)
	ratio.Hi = max(most.Hi, most.Value*margin)
	towardsOne := ratio.Lo
	if ratio.Value < 1 {
		towardsOne = ratio.Hi
	}
	ratio.Evidence = math.Log(ratio.Value) / math.Log(ratio.Value/towardsOne)
	return ratio
}
