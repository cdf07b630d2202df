package growth

import (
	"math"
	"testing"
)

func TestWhichGrowthIsSteep(t *testing.T) {
	sizes := []float64{16, 64, 256, 1024}
	power := func(exponent float64) (times []float64) {
		for _, size := range sizes {
			times = append(times, math.Pow(size, exponent))
		}
		return times
	}
	for _, c := range []struct {
		times           []float64
		allowed         float64
		isSteep, isStep bool
	}{
		{times: power(1), isSteep: true}, {times: power(0.6), isSteep: true}, {times: power(0.5)}, {times: power(0)},
		{times: power(2), allowed: 1, isSteep: true}, {times: power(1.2), allowed: 1},
		{times: []float64{1, 1, 2, 60}, isStep: true}, {times: []float64{1, 4, 16, 16}, isStep: true},
		{times: []float64{1, 1.1, 3, 11}, isSteep: true, isStep: true},
	} {
		if f := New(sizes, c.times, c.allowed); f.IsSteep() != c.isSteep || f.IsStep() != c.isStep {
			t.Errorf("%+v: got %+v", c, f)
		}
	}
	if f := New(sizes, power(1.5), 1); math.Abs(f.Slope-1.5) > 1e-9 || math.Abs(f.Excess-0.5) > 1e-9 {
		t.Errorf("got %+v", f)
	}
}
