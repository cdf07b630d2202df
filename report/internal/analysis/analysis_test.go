package analysis

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/trait"
	"github.com/needlebench/needlebench/report/internal/results"
)

// readTable makes a run of lines such as "real count prose 1000 4 1: a=2 b=timeout". Those are a case's
// kind, operation, corpus, n, m and k, and then each contestant's ns for a byte, or for a compile.
// A time may be a list, with one value for each of the three blocks. The time limit is 1 ms.
func readTable(t *testing.T, table string) *results.Set {
	t.Helper()
	var file strings.Builder
	record := func(r benchfile.Record) {
		encoded, _ := json.Marshal(r)
		fmt.Fprintf(&file, "%s%s\n", benchfile.RecordPrefix, encoded)
	}
	record(benchfile.Record{Run: &benchfile.Run{Format: 1, Blocks: 3}})
	for line := range strings.Lines(strings.TrimSpace(table)) {
		head, entries, _ := strings.Cut(line, ":")
		var kind string
		var name benchfile.Name
		if _, err := fmt.Sscan(head, &kind, &name.Op, &name.Corpus, &name.N, &name.M, &name.K); err != nil {
			t.Fatal(line, err)
		}
		record(benchfile.Record{Case: &benchfile.Case{Kind: kind, TimeoutNs: 1e6}})
		for _, entry := range strings.Fields(entries) {
			var value string
			name.Algorithm, value, _ = strings.Cut(entry, "=")
			cell := benchfile.Cell{Name: name.String(), Status: benchfile.OK, Answer: new(0), Bytes: float64(name.N)}
			if name.Op == operation.Compile {
				cell.Bytes = 0
			}
			if estimate, is := strings.CutPrefix(value, "~"); is {
				ns, _ := strconv.ParseFloat(estimate, 64)
				cell.Status, cell.EstimatedNs = benchfile.Estimated, ns*cell.Bytes
			} else if unicode.IsLetter(rune(value[0])) {
				cell.Status = benchfile.Status(value)
			}
			record(benchfile.Record{Cell: &cell})
			for block, times := 0, strings.Split(value, ","); block < 3 && cell.Status == benchfile.OK; block++ {
				ns, _ := strconv.ParseFloat(times[block%len(times)], 64)
				fmt.Fprintf(&file, "Benchmark%s 1 %f ns/op\n", name, ns*max(1, cell.Bytes))
			}
		}
	}
	record(benchfile.Record{End: true})

	path := filepath.Join(t.TempDir(), "bench.txt")
	if err := os.WriteFile(path, []byte(file.String()), 0o666); err != nil {
		t.Fatal(err)
	}
	sets, err := results.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return sets[0]
}

func analyze(t *testing.T, table string) Analysis {
	t.Helper()
	return Analyze(readTable(t, table), "")
}

func TestRankings(t *testing.T) {
	for name, c := range map[string]struct {
		table string
		// want has the rank, GB/s and ratio to the baseline of each entry.
		want string
	}{
		"fastest is the geometric mean": {`
			real count x 1000 4 1: a=1 strings-index=4
			real count y 1000 4 1: a=4 strings-index=16`,
			"1 a 0.5 4; 2 strings-index 0.125 1"},
		"safest is the slowest case": {`
			adversarial count x 1000 4 1: a=1 strings-index=4
			adversarial count y 1000 4 1: a=10 strings-index=5`,
			"1 strings-index 0.2 1; 2 a 0.1 0.5"},
		"a tie shares its rank": {`real count x 1000 4 1: a=1,2,4 b=4,2,1 c=1000`,
			"1 a 0.5 1; 1 b 0.5 1; 3 c 0.001 0.002"},
		"a chain of ties is cut where it spans a factor of two": {`real count x 1000 4 1: a=1 b=1,1.21,1.4641 c=1.2,2.4,4.8 d=4`,
			"1 a 1 1; 1 b 0.826 0.826; 3 c 0.417 0.417; 3 d 0.25 0.25"},
		"an estimated baseline stays the baseline": {`
			job count x 1000 4 9: a=1 aho-corasick=2 strings-index=~50
			job count y 1000 4 9: a=1 aho-corasick=2 strings-index=2`,
			"1 a 1 10; 2 aho-corasick 0.5 5; 0 strings-index 0.1 0"},
		"that of many patterns is aho-corasick": {`job count x 1000 4 50: a=1 aho-corasick=2 strings-index=50`,
			"1 a 1 2; 2 aho-corasick 0.5 1; 3 strings-index 0.02 0.04"},
		"one who ran only the easy case is held to that": {`
			job all x 1000 4 9: strings-index=1 b=2 partial=3 c=8
			job all y 1000 4 9: strings-index=1 b=50 c=50`,
			"1 strings-index 1 1; 2 b 0.1 0.1; 3 partial 0.333 0.333; 4 c 0.05 0.05"},
		"and in a worst case too": {`
			adversarial count x 1000 4 1: strings-index=1 partial=3
			adversarial count y 1000 4 1: strings-index=50 partial=unsupported`,
			"1 strings-index 0.02 1; 2 partial 0.333 0.333"},
		"it has no rank if no place is right": {`
			job all x 1000 4 9: strings-index=4 b=1 partial=2
			job all y 1000 4 9: strings-index=1 b=100`,
			"1 strings-index 0.5 1; 2 b 0.1 0.2; 0 partial 0.5 2"},
		"a wrong answer anywhere costs the rank": {`
			real count x 1000 4 1: a=1 b=2 c=4
			short count y 10 4 1: a=wrong b=1 c=1`,
			"1 b 0.5 1; 2 c 0.25 0.5; 0 a 0 0"},
		"an estimate's worst case": {`
			adversarial count x 1000 4 9: a=1 b=2 c=~50
			adversarial count y 1000 4 9: a=1 b=2 c=10`,
			"1 a 1 1; 2 b 0.5 0.5; 0 c 0.02 0"},
		"one who fails a case is ranked on the rest": {`
real count x 1000 4 1: a=1 strings-index=4 b=timeout
real count y 1000 4 1: a=4 strings-index=16 b=unsupported
real count z 1000 4 1: a=timeout strings-index=1 b=8`,
			"1 a 0.5 4; 2 strings-index 0.25 1; 0 b 0.125 0.125"},
		"a baseline that fails a case stays the baseline": {`
real count x 1000 4 1: a=1 strings-index=4 b=2
real count y 1000 4 1: a=4 strings-index=timeout b=8`,
			"1 a 0.5 4; 2 b 0.25 2; 3 strings-index 0.25 1"},
		"one who collapsed is not the safest": {`
adversarial count x 1000 4 1: a=1 b=2 strings-index=4
adversarial count y 1000 4 1: a=timeout b=unsupported strings-index=5`,
			"1 b 0.5 2; 2 strings-index 0.2 1; 3 a 1 4"},
		"compiles are ranked by time":     {`real compile x 1000 4 1: a=100 b=25`, "1 b 0.04 4; 2 a 0.01 1"},
		"by the median, as in the advice": {`real compile x 1000 4 1: a=100 b=25,25,90`, "1 b 0.04 4; 1 a 0.01 1"},
	} {
		var got []string
		for _, e := range analyze(t, c.table).Rankings[0].Entries {
			got = append(got, fmt.Sprintf("%d %s %.3g %.3g", e.Rank, e.Algorithm, e.Score, e.Ratio.Value))
		}
		if strings.Join(got, "; ") != c.want {
			t.Errorf("%s:\n got %s\nwant %s", name, strings.Join(got, "; "), c.want)
		}
	}
}

func TestGrowthIsJudged(t *testing.T) {
	sweep := func(op, axis, times string) (table string) {
		for i, time := range strings.Fields(times) {
			n, m := 10_000, 16<<(2*i)
			if axis == "n" {
				n, m = 100<<(2*i), 4
			}
			table += fmt.Sprintf("adversarial %s x %d %d 1: a=%s\n", op, n, m, time)
		}
		return table
	}
	for name, c := range map[string]struct {
		table                      string
		slope                      float64
		superlinear, step, atLeast bool
	}{
		"level in m":                  {table: sweep("count", "m", "3 3 3")},
		"linear in n":                 {table: sweep("count", "n", "3 3 3"), slope: 1},
		"linear in m":                 {table: sweep("count", "m", "2 8 32"), slope: 1, superlinear: true},
		"quadratic in n":              {table: sweep("count", "n", "2 8 32"), slope: 2, superlinear: true},
		"a linear compile":            {table: sweep("compile", "m", "10 40 160"), slope: 1},
		"a quadratic compile":         {table: sweep("compile", "m", "10 160 2560"), slope: 2, superlinear: true},
		"a busy spell at one size":    {table: sweep("count", "m", "2,8,8 8,8,8 32,32,32"), slope: 1, superlinear: true},
		"a step":                      {table: sweep("count", "m", "2 2 32"), slope: 1, step: true},
		"too mild":                    {table: sweep("count", "m", "2 4 8"), slope: 0.5},
		"steep, but still fast":       {table: sweep("count", "m", "0.05 0.2 0.8"), slope: 1},
		"only the last three count":   {table: sweep("count", "m", "1 4 4 4")},
		"steep up to a timeout":       {table: sweep("count", "m", "6.25 25 timeout"), slope: 1, superlinear: true, atLeast: true},
		"slow, and then a timeout":    {table: sweep("count", "m", "25 timeout"), slope: 1, superlinear: true, atLeast: true},
		"level, and then a timeout":   {table: sweep("count", "m", "25 25 timeout")},
		"a timeout between two times": {table: sweep("count", "m", "25 timeout 25")},
	} {
		growths := analyze(t, c.table).Growths
		if len(growths) != 1 {
			t.Errorf("%s: %d fits", name, len(growths))
		} else if g := growths[0]; math.Abs(g.Slope-c.slope) > 1e-6 || g.Superlinear != c.superlinear || g.Step != c.step || g.AtLeast != c.atLeast {
			t.Errorf("%s: got %+v", name, g)
		}
	}
	for name, table := range map[string]string{
		"patterns from real text":              strings.ReplaceAll(sweep("count", "m", "2 8 32"), "adversarial", "real"),
		"only a timeout that cannot be fitted": "adversarial count x 1000 16 1: a=25\nadversarial count x 1000 900 1: a=timeout",
		"fast, and then a timeout":             sweep("count", "m", "19 timeout"),
		"sizes that are close":                 "adversarial count x 1000 16 1: a=1\nadversarial count x 1000 31 1: a=9",
		"a pattern near the text's size":       "adversarial count x 1000 16 1: a=1\nadversarial count x 1000 251 1: a=9",
	} {
		if growths := analyze(t, table).Growths; len(growths) > 0 {
			t.Errorf("%s are fitted: %+v", name, growths[0])
		}
	}
}

func TestGrowthOverShortPatternsMayStop(t *testing.T) {
	got := analyze(t, `
adversarial count x 100000 4 1: a=1
adversarial count x 100000 16 1: a=4
adversarial count x 100000 64 1: a=16`).Growths
	if len(got) != 1 || got[0].Superlinear || !got[0].MayStop {
		t.Errorf("got %+v", got)
	}
}

func TestATimeoutThatCannotBeFittedLeavesTheFitAlone(t *testing.T) {
	got := analyze(t, `
adversarial count x 1000 4 1: a=25
adversarial count x 1000 16 1: a=100
adversarial count x 1000 900 1: a=timeout`).Growths
	if len(got) != 1 || got[0].AtLeast || got[0].Superlinear {
		t.Errorf("got %+v", got)
	}
}

func TestAnEarlyMatchIsNoWorstCase(t *testing.T) {
	set := readTable(t, "adversarial find late 1000 4 1: a=2\nadversarial find early 1000 4 1: a=0.1")
	set.Cells[1].Bytes = 4
	if got := Analyze(set, standard).Rankings[0]; got.Cases != 1 || got.Entries[0].Slowest.Corpus != "late" {
		t.Errorf("got %+v", got)
	}
}

const kmpLoopsDiffer = `real count x 1000 4 1: kmp-length=2 kmp-sentinel=4 kmp-sentinel-table=2`

func TestAnAsideIsInNoRanking(t *testing.T) {
	set := readTable(t, kmpLoopsDiffer)
	set.Algorithms[2].Scope.Aside = true
	if got := Analyze(set, standard); len(got.Rankings[0].Entries) != 2 || len(got.Answers[0].Ratios) != 2 {
		t.Errorf("got %+v and %+v", got.Rankings[0].Entries, got.Answers)
	}
}

func TestAdviceMentionsMemoryWhereItCouldChangeTheChoice(t *testing.T) {
	const want = "a keeps 300 MiB. For b, which takes 2.0 times as long as a, that is 2 MiB."
	for name, c := range map[string]struct {
		rivalNs         int
		kept, rivalKept float64
		mentioned       bool
	}{
		"a heavy winner":            {2, 300 << 20, 2 << 20, true},
		"a light one":               {2, 8 << 20, 2 << 10, false},
		"a rival that is heavy too": {2, 300 << 20, 100 << 20, false},
		"a rival that is slow":      {5, 300 << 20, 2 << 20, false},
	} {
		set := readTable(t, fmt.Sprintf("own count x 1000 4 9: a=1 b=%d\nown compile x 1000 4 9: a=1 b=1", c.rivalNs))
		set.Cells[2].RetainedBytes, set.Cells[3].RetainedBytes = []float64{c.kept}, []float64{c.rivalKept}
		got := fmt.Sprint(Analyze(set, standard).Verdict)
		if strings.Contains(got, "keeps") != c.mentioned || strings.Contains(got, want) != c.mentioned {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestStatements(t *testing.T) {
	for want, table := range map[string]string{
		// 9,000 ns more to compile, and 3 ns saved on each byte.
		"a is 4.0 times as fast as strings.Index. It compiles in 10 µs, and so is ahead of strings.Index after 2.93 KiB of text.": `
own count x 1000 4 1: a=1 strings-index=4
own compile x 1000 4 1: a=10000 strings-index=1000`,
		"It compiles in 900 ns.}": `
own count x 1000 4 1: a=1 b=4
own compile x 1000 4 1: a=900,900,9000000 b=1000`,
		"800 ns, and so is ahead of b after 100 B of text. With 99 patterns it compiles in 65 µs, and so is ahead of b after 1000 B": `
own count x 1000 4 10: a=1 b=8
own compile x 1000 4 10: a=800 b=100
own count x 1000 9 99: a=1 b=65
own compile x 1000 9 99: a=65000 b=1000`,
		"in one loop, the tables tie.":                                         kmpLoopsDiffer,
		"the next array takes 2.0 times as long as the LPS array":              kmpLoopsDiffer,
		"the LPS array takes 2.0 times as long as the next array":              `real count x 1000 4 1: kmp-length=4 kmp-sentinel=2`,
		"the tables are as close as two builds":                                `real count x 1000 4 1: kmp-length=2,2,2 kmp-index=3,3,3 kmp-index-table=2.3,2.3,2.3`,
		"In one loop, the next array takes 1.5 times as long as the LPS array": `real count x 1000 4 1: kmp-length=2,2,2 kmp-sentinel=3,3,3 kmp-sentinel-table=3,3,3`,
		// The logs are 0.42, 0.69 and 0.97, and t is 4.3.
		"a is 1.01 to 4.0 times as fast as b.": `own count x 1000 4 1: a=1 b=1.52,2,2.63`,
		"as the winner changes. On x: aho-corasick*. aho-corasick* is 100 times as fast as adaptive*. On y: adaptive*. adaptive* is 5.6 times": `
own count x 1000 4 9: aho-corasick=1 adaptive=100
own count y 1000 4 9: aho-corasick=5.6 adaptive=1`,
		"as fast as aho-corasick*, and is 4.0 times as fast as coregx.": `own count x 1000 4 9: adaptive=1 aho-corasick=2 coregx=4 petar=8`,
		"the best outside library   coregx 0.25":                        `job count x 1000 4 9: adaptive=1 aho-corasick=2 coregx=4 petar=8`,
		"a ties with b.":                                                `own count x 1000 4 1: a=1 b=0.9,1.2,1.6`,
		"a 1.0 b (tie) 0.83":                                            `own count x 1000 4 1: a=1 b=0.9,1.2,1.6`,
		// It goes from a quarter of the loop's speed to twice that, so it crosses at 2 × 27^(2/3).
		"From about 18 patterns": `
			job count x 1000 4 2: aho-corasick=4 strings-index=1
			job count x 1000 4 54: aho-corasick=4 strings-index=8.001`,
		"a is fastest up to a pattern of 16 bytes, and b from a pattern of 64 bytes": `
			real count x 1000 4 1: a=1 b=2
			real count x 1000 16 1: a=1,2,4 b=3,2,1
			real count x 1000 64 1: a=2 b=1`,
		"on the crafted pair, KMP is 10 times as fast as strings.Index": `
			adversarial count hash-collision 1000 16 1: kmp-length=2 strings-index=4
			adversarial count hash-collision 1000 64 1: kmp-length=2 strings-index=20`,
		"use naive for one pattern: on real text, naive is 2.0 times as fast as strings.Index": `real count x 1000 4 1: naive=1 strings-index=2`,
		"64 bytes, KMP is over 500 times as fast as naive, which timed out": `
			adversarial count run-then-b 1000 16 1: kmp-length=2 naive=20
			adversarial count run-then-b 1000 64 1: kmp-length=2 naive=timeout`,
	} {
		if got := fmt.Sprint(analyze(t, table).Verdict); !strings.Contains(got, want) {
			t.Errorf("%q is missing from %s", want, got)
		}
	}
}

func TestAdviceTellsOurCodeFromALibrary(t *testing.T) {
	set := readTable(t, "own count x 1000 4 1: horspool=1 naive=2 two-way=3 lib=4")
	for i, path := range []string{"horspool", "naive", "twoway"} {
		set.Algorithms[i].Import = trait.Module + "/algorithms/" + path
	}
	const want = "horspool, from " + trait.Module + "/algorithms/horspool. horspool is 2.0 times as fast as naive, and is 4.0 times as fast as lib."
	if got := fmt.Sprint(Analyze(set, "").Verdict); !strings.Contains(got, want) {
		t.Error(got)
	}
}

func TestAJobShowsNoCostsOfAnotherMode(t *testing.T) {
	set := readTable(t, "real count x 1000 4 1: a=1 b=2\nreal compile x 1000 4 1: a=1 b=2\nreal count caseless 1000 4 1: a=1 b=2")
	set.Cells[4].Mode.IgnoreCase, set.Cells[5].Mode.IgnoreCase = true, true
	jobs := Analyze(set, "").Jobs()
	if len(jobs) != 2 || jobs[0].CompileFor() == nil || jobs[1].CompileFor() != nil {
		t.Errorf("of %d jobs, only the exact one should have a compile", len(jobs))
	}
}

func TestThoseThatGrowMostAreNamedFirst(t *testing.T) {
	set := readTable(t, "real count prose 1000 4 1: a=1 b=1 c=1 d=1 e=1 f=1")
	for i, c := range set.Cells {
		c.Growth = &benchfile.Growth{CompiledBytes: 8 << 20, SearchedBytes: uint64(8+i) << 20}
	}
	lines := stalls(set)
	if len(lines) != 5 || !strings.HasPrefix(lines[0].Text, "f grows from 8 MiB to 13 MiB") || lines[4].Text != "Also b; see the report." {
		t.Errorf("got %v", lines)
	}
}
