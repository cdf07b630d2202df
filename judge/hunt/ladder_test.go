package hunt

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
)

// climbWith measures a cost that is up to so many times higher at random, and times out past 1,000 ns.
func climbWith(cost func(m float64) float64, noise float64, seed uint64) proof {
	random := rand.New(rand.NewPCG(seed, 0))
	return ladder{
		along: axisM, smallest: 4, largest: confirmMaxM,
		measure: func(m int) rung {
			r := rung{m: m, size: m, cost: cost(float64(m)), Measurement: bench.Measurement{Status: benchfile.OK}}
			if random.IntN(4) == 0 {
				r.cost *= noise
			}
			if r.cost > 1000 {
				r.Status = benchfile.Timeout
			}
			return r
		},
		isCollapse: func(r rung) bool { return r.cost >= 1 },
		hasTime:    func(time.Duration) bool { return true },
	}.climb()
}

func TestOnlyLastingGrowthConvicts(t *testing.T) {
	upTo := func(limit, after float64) func(float64) float64 {
		return func(m float64) float64 {
			if m > limit {
				return after
			}
			return m
		}
	}
	for name, c := range map[string]struct {
		cost     func(m float64) float64
		convicts bool
	}{
		"naive":                       {func(m float64) float64 { return m / 2 }, true},
		"naive, with vectors":         {func(m float64) float64 { return 2 + m/200 }, true},
		"as the 0.6th power":          {func(m float64) float64 { return math.Pow(m, 0.6) }, true},
		"level":                       {func(float64) float64 { return 3 }, false},
		"slow, and level":             {func(float64) float64 { return 300 }, false},
		"grows up to 64":              {upTo(64, 64), false},
		"changes its way past 64":     {upTo(64, 2), false},
		"changes it beyond our reach": {upTo(4096, 2), false},
		"one cliff":                   {func(m float64) float64 { return 1 + 30*float64(min(1, int(m)/confirmMaxM)) }, false},
		"grows, but stays fast":       {func(m float64) float64 { return m / 200_000 }, false},
	} {
		convictions := 0
		for seed := range uint64(100) {
			if climbWith(c.cost, 2, seed).convicts {
				convictions++
			}
		}
		if c.convicts && convictions < 95 || !c.convicts && convictions > 0 {
			t.Errorf("%s: %d convictions in 100", name, convictions)
		}
	}
}

func TestASlopeIsShownOnlyWithAConviction(t *testing.T) {
	for want, cost := range map[string]func(float64) float64{
		"time ∝ m^1.00": func(m float64) float64 { return m },
		"it stops":      func(m float64) float64 { return map[bool]float64{true: m, false: 2}[m <= 4096] },
	} {
		lines := (&finding{proof: climbWith(cost, 1, 0)}).growth()
		if len(lines) != 1 || !strings.HasPrefix(lines[0].text, want) {
			t.Errorf("got %v, want %q", lines, want)
		}
	}
	if lines := (&finding{proof: climbWith(func(m float64) float64 { return min(m, 64) }, 1, 0)}).growth(); lines != nil {
		t.Errorf("got %v", lines)
	}
}

func TestACollapseNeedsALongPatternAndAHighCost(t *testing.T) {
	h := newHunter(&meter{})
	h.Contestant.Command = []string{"engine"} // whose memory is not measured
	h.Own = &corpus.Workload{Patterns: [][]byte{[]byte("ab")}}
	l := h.ladderOf(candidate{genome: genome{weave: weave{cut: whole, count: 1}}}, axisM, time.Now())
	for _, c := range []struct {
		m    int
		cost float64
		want bool
	}{{1024, 10, true}, {1024, 0.1, false}, {8, 10, false}} {
		if got := l.isCollapse(rung{m: c.m, k: 1, size: c.m, cost: c.cost}); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
