package report

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report/internal/analysis"
)

func withK(name benchfile.Name, k int) benchfile.Name {
	name.K = k
	return name
}

func TestAnswersFollowTheMeasurements(t *testing.T) {
	verdict := func(sentinel, stringsOnCollision float64) string {
		run := newRun("cpu", "host")
		run.timed(count("run-then-b", 256, "naive"), 200).timed(count("run-then-b", 256, "kmp-length"), 2)
		run.timed(count("hash-collision", 256, "strings-index"), stringsOnCollision).timed(count("hash-collision", 256, "kmp-length"), 2)
		run.workload("real", "hash")
		for algorithm, cost := range map[string]float64{
			"naive": 1, "kmp-length": 2, "kmp-sentinel": sentinel, "kmp-index": 2, "strings-index": 0.5, "horspool": 0.4, "adaptive": 0.05,
		} {
			run.timed(count("prose", 8, algorithm), cost)
		}
		for _, k := range []int{2, 20} {
			run.timed(withK(count("words", 8, "strings-index"), k), 0.5*float64(k)).timed(withK(count("words", 8, "aho-corasick"), k), 2.9)
			run.timed(withK(count("words", 8, "cloudflare"), k), 5.8)
		}
		return mustRead(t, run.save(t)).Verdict()
	}
	wantText(t, verdict(4, 40),
		"job fastest GB/s best of the others GB/s strings.Index", "one pattern, real text adaptive* 20 horspool 2.5 2.0", "* our own design",
		"use strings.Index for one pattern: on real text, strings.Index is 4.0 times as fast as KMP.",
		"use KMP: on the crafted pair, KMP is 20 times as fast as strings.Index.",
		`On "aaaa…ab" with a pattern of 256 bytes, KMP is 100 times as fast as naive.`,
		"the failure function ties with the LPS array, and the next array takes 2.0 times as long as the LPS array",
		"From about 6 patterns, use Aho-Corasick", "In searching, cloudflare's takes 2.0 times as long as ours")
	other := verdict(2, 1)
	wantText(t, other, "the next array ties with the LPS array", "On the crafted pair, KMP takes 2.0 times as long as strings.Index.")
	if strings.Contains(other, "use KMP") {
		t.Errorf("KMP is advised where it lost:\n%s", other)
	}
}

func TestWhenKMPIsRightFollowsTheStreams(t *testing.T) {
	// An overlap costs rivalCost for each byte in pieces of 4 B, and next to nothing in large ones.
	verdict := func(rivalCost map[int]float64) string {
		run := newRun("cpu", "host")
		for m, cost := range rivalCost {
			for chunk, cost := range map[string]float64{"4": cost, "1500": 0.2} {
				run.record(benchfile.Record{Case: &benchfile.Case{Kind: "real", Hash: chunk, Mode: "chunk=" + chunk}})
				run.timedWith(benchfile.Cell{OwnStream: true, StreamBytes: 32}, count("in-"+chunk, m, "kmp-length"), 2)
				run.timedWith(benchfile.Cell{StreamBytes: uint64(3 * m)}, count("in-"+chunk, m, "horspool"), cost)
			}
		}
		return mustRead(t, run.save(t)).Verdict()
	}
	wantText(t, verdict(map[int]float64{16: 1, 256: 8}),
		"KMP wins with a pattern of 256 bytes, in pieces of 4 B, because",
		"in pieces of 4 B, KMP is 4.0 times as fast as horspool",
		"in pieces of 1500 B, KMP takes 10 times as long as horspool",
		"KMP keeps 32 B for each stream, and horspool keeps 768 B")
	wantText(t, verdict(map[int]float64{16: 4, 256: 8}), "KMP wins when the text arrives in pieces of 4 B")
	wantText(t, verdict(map[int]float64{16: 1, 256: 1}), "KMP was not the fastest at any size of piece")
}

func TestOnePatternSaysNothingOfWhenToUseAnAutomaton(t *testing.T) {
	run := newRun("cpu", "host").workload("real", "hash")
	run.timed(count("prose", 8, "strings-index"), 1).timed(count("prose", 8, "aho-corasick"), 3)
	if page := markdownOf(t, mustRead(t, run.save(t))); strings.Contains(page, "for each pattern") || strings.Contains(page, "loop of") {
		t.Error(page)
	}
}

func TestAQuestionWithNoDataIsLeftOut(t *testing.T) {
	verdict := mustRead(t, newRun("cpu", "host").timed(count("c", 8, "naive"), 1).timed(count("c", 8, "kmp-length"), 1).save(t)).Verdict()
	for _, label := range []string{"Which", "strings.Index", "Aho-Corasick", "cloudflare", "quadratic", "our own"} {
		if strings.Contains(verdict, label) {
			t.Errorf("%q is in:\n%s", label, verdict)
		}
	}
}

func TestATimeoutIsALowerBound(t *testing.T) {
	for name, c := range map[string]struct {
		costs  []float64 // 0 is a timeout, at 480 ns for a byte
		detail string
		want   string
	}{
		"one slow timing":    {costs: []float64{160, 0, 0, 0}, want: "grows with the pattern's length for naive (on run-then-b)"},
		"two rising timings": {costs: []float64{110, 440, 0, 0}, want: "grows with the pattern's length for naive (on run-then-b)"},
		"no timing":          {costs: []float64{0, 0, 0, 0}, want: "Perhaps naive on run-then-b"},
		"a cliff":            {costs: []float64{1, 1, 1, 0}, want: "Perhaps naive on run-then-b"},
		"in compiling":       {costs: []float64{160, 0, 0, 0}, detail: "compiling took over 0.5s", want: "cannot tell for naive"},
		"no timeout":         {costs: []float64{1, 1, 1, 1}, want: "Who is quadratic? Nobody"},
	} {
		run := newRun("cpu", "host").record(benchfile.Record{Case: &benchfile.Case{Kind: "adversarial", TimeoutNs: 480 * fakeN}})
		for i, m := range []int{256, 1024, 4096, 16384} {
			naive := count("run-then-b", m, "naive")
			run.timed(count("run-then-b", m, "kmp-length"), 2)
			if c.costs[i] > 0 {
				run.timed(naive, c.costs[i])
			} else {
				run.record(benchfile.Record{Cell: &benchfile.Cell{Name: naive.String(), Status: benchfile.Timeout, Detail: c.detail}})
			}
		}
		t.Run(name, func(t *testing.T) { wantText(t, mustRead(t, run.save(t)).Verdict(), c.want) })
	}
}

func TestTheTwoKindsOfTimeoutAreApart(t *testing.T) {
	run := newRun("cpu", "host").timed(count("c", 8, "a"), 1).failed(count("c", 8, "b"), benchfile.Timeout)
	run.record(benchfile.Record{Cell: &benchfile.Cell{Name: count("c", 8, "c").String(), Status: benchfile.Timeout, Detail: "compiling took over 1s"}})
	r := mustRead(t, run.save(t))
	wantText(t, r.Verdict(), "Searching timed out for b (1 case). Compiling timed out for c (1 case).")
	if cells := r.Cells(); cells[1].TimedOutIn != "search" || cells[2].TimedOutIn != "compile" {
		t.Errorf("%+v", cells)
	}
}

func TestACrossoverIsNamed(t *testing.T) {
	run := newRun("cpu", "host").workload("own", "hash")
	for _, k := range []int{1, 3, 10, 100} {
		run.timed(withK(count("book", 8, "strings-index"), k), float64(k)).timed(withK(count("book", 8, "aho-corasick"), k), 5)
	}
	const change = "strings.Index is fastest up to 3 patterns, and aho-corasick* from 10 patterns"
	wantText(t, mustRead(t, saveText(t, run.String())).Verdict(), "Use It depends on the number of patterns", "On book, "+change)
	for _, k := range []int{1, 3, 10, 100} {
		run.timed(withK(count("book", 8, "adaptive"), k), 0.1)
	}
	wantText(t, mustRead(t, run.save(t)).Verdict(), "Use adaptive", "On book and leaving adaptive* aside, "+change)
}

func TestATieIsNoChangeOfWinner(t *testing.T) {
	for _, costs := range [][]float64{{0.999, 1.001, 5}, {5, 1.001, 0.999}, {5, 0.999, 5}} {
		run := newRun("cpu", "host").workload("own", "hash")
		for i, cost := range costs {
			run.timed(withK(count("book", 8, "a"), i+2), cost).timed(withK(count("book", 8, "b"), i+2), 1)
		}
		if verdict := mustRead(t, run.save(t)).Verdict(); strings.Contains(verdict, "changes") {
			t.Errorf("a costs %v, and never beats b:\n%s", costs, verdict)
		}
	}
}

func TestAFailureIsShownBesideTheWinner(t *testing.T) {
	run := newRun("cpu", "host").workload("own", "hash")
	run.timed(count("c", 1, "a"), 1).failed(count("c", 1, "b"), benchfile.Timeout)
	run.timed(count("c", 2, "a"), 4).timed(count("c", 2, "b"), 2)
	wantText(t, mustRead(t, run.save(t)).Verdict(), "b (1 of 2 cases) 0.50 a 0.25", "Searching timed out for b (1 case)")
}

func TestAnEstimateIsShownAndNeverRanked(t *testing.T) {
	run := newRun("cpu", "host").workload("own", "hash").timed(count("book", 8, "a"), 1)
	run.record(benchfile.Record{Cell: &benchfile.Cell{
		Name: count("book", 8, "b").String(), Status: benchfile.Estimated, Bytes: fakeN, EstimatedNs: 50 * fakeN,
	}})
	r := mustRead(t, run.save(t))
	wantText(t, r.Verdict(), "b ≈0.020", "On the start of the text, b ran at about 0.020 GB/s or less")
	if cell := r.Cells()[1]; cell.Ns != nil || *cell.EstimatedSpeed != 0.02 || rankingsOf(t, r)[0].Entries[1].Rank != 0 {
		t.Errorf("%+v", cell)
	}
}

func rankingsOf(t *testing.T, r *Report) []summaryRanking {
	t.Helper()
	encoded, err := r.summaryJSON()
	var summary struct{ Machines []summaryMachine }
	if err != nil || json.Unmarshal(encoded, &summary) != nil {
		t.Fatal(err, string(encoded))
	}
	return summary.Machines[0].Rankings
}

func TestTheGridHasARatioForEachCaseThatBothFinished(t *testing.T) {
	run := newRun("cpu", "host").workload("real", "hash")
	for i, k := range []int{1, 10, 100, 20000} {
		run.timed(withK(count("prose", 8, "adaptive"), k), 4)
		run.timed(withK(count("prose", 8, "naive"), k), 3)
		if k == 100 {
			run.failed(withK(count("prose", 8, "aho-corasick"), k), benchfile.Timeout)
		} else {
			run.timed(withK(count("prose", 8, "aho-corasick"), k), float64(int(1)<<i))
		}
	}
	var got []string
	for _, grid := range analysis.Grids(mustRead(t, run.save(t)).parts[0].Set) {
		got = append(got, fmt.Sprintf("%s %v %.2f", grid.Rival, grid.Sizes, grid.Rows[0].Ratios))
	}
	want := []string{"aho-corasick* [1 10 100 20000] [0.25 0.50 0.00 2.00]", "the fastest of the others [1 10 100 20000] [0.25 0.50 0.75 0.75]"}
	if !slices.Equal(got, want) {
		t.Errorf("%q", got)
	}
}

func TestAFewWinsAreNoGrid(t *testing.T) {
	run := newRun("cpu", "host").workload("real", "hash")
	for i, k := range []int{1, 10, 100, 20000} {
		run.timed(withK(count("prose", 8, "adaptive"), k), 1)
		run.timed(withK(count("prose", 8, "aho-corasick"), k), 2)
		run.timed(count("source", 8<<i, "adaptive"), 2)
		run.timed(count("source", 8<<i, "aho-corasick"), 1)
	}
	if grids := analysis.Grids(mustRead(t, run.save(t)).parts[0].Set); len(grids) > 0 {
		t.Errorf("the grids leave out every loss: %v", grids)
	}
}
