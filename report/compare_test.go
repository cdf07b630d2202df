package report

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/needlebench/needlebench/bench/benchfile"
)

func compare(t *testing.T, oldPath, newPath string, wantFailed bool, wanted ...string) *Comparison {
	t.Helper()
	c, err := Compare(oldPath, newPath, 0.1)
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
	c := compare(t, base, runAt(0.7, only(9, 1.25)).save(t), true, "outcome Count/corpus=c/n=1048576/m=3/k=1/alg=alg1", "+25.0%", "1 regression")
	dir := t.TempDir()
	if err := c.Save(dir); err != nil {
		t.Fatal(err)
	}
	wantText(t, readFile(t, dir, "compare.md"), "| **regression** |")
	wantText(t, readFile(t, dir, "compare.json"), `"failed": true`, `"ratio": 1.25`)
	wantText(t, readFile(t, dir, "compare.html"), "<svg")
	for _, status := range []benchfile.Status{benchfile.Wrong, benchfile.Crashed, benchfile.Timeout} {
		broken := runAt(1, level).failed(count("c", 1, "alg0"), status).save(t)
		compare(t, base, broken, true, "1 cell broke")
		compare(t, broken, base, false)
	}
}

func TestGateSaysWhatDiffers(t *testing.T) {
	base := runAt(1, level).save(t)
	other := newRun("other cpu", "host").timed(count("c", 1, "alg0"), 1).timed(count("new", 1, "alg0"), 1).
		workload("adversarial", "changed").timed(count("c", 2, "alg0"), 9)
	compare(t, base, other.save(t), false, "the machines differ", "38 cells only in the old run", "1 cell only in the new run", "workload hashes differ")
	compare(t, saveText(t, "BenchmarkX-2 1 5 ns/op"), saveText(t, "BenchmarkX-2 1 50 ns/op"), false, "Verdict too few samples to tell")
	for _, unrelated := range []string{
		saveText(t, "BenchmarkX 1 5 ns/op"),
		newRun("cpu", "host").workload("adversarial", "changed").timed(count("c", 1, "alg0"), 1).save(t),
	} {
		if _, err := Compare(base, unrelated, 0.1); err == nil || !strings.Contains(err.Error(), "in common") {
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
		compare(t, base, goTestOutput(t, 1+seed, 8, 1), false, "600 common cells", "no control workload")
	}
	compare(t, base, goTestOutput(t, 9, 4, 1.5), true, "outcome p0 Thing/size-0-8", "1 regression", "GOMAXPROCS")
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
