package results

import (
	"slices"

	"golang.org/x/perf/benchmath"
	"gonum.org/v1/gonum/stat"
)

func sample(values []float64) *benchmath.Sample {
	return benchmath.NewSample(slices.Clone(values), &benchmath.DefaultThresholds)
}

// Summarize returns benchstat's median and interval.
func Summarize(values []float64, confidence float64) benchmath.Summary {
	return benchmath.AssumeNothing.Summary(sample(values), confidence)
}

// Median returns benchstat's median.
func Median(values []float64) float64 { return Summarize(values, 0.95).Center }

// PValue returns benchstat's p-value, from the Mann-Whitney U test.
func PValue(a, b []float64) float64 { return benchmath.AssumeNothing.Compare(sample(a), sample(b)).P }

// Quantile returns the smallest value that the fraction p of them do not exceed.
func Quantile(p float64, values []float64) float64 {
	return stat.Quantile(p, stat.Empirical, slices.Sorted(slices.Values(values)), nil)
}

// HasSpread reports whether the cell has a time for each of several draws.
func (c *Cell) HasSpread() bool { return len(c.DrawNs) > 1 }

// Spread returns the median time over the draws, and the range that holds nine in ten of them.
func (c *Cell) Spread() (low, middle, high float64) {
	return Quantile(0.05, c.DrawNs), Median(c.DrawNs), Quantile(0.95, c.DrawNs)
}
