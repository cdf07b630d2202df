package report

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/needlebench/needlebench/bench/benchfile"
)

func compare(t *testing.T, oldPath, newPath string, wantFailed bool, wanted ...string) *Comparison {
	t.Helper()
	c, err := tenPercent.Compare(oldPath, newPath)
	if err != nil {
		t.Fatal(err)
	}
	if c.Failed() != wantFailed {
		t.Errorf("Failed = %v, want %v:\n%s", c.Failed(), wantFailed, c.Table())
	}
	wantText(t, c.Table(), wanted...)
	return c
}

// runAt has 40 cells, on a machine that is drift times slower.
func runAt(drift float64, cost func(cell int) float64) *fakeRun {
	run := newRun("cpu", "host")
	run.control *= drift
	for i := range 40 {
		run.timed(count("c", i/4+1, fmt.Sprint("alg", i%4)), drift*cost(i))
	}
	return run
}

func level(int) float64 { return 1 }

func TestGate(t *testing.T) {
	only := func(cell int, cost float64) func(int) float64 {
		return func(i int) float64 { return map[bool]float64{true: cost, false: 1}[i == cell] }
	}
	base := runAt(1, level).save(t)
	compare(t, base, base, false, "no regression")
	compare(t, base, runAt(1.3, level).save(t), false, "Drift +30.0%")
	compare(t, base, runAt(1, func(int) float64 { return 1.3 }).save(t), true, "FAILED")
	compare(t, base, runAt(1, only(9, 1.08)).save(t), false)
	compare(t, base, runAt(1, only(9, 0.5)).save(t), false)
	c := compare(t, base, runAt(0.7, only(9, 1.25)).save(t), true, "interval alg1: count, c n=1MiB m=3",
		"-12.5% -30.0% +25.0%", "1 matcher regressed past 10.0% in 1 case", "…and 15 more benchmarks")
	dir := t.TempDir()
	if err := c.Save(dir); err != nil {
		t.Fatal(err)
	}
	wantText(t, readFile(t, dir, "compare.md"), "| **regression** |")
	wantText(t, readFile(t, dir, "compare.json"), `"failed": true`, `"ratio": 1.25`)
	wantText(t, readFile(t, dir, "compare.html"), "<svg")
	for _, status := range []benchfile.Status{benchfile.Wrong, benchfile.Crashed, benchfile.Timeout} {
		broken := runAt(1, level).failed(count("c", 1, "alg0"), status).save(t)
		compare(t, base, broken, true, "1 matcher broke in 1 case")
		compare(t, broken, base, false)
	}
}

func TestGateSaysWhatDiffers(t *testing.T) {
	base := runAt(1, level).save(t)
	other := newRun("other cpu", "host").timed(count("c", 1, "alg0"), 1).timed(count("new", 1, "alg0"), 1).
		workload("adversarial", "changed").timed(count("c", 2, "alg0"), 9)
	compare(t, base, other.save(t), false, "the machines differ",
		"38 benchmarks only in the old run", "1 benchmark only in the new run", "Not judged 1 on another text or other patterns")
	compare(t, saveText(t, "BenchmarkX-2 1 5 ns/op"), saveText(t, "BenchmarkX-2 1 50 ns/op"), false, "Verdict CANNOT TELL: too few samples")
	for _, unrelated := range []string{
		saveText(t, "BenchmarkX 1 5 ns/op"),
		newRun("cpu", "host").workload("adversarial", "changed").timed(count("c", 1, "alg0"), 1).save(t),
	} {
		if _, err := tenPercent.Compare(base, unrelated); err == nil || !strings.Contains(err.Error(), "in common") {
			t.Errorf("got %v, want nothing in common", err)
		}
	}
}

// goTestOutput has 300 noisy benchmarks in each of two packages, which share their names.
func goTestOutput(t *testing.T, seed uint64, procs int, slowdown float64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	var out strings.Builder
	for i := range 600 * 10 {
		if i%3000 == 0 {
			fmt.Fprintf(&out, "pkg: p%d\n", i/3000)
		}
		ns := 1000 * (1 + 0.08*random.NormFloat64())
		if i < 10 {
			ns *= slowdown
		}
		fmt.Fprintf(&out, "BenchmarkThing/size-%d-%d \t100\t%.1f ns/op\n", i/10%300, procs, ns)
	}
	return saveText(t, out.String())
}

func TestHundredsOfCellsRaiseNoFalseAlarm(t *testing.T) {
	base := goTestOutput(t, 0, 8, 1)
	for seed := range uint64(5) {
		compare(t, base, goTestOutput(t, 1+seed, 8, 1), false, "600 benchmarks judged")
	}
	compare(t, base, goTestOutput(t, 9, 4, 1.5), true, "interval p0 Thing/size-0-8", "1 benchmark regressed", "GOMAXPROCS")
}

func TestWhatCouldNotBeSeenIsSaid(t *testing.T) {
	scattered := func(factor float64) string {
		run := newRun("cpu", "host")
		name := count("c", 4, "it's")
		run.record(benchfile.Record{Cell: &benchfile.Cell{Name: name.String(), Status: benchfile.OK}})
		for _, ns := range []float64{100, 900, 300, 30, 2000, 250} {
			fmt.Fprintf(run, "Benchmark%s 1 %.0f ns/op 1000 control-ns\n", name, factor*ns)
		}
		return run.save(t)
	}
	c := compare(t, scattered(1), scattered(3), false, "could have gone unseen", "Could show a slowdown of", "Unproven",
		`needlebench compare --binaries OLD NEW --threshold=10% --algorithms=it\'s --op=count --corpus=c --n=1048576 --m=4 --k=1`)
	if strings.Contains(c.Table(), "no regression past") {
		t.Errorf("a blind comparison claims too much:\n%s", c.Table())
	}
}

func TestTheVerdictNamesEachMatcherThatChanged(t *testing.T) {
	run := func(costs ...float64) *fakeRun {
		run := newRun("cpu", "host")
		for i := range 10 * len(costs) {
			run.timed(count("c", i/len(costs)+1, fmt.Sprint("alg", i%len(costs))), costs[i%len(costs)])
		}
		return run
	}
	after := run(2, 1, 1.5, 1, 1, 1).timed(count("my file", 1, "alg1"), 1)
	c := compare(t, run(1, 1, 1, 1, 1, 1).save(t), after.save(t), true,
		"Regressed alg0 +100.0%, over 10 cases alg2 +50.0%, over 10 cases", "only in the new run: alg1: count, my file n=1MiB")
	if table := c.Table(); strings.Contains(table, "%20") || strings.Contains(table, "(p=") {
		t.Error(table)
	}
}

func TestAMatcherHasOneSpelling(t *testing.T) {
	run := func(cost float64, variant string) *fakeRun {
		run := newRun("cpu", "host").record(benchfile.Record{Algorithm: &benchfile.Algorithm{Name: "strings-index", Variant: variant}})
		for m := 1; m <= 4; m++ {
			for _, corpus := range []string{"c", "d"} {
				run.timed(count(corpus, m, "strings-index"), cost).timed(count(corpus, m, "naive"), 1).timed(count(corpus, m, "horspool"), 1)
			}
		}
		return run
	}
	wrong := &benchfile.Cell{Name: count("c", 1, "strings-index").String(), Status: benchfile.Wrong}
	after := run(2, "new").timed(count("e", 1, "strings-index"), 1).record(benchfile.Record{Cell: wrong}).save(t)
	c := compare(t, run(1, "old").save(t), after, true, "Broke strings.Index: count", "Regressed strings.Index +100.0%",
		"strings.Index on d +100.0%", "strings.Index changed its code path", "only in the new run: strings.Index: count")
	dir := t.TempDir()
	if err := cmp.Or(c.Save(dir), mustRead(t, after).Save(dir)); err != nil {
		t.Fatal(err)
	}
	// An attribute is for the page's script, and is not shown.
	attribute := regexp.MustCompile(`="[^"]*"`)
	for _, name := range []string{"compare.md", "compare.html", "report.md", "report.html"} {
		if shown := attribute.ReplaceAllString(readFile(t, dir, name), ""); strings.Contains(shown, "strings-index") {
			t.Errorf("%s shows the flag's spelling", name)
		}
	}
	wantText(t, readFile(t, dir, "compare.json"), `"name": "strings-index"`, `"name": "strings-index on d"`)
}

func TestCellsThatMovedTogetherAreSaidTo(t *testing.T) {
	output := func(factor func(benchmark int) float64) string {
		var out strings.Builder
		for i := range 20 * 6 {
			fmt.Fprintf(&out, "BenchmarkStep%d 1 %.0f ns/op\n", i/6, factor(i/6)*float64(10_000+i%6))
		}
		return saveText(t, out.String())
	}
	base := output(level)
	compare(t, base, output(func(int) float64 { return 1.28 }), true, "all 20 moved together by +28%, as after a change of machine")
	compare(t, base, output(func(i int) float64 { return map[int]float64{3: 1.72, 5: -0.28}[i] + 1.28 }), true,
		"18 of 20 moved together", "apart from the rest: Step3 +200.0% and Step5 +0.0%")
	for _, other := range []string{base, output(func(i int) float64 { return float64(1 + i) })} {
		if c, err := tenPercent.Compare(base, other); err != nil || strings.Contains(c.Table(), "together") {
			t.Error(err, c.Table())
		}
	}
}

func TestAFileThatIsCutInsideALineIsRefused(t *testing.T) {
	whole := strings.Repeat("BenchmarkA-2 \t100\t 5029 ns/op\t 16 B/op\n", 6)
	for end, isCut := range map[string]bool{
		"Bench": true, "BenchmarkB-2 \t": true, "BenchmarkB-2 100 50": true, "BenchmarkB-2 100 5029 ns/o": true,
		"BenchmarkB-2 100 5029 ns/op 1": true, `# needlebench {"no`: true, `{"Action":"output","Out`: true,
		"": false, "PASS": false, "ok  \tshop\t1.2s": false, "BenchmarkB-2 100 5029 ns/op": false,
	} {
		paths := []string{saveText(t, whole), saveText(t, whole+end)}
		for old := range paths {
			if _, err := tenPercent.Compare(paths[old], paths[1-old]); (err != nil) != isCut || isCut && !strings.Contains(err.Error(), "cut off") {
				t.Errorf("ending in %q: %v", end, err)
			}
		}
	}
}

func TestADamagedRecordIsNamed(t *testing.T) {
	for _, line := range []string{`# needlebench {"note":"x`, `# needlebench {"nxte":"x"}`, `# needlebenc {"note":"x"}`, `ench {"note":"x"}`} {
		run := runAt(1, level)
		run.WriteString(line + "\n")
		path := run.save(t)
		wantText(t, mustRead(t, path).Verdict(), "a damaged or cut-off line")
		compare(t, runAt(1, level).save(t), path, false, "in the new run, a damaged")
	}
}

func TestAPlotOfOneRowHasItsPoint(t *testing.T) {
	dir, one := t.TempDir(), newRun("cpu", "host").workload("real", "hash").timed(count("c", 4, "a matcher with a long name"), 1).save(t)
	if err := cmp.Or(compare(t, one, one, false).Save(dir), mustRead(t, one).Save(dir)); err != nil {
		t.Fatal(err)
	}
	drawn, _ := filepath.Glob(filepath.Join(dir, "plots", "*.svg"))
	for _, path := range drawn {
		if svg := readFile(t, path); strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
			t.Errorf("%s holds NaN or Inf", filepath.Base(path))
		}
	}
	if len(drawn) != 3 {
		t.Errorf("got %q, want the change, the ranking and the heat map", drawn)
	}
}

var tenPercent = Gate{Threshold: 0.1}
