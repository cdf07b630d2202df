package hunt

import (
	"strings"
	"testing"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report"
)

func verdictOn(e evidence) Result {
	s := summary{
		hunter:   &hunter{Config: Config{Contestant: bench.Contestant{Name: "mine"}}},
		worst:    candidate{genome: genome{alphabet: 1}, Measurement: bench.Measurement{Status: benchfile.OK}},
		evidence: e,
	}
	return s.result(false)
}

func TestConvictionNeedsGrowthAndSlowdown(t *testing.T) {
	for _, c := range []struct {
		grows, missesCache bool
		slowdown           float64
		convicted          bool
	}{{true, false, 50, true}, {true, false, 2, false}, {false, false, 50, false}, {true, true, 50, false}} {
		got := verdictOn(evidence{
			timings: []timing{{name: growthCase, own: c.slowdown, yardstick: 1, work: 1, allowance: 1, missesCache: c.missesCache}},
			growths: []report.Growth{{Corpus: growthCase, Axis: "m", Points: 3, Superlinear: c.grows}},
		})
		if got.Convicted != c.convicted || strings.Contains(got.Summary, "nothing found") == c.convicted {
			t.Errorf("%+v gives %+v", c, got)
		}
	}
}

func TestGrowthInK(t *testing.T) {
	level, linear := [3]float64{1, 1, 1}, [3]float64{10, 40, 160}
	for name, c := range map[string]struct {
		own, yardstick, allowance [3]float64
		convicted                 bool
	}{
		"tries each pattern":            {linear, level, level, true},
		"outgrows a cache, as ours":     {linear, [3]float64{1, 4, 16}, level, false},
		"reports each match":            {linear, level, [3]float64{1, 4, 16}, false},
		"worse than a pass for each":    {[3]float64{20, 320, 5120}, level, [3]float64{1, 4, 16}, true},
		"changes its code path once":    {[3]float64{1, 1, 160}, level, level, false},
		"grows, but is as fast as any":  {[3]float64{0.1, 0.4, 1.6}, level, level, false},
		"misses the cache on each byte": {[3]float64{2, 6, 18}, level, level, false},
		"timed out":                     {[3]float64{10, 40, 0}, level, level, false},
	} {
		var e evidence
		for i, k := range []int{4, 16, 64} {
			e.timings = append(e.timings, timing{
				name: growthInKCase, k: k, own: c.own[i], yardstick: c.yardstick[i], allowance: c.allowance[i], work: c.allowance[i],
			})
		}
		if got := verdictOn(e); got.Convicted != c.convicted {
			t.Errorf("%s: %s", name, got.Summary)
		}
	}
}

func TestGrowthInKWhereMatchesBegin(t *testing.T) {
	const n = 1000
	// All are for each byte of the text.
	for name, c := range map[string]struct {
		own, yardstick, matches [3]float64
		convicted               bool
	}{
		"a few matches excuse little":   {[3]float64{2000, 8000, 32000}, [3]float64{2, 2, 2}, [3]float64{0, 0, 4}, true},
		"the yardstick changes its way": {[3]float64{2000, 8000, 32000}, [3]float64{2, 8, 8}, [3]float64{0, 2, 2}, true},
		"the yardstick is noisy":        {[3]float64{100, 400, 1600}, [3]float64{2, 6, 2}, [3]float64{}, true},
		"each match costs 500 ns":       {[3]float64{2000, 8000, 32000}, [3]float64{2, 2, 2}, [3]float64{4, 16, 64}, false},
		"both outgrow the cache":        {[3]float64{100, 400, 1600}, [3]float64{10, 40, 160}, [3]float64{}, false},
	} {
		var e evidence
		for i, k := range []int{4, 16, 64} {
			e.timings = append(e.timings, timing{
				name: growthInKCase, n: n, k: k, own: n * c.own[i], yardstick: n * c.yardstick[i],
				matches: n * c.matches[i], work: n * (1 + c.matches[i]), allowance: 1 + c.matches[i],
			})
		}
		if got := verdictOn(e); got.Convicted != c.convicted {
			t.Errorf("%s: %s", name, got.Summary)
		}
	}
}
