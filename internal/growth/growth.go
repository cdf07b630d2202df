// Package growth says when a time grows faster than it should, for the report and for hunt.
package growth

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

const (
	// A step must be this much steeper than is allowed. A cache cliff or a
	// change of code path raises only one of them.
	MinStepExcess = 0.4
	// MinExcess is the same for the growth as a whole.
	MinExcess = 0.55
	// CollapsedNs is the time for a byte below which a search has not collapsed, however it grew.
	CollapsedNs = 1.0
	// LongPattern is the length below which growth with the pattern proves nothing. Linear
	// searches compare a few vectors outright, before they turn to a method that is bounded.
	LongPattern = 256
)

// A Fit is a line through log time against log size.
type Fit struct {
	Slope float64
	// Excess is how much steeper than allowed it is, and StepExcesses the same from each size to the next.
	Excess       float64
	StepExcesses []float64
}

// New takes at least two sizes, in rising order, and the slope that is allowed.
func New(sizes, times []float64, allowed float64) (f Fit) {
	var x, y []float64
	for i := range sizes {
		x = append(x, math.Log(sizes[i]))
		y = append(y, math.Log(times[i]))
		if i > 0 {
			f.StepExcesses = append(f.StepExcesses, (y[i]-y[i-1])/(x[i]-x[i-1])-allowed)
		}
	}
	_, f.Slope = stat.LinearRegression(x, y, nil, false)
	f.Excess = f.Slope - allowed
	return f
}

// IsSteep is the one rule for superlinear growth: the time grows too fast over each of the last two steps, and over the
// median step, which one cliff cannot raise. It needs three sizes or more. A part that is linear may hide the growth on the smallest.
func (f Fit) IsSteep() bool {
	steps := len(f.StepExcesses)
	sorted := slices.Sorted(slices.Values(f.StepExcesses))
	median := (sorted[(steps-1)/2] + sorted[steps/2]) / 2
	return slices.Min(f.StepExcesses[steps-2:]) >= MinStepExcess && median >= MinExcess
}

// IsStep reports whether the time jumps between two sizes and is level otherwise.
func (f Fit) IsStep() bool {
	return slices.Max(f.StepExcesses) >= MinExcess && slices.Min(f.StepExcesses) < MinStepExcess
}
