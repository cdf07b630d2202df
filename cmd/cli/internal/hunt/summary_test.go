package hunt

import (
	"strings"
	"testing"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report"
)

func TestConvictionNeedsGrowthAndSlowdown(t *testing.T) {
	for _, c := range []struct {
		grows     bool
		slowdown  float64
		convicted bool
	}{{true, 50, true}, {true, 2, false}, {false, 50, false}} {
		s := summary{
			hunter:  &hunter{Config: Config{Contestant: bench.Contestant{Name: "mine"}}},
			worst:   candidate{genome: genome{alphabet: 1}, Measurement: bench.Measurement{Status: benchfile.OK}},
			cells:   []report.Cell{{Algorithm: "mine", Corpus: "growth", Ns: new(c.slowdown)}, {Algorithm: yardstick, Corpus: "growth", Ns: new(1.0)}},
			growths: []report.Growth{{Algorithm: "mine", Corpus: "growth", Axis: "m", Points: 3, Superlinear: c.grows}},
		}
		if got := s.result(false); got.Convicted != c.convicted || strings.Contains(got.Summary, "nothing found") == c.convicted {
			t.Errorf("%+v gives %+v", c, got)
		}
	}
}
