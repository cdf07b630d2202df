package report

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/needlebench/needlebench/bench/benchfile"
)

func TestGrowth(t *testing.T) {
	run := newRun("cpu", "host")
	for algorithm, costs := range map[string][4]float64{
		"quadratic": {2, 8, 32, 128}, "late-quadratic": {1, 1, 4, 16},
		"flat": {2, 2.1, 1.9, 2}, "step": {0.1, 0.1, 9, 9}, "cliff": {1, 1, 1, 30}, "still-fast": {0.001, 0.004, 0.016, 0.064},
		"times-out": {1, 1, 1, 0},
	} {
		for i, m := range []int{16, 64, 256, 1024} {
			if costs[i] == 0 {
				run.failed(count("c", m, algorithm), benchfile.Timeout)
			} else {
				run.timed(count("c", m, algorithm), costs[i])
			}
		}
	}
	run.workload("real", "hash")
	for _, m := range []int{4, 16, 64} { // sampled patterns that happen to get harder
		run.timed(count("prose", m, "flat"), float64(m))
	}
	growths := mustRead(t, run.save(t)).Growths()
	for _, g := range growths {
		quadratic := strings.HasSuffix(g.Algorithm, "quadratic")
		if g.Superlinear != quadratic || quadratic && g.Slope != 1 || g.Step != (g.Algorithm == "step" || g.Algorithm == "cliff") {
			t.Errorf("%+v", g)
		}
	}
	if len(growths) != 7 {
		t.Errorf("got %d fits, want 7", len(growths))
	}
}

func TestOnlyRightContestantsAreRanked(t *testing.T) {
	run := newRun("cpu", "host").record(benchfile.Record{Algorithm: &benchfile.Algorithm{Name: "adapted", ContainsOnly: true}})
	for _, kind := range []string{"real", "adversarial"} {
		run.workload(kind, "hash")
		for algorithm, cost := range map[string]float64{"steady": 1, "twin": 1.005, "slow": 4, "adapted": 0.1} {
			run.timed(count(kind, 8, algorithm), cost).timed(count(kind, 9, algorithm), cost)
		}
		for _, status := range []benchfile.Status{benchfile.Timeout, benchfile.Wrong, benchfile.Unsupported} {
			run.timed(count(kind, 8, string(status)), 0.1).timed(count(kind, 9, string(status)), 0.1).failed(count(kind, 9, string(status)), status)
		}
	}
	r := mustRead(t, run.save(t))
	wantText(t, r.Verdict(), "real text timeout (1 of 2 cases) 10 unsupported (1 of 2 cases) (tie) 10",
		"worst hostile text unsupported (1 of 2 cases) 10 steady 1.0", "WRONG ANSWERS wrong (2 cases)", "Searching timed out for timeout (2 cases)")
	for _, c := range r.Cells() {
		if (c.Ns != nil) != (c.Status == benchfile.OK) || c.Adapted != (c.Algorithm == "adapted") {
			t.Errorf("%+v", c)
		}
	}
	if !r.HasFindings() {
		t.Error("a wrong answer is no finding")
	}
}

func TestATieKeepsTheStandardLibrary(t *testing.T) {
	run := newRun("cpu", "host").workload("own", "hash").timed(count("book", 5, "table"), 1).timed(count("book", 5, "strings-index"), 1.005)
	wantText(t, mustRead(t, run.save(t)).Verdict(), "Use strings.Index. Nothing beats it")
}

func TestCompileNoiseDoesNotTieSearches(t *testing.T) {
	run, search := newRun("cpu", "host"), count("c", 5, "a")
	compile := search
	compile.Op = "compile"
	run.timed(search, 1).record(benchfile.Record{Twin: &benchfile.Timings{Name: search.String(), Ns: []float64{1.02 * fakeN}}})
	run.timed(compile, 1).record(benchfile.Record{Twin: &benchfile.Timings{Name: compile.String(), Ns: []float64{3 * fakeN}}})
	wantText(t, mustRead(t, run.save(t)).Verdict(), "differed from itself by up to 2%")
}

func TestShardsMergeAndMachinesDoNot(t *testing.T) {
	shard := func(cpu, host, corpus string) string {
		return newRun(cpu, host).timed(count(corpus, 8, "a"), 1).save(t)
	}
	first := shard("cpu", "one", "x")
	for name, c := range map[string]struct {
		other             string
		machines, samples int
	}{
		"another case":             {shard("cpu", "two", "y"), 1, 6},
		"the same file again":      {first, 1, 6},
		"the same host again":      {newRun("cpu", "one").timed(count("x", 8, "a"), 2).save(t), 1, 12},
		"the case on another host": {shard("cpu", "two", "x"), 2, 6},
		"another kind of machine":  {shard("other", "two", "y"), 2, 6},
	} {
		r := mustRead(t, first, c.other)
		if len(r.parts) != c.machines || r.Cells()[0].Samples != c.samples {
			t.Errorf("%s: %d machines and %d samples, want %d and %d", name, len(r.parts), r.Cells()[0].Samples, c.machines, c.samples)
		}
	}
}

func TestTheReferenceVerdictFitsAScreen(t *testing.T) {
	const pathLines = 2
	lines := strings.Split(strings.TrimSpace(mustRead(t, "../results/reference").Verdict()), "\n")
	if len(lines)+pathLines > 45 {
		t.Errorf("it has %d lines", len(lines))
	}
	for _, line := range lines {
		if utf8.RuneCountInString(line) > 100 {
			t.Errorf("too wide: %s", line)
		}
	}
}

func TestOneSampleClaimsNoInterval(t *testing.T) {
	run := newLayoutRun().inBlocks(count("c", 8, "a"), 1, 1).inBlocks(count("c", 8, "b"), 1, 1.6)
	verdict := mustRead(t, run.save(t)).Verdict()
	wantText(t, verdict, "a 1.0 b (tie) 0.6", "One timing gives no interval")
	if strings.Contains(verdict, "95%") {
		t.Error(verdict)
	}
}

func TestThePageSaysHowASearchBeatsReading(t *testing.T) {
	run := newLayoutRun().timed(count("c", 8, "a"), 0.1)
	run.record(benchfile.Record{Reading: &benchfile.Timings{Name: count("c", 8, "").String(), Ns: []float64{0.5 * fakeN}}})
	wantText(t, markdownOf(t, mustRead(t, run.save(t))), "runs at 2.0 GB/s. A search can beat that by")
}
