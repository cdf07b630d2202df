package bench

import (
	"slices"
	"testing"
	"time"
)

func TestChooseEstimates(t *testing.T) {
	for name, c := range map[string]struct {
		times                  []float64 // for a byte in ns, and in full in seconds
		baseline, ours, spared float64
		budget                 time.Duration
		want                   []float64
	}{
		"all fit":                               {times: []float64{1, 2, 100}, budget: time.Hour},
		"the slowest go until the rest fit":     {times: []float64{300, 1, 2, 100, 200}, budget: 150 * time.Second, want: []float64{300, 200}},
		"the baseline goes last":                {times: []float64{1, 2, 50, 100}, baseline: 100, budget: 110 * time.Second, want: []float64{50}},
		"a baseline that cannot fit":            {times: []float64{1, 2, 50, 100}, baseline: 100, budget: 20 * time.Second, want: []float64{50, 100}},
		"contenders stay":                       {times: []float64{10, 20, 70}, budget: time.Second},
		"a far leader spoils no contest":        {times: []float64{1, 20, 30}, budget: 30 * time.Second},
		"unless it is far too long":             {times: []float64{1, 20, 30}, budget: time.Second, want: []float64{30}},
		"nobody goes for being behind ours":     {times: []float64{1, 20, 30, 150}, ours: 1, budget: time.Second},
		"nor when that is the only rival":       {times: []float64{1, 900}, ours: 1, budget: time.Second},
		"the best of the others is the measure": {times: []float64{1, 20, 30, 170}, ours: 1, budget: time.Second, want: []float64{170}},
		"ours is never left out":                {times: []float64{1, 2, 100}, ours: 100, budget: time.Second},
		"nor is a spared library":               {times: []float64{1, 2, 50, 100}, spared: 100, budget: time.Second, want: []float64{50}},
		"one of two":                            {times: []float64{1, 20}, budget: time.Second, want: []float64{20}},
	} {
		var all []forecast
		for _, ns := range c.times {
			all = append(all, forecast{nsPerByte: ns, cost: time.Duration(ns) * time.Second, isBaseline: ns == c.baseline, isOurs: ns == c.ours, isSpared: ns == c.spared})
		}
		var got []float64
		for _, f := range chooseEstimates(all, c.budget) {
			got = append(got, f.nsPerByte)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: left out %v, want %v", name, got, c.want)
		}
	}
}
