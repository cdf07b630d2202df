package gate

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report/internal/results"
)

// A side is one run of a comparison, with the same samples for each of its cells.
type side struct {
	ns      []float64
	control float64
	status  benchfile.Status
	bytes   float64
}

func (s side) read(t *testing.T, cells, blocks int) *results.Set {
	t.Helper()
	text := fmt.Sprintf(`%s{"run":{"format":1,"blocks":%d}}`+"\n", benchfile.RecordPrefix, blocks)
	for m := range cells {
		name := fmt.Sprintf("Count/corpus=c/n=100/m=%d/k=1/alg=a", m+1)
		text += fmt.Sprintf(`%s{"cell":{"name":%q,"status":%q}}`+"\n", benchfile.RecordPrefix, name, cmp.Or(s.status, benchfile.OK))
		for _, ns := range s.ns {
			text += fmt.Sprintf("Benchmark%s 1 %v ns/op %v B/op 0 allocs/op %v control-ns\n", name, ns, s.bytes, cmp.Or(s.control, 1000))
		}
	}
	return readText(t, text)
}

func readText(t *testing.T, text string) *results.Set {
	t.Helper()
	path := filepath.Join(t.TempDir(), "bench.txt")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	sets, err := results.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return sets[0]
}

func compare(t *testing.T, before, after side, cells, blocks int) *Result {
	t.Helper()
	r, err := Compare(before.read(t, cells, blocks), after.read(t, cells, blocks), Settings{Threshold: 0.1, Metrics: []Metric{Time, Bytes}})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func scaled(factor float64) []float64 {
	ns := []float64{101, 99, 100, 102, 98, 100}
	floats.Scale(factor, ns)
	return ns
}

func TestOutcomes(t *testing.T) {
	usual := side{ns: scaled(1)}
	for name, c := range map[string]struct {
		before, after side
		want          Outcome
		ratio         float64
	}{
		"the same":                     {usual, usual, Unchanged, 1},
		"past the threshold":           {usual, side{ns: scaled(1.5)}, Regression, 1.5},
		"within it":                    {usual, side{ns: scaled(1.08)}, Slower, 1.08},
		"faster":                       {usual, side{ns: scaled(0.5)}, Faster, 0.5},
		"a slower machine":             {usual, side{ns: scaled(1.5), control: 1500}, Unchanged, 1},
		"a faster machine hides none":  {usual, side{ns: scaled(1), control: 500}, Regression, 2},
		"lost in noise":                {usual, side{ns: []float64{60, 240, 120, 120, 30, 480}}, Unchanged, 1.2},
		"three samples":                {usual, side{ns: []float64{300, 300, 300}}, TooFew, 3},
		"a new timeout":                {usual, side{status: benchfile.Timeout}, Broke, 0},
		"a timeout that turns wrong":   {side{status: benchfile.Timeout}, side{status: benchfile.Wrong}, Broke, 0},
		"a timeout that stays":         {side{status: benchfile.Timeout}, side{status: benchfile.Timeout}, NoTiming, 0},
		"a crash that has been mended": {side{status: benchfile.Crashed}, usual, Fixed, 0},
	} {
		for _, blocks := range []int{0, 6} {
			r := compare(t, c.before, c.after, 1, blocks)
			got := r.Cells[0]
			if got.Outcome != c.want || math.Abs(got.Ratio-c.ratio) > 0.001 || r.Failed() != (c.want == Regression || c.want == Broke) {
				t.Errorf("%s, in %d blocks: got %s at %.4f, want %s at %v", name, blocks, got.Outcome, got.Ratio, c.want, c.ratio)
			}
		}
	}
}

// The logs of the changes are 0.2 ± 0.1 in turn, so their mean has a variance of
// 0.012 / 6. Student's t at 97.5% is 2.570582 for 5 degrees of freedom.
func TestAnIntervalRestsOnPairedBlocks(t *testing.T) {
	before, after := side{ns: []float64{10, 200, 3000, 40, 500, 6000}}, side{}
	for i, ns := range before.ns {
		after.ns = append(after.ns, ns*math.Exp(0.1+0.2*float64(i%2)))
	}
	r := compare(t, before, after, 2, 6)
	margin := 2.570582 * math.Sqrt(0.012/6)
	for _, got := range []Change{r.Cells[0], r.Algorithms[0]} {
		if !floats.EqualApprox([]float64{got.Lo, got.Ratio, got.Hi}, []float64{math.Exp(0.2 - margin), math.Exp(0.2), math.Exp(0.2 + margin)}, 1e-5) {
			t.Errorf("%s: got %v to %v", got.Name, got.Lo, got.Hi)
		}
	}
}

func TestBytesAreJudgedAgainstTheThreshold(t *testing.T) {
	for after, want := range map[float64]Outcome{100: "", 105: More, 120: Regression, 50: Less} {
		var got Outcome
		for _, change := range compare(t, side{ns: scaled(1), bytes: 100}, side{ns: scaled(1), bytes: after}, 1, 6).Memory {
			got = change.Outcome
		}
		if got != want {
			t.Errorf("100 to %v bytes: got %q, want %q", after, got, want)
		}
	}
}

func TestCountsThatFlickerHaveNotChanged(t *testing.T) {
	repeat := func(count float64, times int) []float64 { return slices.Repeat([]float64{count}, times) }
	for name, c := range map[string]struct {
		before, after []float64
		want          bool
	}{
		"one more, always":         {repeat(7, 4), repeat(8, 4), true},
		"one less, always":         {repeat(8, 4), repeat(7, 4), true},
		"both values on each side": {append(repeat(7, 19), 8), append(repeat(8, 19), 7), false},
		"two more, with a stray":   {append(repeat(7, 19), 9), repeat(9, 20), true},
		"too few to tell":          {[]float64{7, 7, 9}, []float64{9, 9, 7}, false},
	} {
		if got := countsDiffer(c.before, c.after); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestASuffixIsTakenForCoresOnlyWhereThatIsClear(t *testing.T) {
	read := func(names string) *results.Set {
		var text string
		for name := range strings.FieldsSeq(names) {
			text += "Benchmark" + name + " 1 5 ns/op\n"
		}
		return readText(t, text)
	}
	for _, c := range []struct {
		before, after string
		wantPairs     int
	}{
		{"A-2 B-2", "A-8 B-8", 2},
		{"A B", "A-8 B-8", 2},
		{"Size-16", "Size-32", 0},
		{"A-2 B-4", "A-8 B-8", 0},
		{"A-2 B-2", "A-2 B-2 A-8 B-8", 2},
	} {
		var r Result
		if r.pair(read(c.before), read(c.after)); len(r.Cells) != c.wantPairs {
			t.Errorf("%s and %s make %d pairs, want %d", c.before, c.after, len(r.Cells), c.wantPairs)
		}
	}
}

// Three changes share 5%, so with 5 degrees of freedom one needs a t of 2.91, where alone it needs 2.02.
func TestTheBarRisesWithTheNumberOfChanges(t *testing.T) {
	for _, c := range []struct {
		t, level float64
		want     Outcome
	}{{2.0, 0.05, Unchanged}, {2.05, 0.05, Regression}, {2.9, 0.05 / 3, Unchanged}, {2.93, 0.05 / 3, Regression}, {-2.93, 0.05 / 3, Faster}} {
		change := Change{estimate: estimate{mean: c.t / 10, own: 0.01, freedom: 5}, byBlock: []float64{}}
		if change.judge(c.level, 0.1); change.Outcome != c.want {
			t.Errorf("%+v: got %s", c, change.Outcome)
		}
	}

	// The t of each cell is 2.68, which proves one cell, but not one of two.
	before, after := side{ns: []float64{100, 100, 100, 100, 100, 100}}, side{}
	for i := range before.ns {
		after.ns = append(after.ns, 100*math.Exp(0.02+0.2*float64(i%2)))
	}
	if one, two := compare(t, before, after, 1, 6), compare(t, before, after, 2, 6); !one.Failed() || two.Cells[0].Outcome != Unchanged || len(two.Suspects()) != 2 {
		t.Errorf("one cell is %s, and one of two is %s with %d suspects", one.Cells[0].Outcome, two.Cells[0].Outcome, len(two.Suspects()))
	}
}

func TestOnlyAFarWorseEstimateIsABreak(t *testing.T) {
	for estimate, want := range map[float64]Outcome{500: NoTiming, 2000: Broke} {
		c := Change{Old: &results.Cell{Status: benchfile.OK}, New: &results.Cell{Status: benchfile.Estimated, EstimatedNs: estimate}}
		c.Old.Time.Center = 100
		if c.classify(); c.Outcome != want {
			t.Errorf("from 100 ns to about %v: got %s, want %s", estimate, c.Outcome, want)
		}
	}
}

// With five degrees of freedom, a chance of 0.05 takes a t of 2.02, and a third of that 2.91.
func TestRepeatedLooksRaiseTheBar(t *testing.T) {
	for tValue, want := range map[float64]Outcome{2.8: Unchanged, 3: Regression} {
		const standardError = 0.1
		var ns []float64
		for _, sign := range []float64{1, -1, 1, -1, 1, -1} {
			ns = append(ns, 100*math.Exp(standardError*(tValue+sign*math.Sqrt(5))))
		}
		before, after := side{ns: slices.Repeat([]float64{100}, 6)}.read(t, 1, 6), side{ns: ns}.read(t, 1, 6)
		before.Runs[0].Pair, after.Runs[0].Pair = "one", "one"
		r, err := Compare(before, after, Settings{Threshold: 0.1, Metrics: []Metric{Time}})
		if err != nil || r.Cells[0].Outcome != want {
			t.Errorf("at t = %v: got %v and %v, want %v", tValue, r.Cells[0].Outcome, err, want)
		}
	}
}
