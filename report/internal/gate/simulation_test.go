package gate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report/internal/results"
)

const corpora, casesOfCorpus, contestants, blocks = 12, 4, 12, 6

// simulate makes a run of unchanged code, whose last 4 corpora have sets. At a loudness
// of 1 its noise is that of make bench on a shared machine, where half of the cells
// differ by 11% between two runs, and a tenth by 40%.
func simulate(t *testing.T, random *rand.Rand, loudness float64) *results.Set {
	ofSample := distuv.StudentsT{Sigma: 0.08, Nu: 3, Src: random}.Rand
	ofProcess := distuv.StudentsT{Sigma: 0.04, Nu: 5, Src: random}.Rand // moves one cell in 2,000 by 45% in every block
	sensitivities := rand.New(rand.NewPCG(0, 0))                        // to a busy neighbour; they belong to the code, so every run has the same
	ofRun := 0.03 * random.NormFloat64()
	var ofLinkOrder [contestants][blocks]float64
	for a := range contestants {
		for b := range blocks {
			ofLinkOrder[a][b] = 0.05 * random.NormFloat64()
		}
	}

	var text strings.Builder
	fmt.Fprintf(&text, `%s{"run":{"format":1,"blocks":%d}}`+"\n", benchfile.RecordPrefix, blocks)
	for c := range corpora * casesOfCorpus {
		ofCase, neighbour := 0.04*random.NormFloat64(), 0.0
		if random.Float64() < 0.25 {
			neighbour = 0.1 + 0.5*random.Float64()
		}
		for a := range contestants {
			name := fmt.Sprintf("Count/corpus=c%d/n=100/m=%d/k=%d/alg=a%d", c/casesOfCorpus, 1+c%casesOfCorpus, 1+c/casesOfCorpus/8, a)
			ofCell, sensitivity := ofProcess(), 0.6+0.35*sensitivities.NormFloat64()
			fmt.Fprintf(&text, `%s{"cell":{"name":%q,"status":"ok"}}`+"\n", benchfile.RecordPrefix, name)
			for b := range blocks {
				busy := neighbour * (0.5 + random.Float64())
				noise := ofRun + ofLinkOrder[a][b] + ofCase + ofCell + sensitivity*busy + ofSample()
				fmt.Fprintf(&text, "Benchmark%s 1 %.0f ns/op %.0f control-ns\n", name, 1e6*math.Exp(loudness*noise), 1e4*math.Exp(loudness*busy))
			}
		}
	}
	return readText(t, text.String())
}

// targets are the kinds of slowdown that are planted, each in a contestant of its own.
var targets = []struct {
	kind, algorithm string
	has             func(*results.Cell) bool
}{
	{"one cell", "a0", func(c *results.Cell) bool { return c.Corpus == "c0" && c.M == 1 }},
	{"one corpus", "a1", func(c *results.Cell) bool { return c.Corpus == "c1" }},
	{"sets", "a2", func(c *results.Cell) bool { return c.K > 1 }},
	{"every cell", "a3", func(*results.Cell) bool { return true }},
}

func slowTargets(run *results.Set, factor float64) {
	for _, target := range targets {
		for _, c := range run.Cells {
			if c.Algorithm == target.algorithm && target.has(c) {
				floats.Scale(factor, c.Ns)
			}
		}
	}
}

func mustCompare(t *testing.T, before, after *results.Set) *Result {
	t.Helper()
	r, err := Compare(before, after, Settings{Threshold: 0.1, Metrics: []Metric{Time}})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func (r *Result) regressions() (names []string) {
	for _, c := range r.changes() {
		if c.Outcome == Regression {
			names = append(names, c.Name)
		}
	}
	return names
}

func TestASlowdownIsNamedByItsGroup(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	before, after := simulate(t, random, 0.1), simulate(t, random, 0.1)
	if r := mustCompare(t, before, after); r.Failed() {
		t.Fatalf("unchanged code fails on %q", r.regressions())
	}

	slowTargets(after, 1.25)
	got := mustCompare(t, before, after).regressions()
	for _, want := range []string{"Count/corpus=c0/n=100/m=1/k=1/alg=a0", "a1 on c1", "a2 on sets", "a3"} {
		if !slices.Contains(got, want) {
			t.Errorf("%q is not among %q", want, got)
		}
	}
	for _, spared := range []string{"a0", "a1", "a1 on sets", "a2 on c1", "a4", "a3 in count"} { // the last is a3 again
		if slices.Contains(got, spared) {
			t.Errorf("%q is blamed", spared)
		}
	}
}

func TestASlowdownOfEveryoneIsNoDrift(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	before, after := simulate(t, random, 0.3), simulate(t, random, 0.3)
	for _, c := range after.Cells {
		floats.Scale(1.5, c.Ns)
	}
	if got := mustCompare(t, before, after).regressions(); !slices.Equal(got, []string{"most matchers together"}) {
		t.Errorf("got %q", got)
	}
}

func TestACompileIsJudgedByTheNoiseOfCompiles(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	// The first cell of each operation has no noise, as six blocks may have by luck.
	run := func(firstCells float64) *results.Set {
		var text strings.Builder
		fmt.Fprintf(&text, `%s{"run":{"format":1,"blocks":%d}}`+"\n", benchfile.RecordPrefix, blocks)
		for i := range 240 {
			op, noise := "Count", 0.03
			if i%6 == 1 {
				op, noise = "Compile", 0.2
			}
			name, ofCell := fmt.Sprintf("%s/corpus=c/n=100/m=%d/k=1/alg=a", op, i+1), random.NormFloat64()
			fmt.Fprintf(&text, `%s{"cell":{"name":%q,"status":"ok"}}`+"\n", benchfile.RecordPrefix, name)
			for range blocks {
				ns := 1e6 * math.Exp(noise*(ofCell+random.NormFloat64()))
				if i < 2 {
					ns = 1e6 * firstCells
				}
				fmt.Fprintf(&text, "Benchmark%s 1 %.0f ns/op 10000 control-ns\n", name, ns)
			}
		}
		return readText(t, text.String())
	}

	const search, compile = "Count/corpus=c/n=100/m=1/k=1/alg=a", "Compile/corpus=c/n=100/m=2/k=1/alg=a"
	before := run(1)
	if got := mustCompare(t, before, run(1.7)).regressions(); !slices.Equal(got, []string{search}) {
		t.Errorf("slowed by 1.7: got %q", got)
	}
	if got := mustCompare(t, before, run(10)).regressions(); !slices.Contains(got, compile) {
		t.Errorf("slowed by 10: got %q", got)
	}
}

// With -v this prints the table in docs/compare.md.
func TestLongFalseAlarmsAndPower(t *testing.T) {
	if testing.Short() {
		t.Skip("make test-long runs this")
	}
	const trials = 100
	factors := []float64{1.25, 1.5, 2, 3}
	for _, loudness := range []float64{1, 0.25} {
		random := rand.New(rand.NewPCG(3, 3))
		alarms, caught := 0, map[string]*[4]int{}
		var changes []float64
		for _, target := range targets {
			caught[target.kind] = new([4]int)
		}
		for range trials {
			before, after := simulate(t, random, loudness), simulate(t, random, loudness)
			honest := mustCompare(t, before, after)
			if honest.Failed() {
				alarms++
			}
			for _, c := range honest.Cells {
				changes = append(changes, math.Abs(c.mean+c.drift))
			}

			applied := 1.0
			for i, factor := range factors {
				slowTargets(after, factor/applied)
				applied = factor
				r := mustCompare(t, before, after)
				for _, target := range targets {
					isTarget := func(c *results.Cell) bool { return c.Algorithm == target.algorithm && target.has(c) }
					if slices.ContainsFunc(r.changes(), func(c Change) bool { return c.Outcome == Regression && slices.ContainsFunc(c.Cells(), isTarget) }) {
						caught[target.kind][i]++
					}
				}
			}
		}

		t.Logf("half of the cells differ by %.0f%%, and a tenth by %.0f%%: %d false alarms in %d",
			100*math.Expm1(results.Median(changes)), 100*math.Expm1(results.Quantile(0.9, changes)), alarms, trials)
		for _, target := range targets {
			t.Logf("%-10s slowed by %v is caught %v times", target.kind, factors, *caught[target.kind])
		}
		if alarms > 5 || min(caught["sets"][1], caught["one corpus"][2], caught["one cell"][3]) < trials/2 {
			t.Errorf("at a loudness of %v, the gate is too rash or too blind", loudness)
		}
	}
}
