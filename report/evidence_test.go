package report

import (
	"fmt"
	"strings"
	"testing"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/ownfile"
	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/document"
	"github.com/needlebench/needlebench/report/internal/plots"
	"github.com/needlebench/needlebench/report/internal/results"
)

// goPackage is go test's output for benchmarks such as "Name 100", with their ns/op. More may follow that.
func goPackage(path string, benchmarks ...string) string {
	var out strings.Builder
	fmt.Fprintf(&out, "pkg: %s\n", path)
	for _, benchmark := range benchmarks {
		var name string
		var ns, bytes float64
		fmt.Sscan(benchmark, &name, &ns, &bytes)
		for _, jitter := range []float64{1.01, 0.97, 1.03, 0.99, 1.02, 0.98} {
			fmt.Fprintf(&out, "Benchmark%s-2 \t1000\t%.1f ns/op", name, ns*jitter)
			if bytes > 0 {
				fmt.Fprintf(&out, "\t%.2f MB/s", 1e3*bytes/(ns*jitter))
			}
			out.WriteString("\n")
		}
	}
	return out.String() + "PASS\nok  \t" + path + "\t1.0s\n"
}

const yes, no, cannotTell = "yes", "no", "cannot tell"

func passes(t *testing.T, oldText, newText string) (answer, table string) {
	c, err := tenPercent.Compare(saveText(t, oldText), saveText(t, newText))
	switch {
	case err != nil:
		return cannotTell, err.Error()
	case c.Inconclusive() != nil:
		return cannotTell, c.Table()
	case c.Failed():
		return no, c.Table()
	}
	return yes, c.Table()
}

func TestARunCutAtAnyLineDoesNotPass(t *testing.T) {
	ours := newRun("cpu", "host").timed(count("a", 1, "x"), 1).timed(count("b", 1, "x"), 1).record(benchfile.Record{End: true}).String()
	theirs := goPackage("m/a", "One 100", "Two 100") + goPackage("m/b", "One 100", "Three 100")
	for whole, lastEvidence := range map[string]string{ours: `"end"`, theirs: "BenchmarkThree"} {
		for cut := range len(whole) {
			if whole[cut] != '\n' {
				continue
			}
			want := cannotTell
			if cut > strings.LastIndex(whole, lastEvidence) {
				want = yes
			}
			if got, table := passes(t, whole, whole[:cut+1]); got != want {
				t.Errorf("got %s, want %s, for:\n%s\n%s", got, want, whole[:cut], table)
			}
		}
	}
}

func TestAPassNeedsItsEvidence(t *testing.T) {
	both, bare := goPackage("m/a", "One 100", "Two 100"), func(text string) string { return text[:strings.Index(text, "PASS")] }
	estimated := func(ns float64) string {
		cell := &benchfile.Cell{Name: count("b", 1, "x").String(), Status: benchfile.Estimated, EstimatedNs: ns}
		return newRun("cpu", "host").timed(count("a", 1, "x"), 1).record(benchfile.Record{Cell: cell}).record(benchfile.Record{End: true}).String()
	}
	onWorkload := func(hash string) string {
		run := newRun("cpu", "host").timed(count("a", 1, "x"), 1).workload("real", hash)
		return run.timed(count("b", 1, "x"), 1).record(benchfile.Record{End: true}).String()
	}
	for name, c := range map[string]struct{ before, after, want, says string }{
		"the last one removed":     {both, goPackage("m/a", "One 100"), yes, "only in the old run"},
		"one added":                {goPackage("m/a", "One 100"), both, yes, "only in the new run"},
		"removed, with no ends":    {bare(both), bare(goPackage("m/a", "Two 100")), yes, "only in the old run"},
		"a first package removed":  {goPackage("m/0", "Zero 5") + both, both, yes, "only in the old run"},
		"the old run cut off":      {bare(goPackage("m/a", "One 100")), both, cannotTell, "the old run has no end"},
		"too few of one":           {both, goPackage("m/a", "One 100") + "BenchmarkTwo-2 1 200 ns/op\nPASS\n", cannotTell, "1 benchmark judged, 1 not"},
		"slower, and then cut off": {both, bare(goPackage("m/a", "One 200")), no, "+100.0%"},
		"its time hidden":          {both, goPackage("m/a", "One 100") + "BenchmarkTwo-2 1 5 hits/op\nPASS\n", cannotTell, "no time for m/a Two"},
		"moved":                    {both, goPackage("m/a", "One 100") + goPackage("m/b", "Two 300"), no, "m/a Two-2 is now in m/b"},
		"moved, and as fast":       {both, goPackage("m/a", "One 100") + goPackage("m/b", "Two 100"), yes, "2 benchmarks judged"},
		"a module renamed":         {both + goPackage("m/b", "One 5"), goPackage("n/a", "One 100", "Two 100") + goPackage("n/b", "One 9"), no, "m/b One-2 +80"},
		"moved to one of two":      {both, goPackage("m/a", "One 100") + goPackage("m/b", "Two 100") + goPackage("m/c", "Two 900"), cannotTell, "came into others"},
		"half the bytes":           {goPackage("m", "Pump 1000 500"), goPackage("m", "Pump 1000 250"), no, "500 MB/s 250 MB/s +100.0%"},
		"half the bytes and time":  {goPackage("m", "Pump 1000 500"), goPackage("m", "Pump 500 250"), yes, ""},
		"an estimate as before":    {estimated(1e6), estimated(3e6), yes, "1 benchmark judged, 1 not"},
		"an estimate, far slower":  {estimated(1e6), estimated(1e8), cannotTell, "looks 100 times as slow"},
		"one on another workload":  {onWorkload("1"), onWorkload("2"), cannotTell, "different workloads"},
	} {
		got, table := passes(t, c.before, c.after)
		if got != c.want {
			t.Errorf("%s: got %s, want %s:\n%s", name, got, c.want, table)
		}
		wantText(t, table, c.says)
	}
}

func TestNoiseNeverClearsAQuadraticSearch(t *testing.T) {
	for want, times := range map[string][]float64{
		"Search time grows with the pattern's length for naive": {100, 400, 1600},
		"This run cannot tell for naive":                        {280, 400, 1600},
		"Nobody":                                                {3, 4, 3.5},
	} {
		run := newRun("cpu", "host")
		for i, m := range []int{128, 512, 2048} {
			run.timed(count("run-then-b", m, "naive"), times[i]).timed(count("run-then-b", m, "kmp-length"), 2)
		}
		wantText(t, mustRead(t, run.save(t)).Verdict(), "Who is quadratic? "+want)
	}
}

func TestAWildIntervalIsDrawn(t *testing.T) {
	run := newRun("cpu", "host").workload("own", "hash")
	for algorithm, times := range map[string][]float64{"naive": {5e4, 5e7}, "strings-index": {4e4, 4.1e4}} {
		for _, ns := range times {
			fmt.Fprintf(run, "Benchmark%s 1 %.0f ns/op 300 MB/s\n", count("log", 5, algorithm), ns)
		}
	}
	if page := markdownOf(t, mustRead(t, run.save(t))); strings.Contains(page, "could not be drawn") || !strings.Contains(page, "plots/ranking") {
		t.Error(page)
	}
}

func TestAPlotThatFailsCostsOnlyItself(t *testing.T) {
	dir := t.TempDir()
	out := newFolder(dir, ownfile.Report)
	broken := plots.Ratios("name", "zero", []analysis.LabelledRatio{{}, {Ratio: results.Ratio{Value: 5}}})
	out.addPage("report", &document.Document{Title: "needlebench report", Blocks: []document.Block{out.addPlot(broken)}})
	if err := out.commit(); err != nil {
		t.Fatal(err)
	}
	wantText(t, readFile(t, dir, "report.md"), "could not be drawn")
}
