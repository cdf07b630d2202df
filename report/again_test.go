package report

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/report/internal/analysis"
)

func TestOnlyWhatIsInDoubtIsMeasuredAgain(t *testing.T) {
	margin := func(algorithm string, margin float64) analysis.Margin {
		return analysis.Margin{Name: algorithm, Margin: margin, Cells: []benchfile.Name{{Algorithm: algorithm}, {Algorithm: "base"}}}
	}
	s := sharpener{wanted: 0.03}
	for look, c := range []struct {
		a, b float64
		want string
	}{{0.02, 0.02, "a b base"}, {0.02, 0.04, "b base"}, {0.05, 0.03, "b base"}, {0.02, 0.03, ""}} {
		cells, _ := s.inDoubt([]analysis.Margin{margin("a", c.a), margin("b", c.b)})
		got := slices.Sorted(slices.Values(names.Of(cells, func(n benchfile.Name) string { return n.Algorithm })))
		if strings.Join(got, " ") != c.want {
			t.Errorf("look %d: got %v, want %s", look, got, c.want)
		}
	}
}

// The noise is that of link order: one of two speeds, by the toss of a coin.
func TestStoppingKeepsTheCoverage(t *testing.T) {
	const trials, wanted = 3000, 0.03
	random := rand.New(rand.NewPCG(1, 1))
	for _, toss := range []float64{0.02, 0.04, 0.07, 0.13} {
		held := 0
		for range trials {
			s := sharpener{wanted: wanted}
			var logs []float64
			var mean, halfWidth float64
			for blocks, goesOn := 6, true; goesOn; blocks += 12 {
				for len(logs) < blocks {
					logs = append(logs, toss*float64(2*random.IntN(2)-1)+0.02*random.NormFloat64())
				}
				var deviation float64
				mean, deviation = stat.MeanStdDev(logs, nil)
				halfWidth = distuv.StudentsT{Sigma: stat.StdErr(deviation, float64(blocks)), Nu: float64(blocks - 1)}.Quantile(0.975)
				_, doubts := s.inDoubt([]analysis.Margin{{Margin: math.Expm1(halfWidth)}})
				goesOn = len(doubts) > 0
			}
			if math.Abs(mean) <= halfWidth {
				held++
			}
		}
		if held < trials*94/100 {
			t.Errorf("with tosses of ±%v, %d of %d intervals hold the truth", toss, held, trials)
		}
	}
}

func TestSuspectsAreMeasuredAgainButNotForEver(t *testing.T) {
	name := func(algorithm string) benchfile.Name {
		return benchfile.Name{Op: "count", CaseID: benchfile.CaseID{Corpus: "c", N: 100, M: 4, K: 1}, Algorithm: algorithm}
	}
	steady := []int{100, 101, 99, 100, 102, 98}
	write := func(samples map[string][]int) string {
		text := benchfile.RecordPrefix + `{"run":{"format":1,"blocks":6,"pair":"p"}}` + "\n"
		for algorithm, times := range samples {
			for _, ns := range times {
				text += fmt.Sprintf("Benchmark%s 1 %d ns/op\n", name(algorithm), ns)
			}
		}
		path := filepath.Join(t.TempDir(), "bench.txt")
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		return path
	}
	again := tenPercent.SettleSuspects([]string{
		write(map[string][]int{"same": steady, "proven": steady, "doubtful": steady}),
		write(map[string][]int{"same": steady, "proven": {200, 201, 199, 202, 198, 200}, "doubtful": {70, 200, 90, 180, 100, 150}}),
	}, io.Discard)

	for batch := 1; batch <= 5; batch++ {
		if got := again(); !slices.Equal(got, []benchfile.Name{name("doubtful")}) {
			t.Fatalf("batch %d has %v", batch, got)
		}
	}
	if got := again(); got != nil {
		t.Errorf("a sixth batch has %v", got)
	}
}
