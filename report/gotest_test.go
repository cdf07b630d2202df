package report

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// benchmarks has the same names in every package. FAULT chooses what goes wrong in package b.
const benchmarks = `package %s

import ("os"; "testing")

var sink []byte

func fault(name string) bool { return "%[1]s" == "b" && os.Getenv("FAULT") == name }

func BenchmarkSteady(b *testing.B) {
	println("panic: only a log line")
	b.ReportMetric(100, "ns/op")
	b.ReportMetric(3, "widgets/op")
}

func BenchmarkWork(b *testing.B) {
	if fault("panic") { panic("boom") }
	b.Run("sub", func(b *testing.B) {
		if fault("fatal") { b.Fatal("wrong answer") }
		if fault("late panic") && b.N > 1 { panic("boom") }
		if fault("exit") && b.N > 1 { os.Exit(3) }
		if fault("skip") { b.Skip() }
		for i := 0; i < b.N && fault("allocate"); i++ { sink = make([]byte, 64) }
		b.ReportMetric(100, "ns/op")
	})
}
`

func TestLongRealOutputOfGoTest(t *testing.T) {
	if testing.Short() {
		t.Skip("make test-long runs this")
	}
	dir := t.TempDir()
	write := func(name, content string) {
		os.MkdirAll(filepath.Join(dir, filepath.Dir(name)), 0o777)
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	write("go.mod", "module m\ngo 1.26\n")
	write("a/a_test.go", fmt.Sprintf(benchmarks, "a"))
	write("b/b_test.go", fmt.Sprintf(benchmarks, "b"))
	goTest := func(fault string, flags ...string) string {
		cmd := exec.Command("go", append([]string{"test", "./...", "-vet=off", "-bench=.", "-benchtime=50x", "-count=4", "-cpu=1,2", "-benchmem"}, flags...)...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "FAULT="+fault)
		out, _ := cmd.CombinedOutput() // it is meant to fail
		return saveText(t, string(out))
	}
	check := func(g Gate, base, path string, wantFailed bool, wanted ...string) {
		t.Helper()
		c, err := g.Compare(base, path)
		if err != nil {
			t.Fatal(err)
		}
		if c.Failed() != wantFailed || c.Inconclusive() != nil || strings.Contains(c.Table(), "log line") {
			t.Errorf("want Failed = %v in:\n%s", wantFailed, c.Table())
		}
		wantText(t, c.Table(), wanted...)
	}
	base, plain := goTest(""), Gate{Threshold: 0.1}
	check(plain, base, goTest("", "-json"), false, "8 benchmarks judged", "other units are not judged: widgets/op", "no change in bytes")
	for _, flag := range []string{"-v=false", "-v", "-json"} {
		check(plain, base, goTest("fatal", flag), true, "m/b BenchmarkWork/sub: failed: b_test.go", "wrong answer")
	}
	check(plain, base, goTest("panic"), true, "m/b BenchmarkWork: panic: boom")
	check(plain, base, goTest("late panic", "-json"), true, "m/b BenchmarkWork/sub: panic: boom")
	check(plain, base, goTest("exit"), true, "m/b BenchmarkWork/sub: the test binary ended early")

	skipped, allocates := goTest("skip"), goTest("allocate")
	check(plain, base, skipped, false, "2 benchmarks only in the old run")
	check(Gate{Strict: true}, base, skipped, true, "Not judged m/b Work/sub")
	check(plain, base, allocates, false, "0 allocs/op 1 allocs/op from zero more")
	check(Gate{Threshold: 0.1, Metrics: []string{"allocs"}}, base, allocates, true, "from zero regression", "64 B/op from zero more")

	write("b/broken.go", "package b\nvar x = undefinedName\n")
	check(plain, base, goTest(""), true, "m/b BenchmarkSteady", "build failed", "undefinedName")
	write("a/broken.go", "package a\nvar x = undefinedName\n")
	check(plain, base, goTest("", "-json"), true, "m/a BenchmarkSteady", "2 failures to run")
}

func TestNothingJudgedIsNoPass(t *testing.T) {
	once, six := saveText(t, "BenchmarkX 1 5 ns/op"), saveText(t, strings.Repeat("BenchmarkX 1 5 ns/op\n", 6))
	for want, c := range map[string]struct {
		gate Gate
		path string
	}{"-count 6": {path: once}, "-benchmem": {gate: Gate{Metrics: []string{"time", "allocs"}}, path: six}} {
		comparison, err := c.gate.Compare(six, c.path)
		if err != nil || !strings.Contains(fmt.Sprint(comparison.Inconclusive()), want) {
			t.Errorf("got %v and %v, want advice on %s", err, comparison.Inconclusive(), want)
		}
	}
}

func TestALineThatLooksLikeAResultIsNeverSkipped(t *testing.T) {
	quiet := strings.Repeat("BenchmarkQuiet-2 \t 900\t 100 ns/op\n", 6)
	with := func(line string) string { return saveText(t, quiet+strings.Repeat(line+"\n", 6)) }
	old := with("BenchmarkChatty-2 \t.. 900\t 100 ns/op")
	compare(t, old, with("BenchmarkChatty-2 \t... 900\t 300 ns/op"), true, "Chatty-2")

	garbled := with("BenchmarkChatty-2 \t 900\t 1e ns/op")
	compare(t, garbled, garbled, false, "CANNOT TELL", "no result of Chatty-2 can be read")
	if c, err := (Gate{Strict: true}).Compare(garbled, garbled); err != nil || !c.Failed() {
		t.Errorf("a strict gate passes what it could not read: %v", err)
	}
}

func TestNamesThatDifferInCoresAreExplained(t *testing.T) {
	_, err := tenPercent.Compare(saveText(t, "BenchmarkScan-2 1 5 ns/op"), saveText(t, "BenchmarkScan-8 1 5 ns/op"))
	wantText(t, fmt.Sprint(err), "differ only in the number of cores")
}
