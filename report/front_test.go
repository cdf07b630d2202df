package report

import (
	"regexp"
	"strings"
	"testing"

	"github.com/needlebench/needlebench/bench/benchfile"
)

// classicRun has naive and KMP on "aaaa…ab" with three patterns.
func classicRun() *fakeRun {
	run := newRun("cpu", "host")
	for _, m := range []int{16, 256, 4096} {
		run.timed(count("run-then-b", m, "naive"), float64(m)).timed(count("run-then-b", m, "kmp-length"), 2)
	}
	return run
}

func TestEveryOutputOpensWithTheFirstComparison(t *testing.T) {
	r, dir := mustRead(t, classicRun().save(t)), t.TempDir()
	if err := r.Save(dir); err != nil {
		t.Fatal(err)
	}
	wantText(t, r.Verdict(), `"aaaa…ab" pattern of 16 256 4,096 naive 17 ms 270 ms 4,300 ms KMP, LPS array (kmp-length) 2.1 ms 2.1 ms 2.1 ms`)
	for name, text := range map[string]string{
		"the verdict": r.Verdict(), "report.md": readFile(t, dir, "report.md"), "report.html": readFile(t, dir, "report.html"),
	} {
		table, advice, jobs := strings.Index(text, "KMP, LPS array"), strings.Index(text, "Which should I use?"), strings.Index(text, "worst hostile text")
		if table < 0 || table > advice || advice > jobs {
			t.Errorf("%s has the table at %d, the advice at %d and the jobs at %d", name, table, advice, jobs)
		}
	}
}

func TestOwnMatchersAreInTheFirstTableAndPlot(t *testing.T) {
	run := classicRun().record(benchfile.Record{Algorithm: &benchfile.Algorithm{Name: "mine", Own: true}})
	for _, m := range []int{16, 256, 4096} {
		run.timed(count("run-then-b", m, "mine"), 4)
	}
	r, dir := mustRead(t, run.save(t)), t.TempDir()
	if err := r.Save(dir); err != nil {
		t.Fatal(err)
	}
	wantText(t, r.Verdict(), "mine (yours) 4.2 ms 4.2 ms 4.2 ms", `mine ranks 2 of 3 at "one pattern, worst hostile text"`)
	firstPlot := regexp.MustCompile(`(?s)<svg.*?</svg>`).FindString(readFile(t, dir, "report.html"))
	wantText(t, firstPlot, `data-matcher="mine"`, `data-matcher="naive"`)
}

func TestAMarkGoesWithItsFigure(t *testing.T) {
	run := classicRun().record(benchfile.Record{Algorithm: &benchfile.Algorithm{Name: "cloudflare", ContainsOnly: true}})
	run.timed(count("run-then-b", 16, "cloudflare"), 3)
	wantText(t, mustRead(t, run.save(t)).Verdict(), "Aho-Corasick, cloudflare's 3.1 ms † - -", "† the library gives no positions")
}

func TestAVerdictUsesNoWordOfTheMethod(t *testing.T) {
	private := regexp.MustCompile(`(?i)\b(cells?|draws?|blocks?|layouts?|controls?|rungs?|overlap|contestants?|families)\b`)
	for _, path := range []string{"../results/reference", "testdata/golden"} {
		verdict := strings.ReplaceAll(mustRead(t, path).Verdict(), "--layouts", "")
		if word := private.FindString(verdict); word != "" {
			t.Errorf("%q is in:\n%s", word, verdict)
		}
	}
}

func TestTheREADMEShowsTheReferenceRun(t *testing.T) {
	front, _, _ := strings.Cut(mustRead(t, "../results/reference").Verdict(), "\n\njob ")
	if !strings.Contains(readFile(t, "../README.md"), front) {
		t.Errorf("the README lacks:\n%s", front)
	}
}
