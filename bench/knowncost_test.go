package bench_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/catalog"
	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/quiet"
	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/report"
)

// A fakeCore's time passes only when a matcher says so.
type fakeCore struct{ now time.Duration }

func (c *fakeCore) Now() time.Duration { c.now++; return c.now }
func (c *fakeCore) Control() float64   { return 1000 }
func (c *fakeCore) Usage() quiet.Usage { return quiet.Usage{} }
func (c *fakeCore) Hop() bool          { return false }

var clock fakeCore

const (
	compileCost, tableCost = 50 * time.Microsecond, 700 * time.Microsecond
	tableSize              = 64 << 10
)

// A metered matcher takes a fixed time for each byte of the text.
type metered struct {
	algorithms.Matcher
	nsPerByte  time.Duration
	needsTable bool
	table      []byte
}

func (m *metered) Count(text []byte) int {
	if m.needsTable && m.table == nil && len(text) > 1000 {
		m.table = make([]byte, tableSize)
		clock.now += tableCost
	}
	clock.now += m.nsPerByte * time.Duration(len(text))
	return m.Matcher.Count(text)
}

func (m *metered) PassesEach() bool { return true }

func meteredAlgorithm(name string, nsPerByte time.Duration, needsTable bool) algorithms.Algorithm {
	return algorithms.Algorithm{Name: name, Compile: func(patterns [][]byte) (algorithms.Matcher, error) {
		clock.now += compileCost
		matcher, err := algorithms.FromIndex("", bytes.Index).Compile(patterns)
		return &metered{Matcher: matcher, nsPerByte: nsPerByte, needsTable: needsTable}, err
	}}
}

// useMetered, in the environment, makes the workers those of known cost.
const useMetered = "NEEDLEBENCH_TEST_METERED"

func TestMain(m *testing.M) {
	if os.Getenv(useMetered) == "" {
		bench.ServeIfWorker(catalog.All())
	}
	if len(os.Args) == 2 && os.Args[1] == worker.Argument {
		worker.Serve([]algorithms.Algorithm{
			meteredAlgorithm("two", 2, false), meteredAlgorithm("five", 5, true), meteredAlgorithm("slow", 400, false),
			{Name: "each", Compile: func(patterns [][]byte) (algorithms.Matcher, error) {
				return meteredAlgorithm("", 3*time.Duration(len(patterns)), false).Compile(patterns)
			}},
		}, &clock)
	}
	os.Exit(m.Run())
}

func runSuite(t *testing.T, suite string, contestants ...string) *report.Report {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "suite.toml"), []byte(suite), 0o666); err != nil {
		t.Fatal(err)
	}
	plan, err := corpus.Suite(filepath.Join(dir, "suite.toml"), corpus.Selection{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	config := bench.Config{Plan: plan, Count: 3, Timeout: time.Minute}
	for _, name := range contestants {
		config.Contestants = append(config.Contestants, bench.Contestant{Name: name})
	}
	return run(t, config)
}

func run(t *testing.T, config bench.Config) *report.Report {
	t.Helper()
	t.Setenv(useMetered, "yes")
	dir := t.TempDir()
	out, err := os.Create(filepath.Join(dir, "bench.txt"))
	if err != nil {
		t.Fatal(err)
	}
	defer out.Close()
	if err := bench.Run(t.Context(), config, out); err != nil {
		t.Fatal(err)
	}
	r, err := report.Read(dir)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// The cases are timed on windows, on several texts, on lines and on short haystacks.
func TestTheReportedSpeedIsTheTrueOne(t *testing.T) {
	r := runSuite(t, `
		[[case]]
		corpus = "embedded-prose"
		n = "9MiB"
		draws = 6
		budget = "1s"
		[[case]]
		corpus = "random-4"
		n = "16KiB"
		draws = 6
		op = ["compile", "count"]
		[[case]]
		corpus = "short"
		n = 512
		draws = 3
		[[case]]
		corpus = "log-keywords"
		n = "8KiB"
		k = 3
		draws = 3
	`, "two", "five", "slow")

	speeds := map[string]float64{"two": 1. / 2, "five": 1. / 5, "slow": 1. / 400}
	isNear := func(got *float64, want float64) bool { return got != nil && math.Abs(*got/want-1) < 0.002 }
	cells := r.Cells()
	for _, c := range cells {
		var right bool
		switch {
		case c.Op == "compile" && c.Algorithm == "five":
			right = isNear(c.Ns, float64(compileCost+tableCost)) && *c.Retained >= tableSize
		case c.Op == "compile":
			right = isNear(c.Ns, float64(compileCost)) && *c.Retained < tableSize/8
		case c.Corpus == "embedded-prose" && c.Algorithm == "slow":
			right = c.Status == benchfile.Estimated && isNear(c.EstimatedSpeed, speeds["slow"])
		default:
			right = isNear(c.Speed, speeds[c.Algorithm]) && *c.Allocated == 0 && *c.Allocs == 0
		}
		if !right {
			shown, _ := json.Marshal(c)
			t.Errorf("%s", shown)
		}
	}
	if len(cells) != 15 {
		t.Errorf("there are %d cells, want 3 for each of 5 cases", len(cells))
	}
}

func TestCasesOfOneSizeKeepTheirOwnSettings(t *testing.T) {
	var suite string
	for _, settings := range []string{"draws = 2", "draws = 12\nop = 'compile'", "draws = 3"} {
		suite += "[[case]]\ncorpus = 'random-2'\nn = '4KiB'\nm = 8\n" + settings + "\n"
	}
	plan := ""
	for _, c := range runSuite(t, suite, "two").Cells() {
		plan += fmt.Sprintf("%s %s %d; ", c.Op, c.Corpus, c.Draws)
	}
	if want := "count random-2 2; compile random-2 12; count random-2 (2) 3; "; plan != want {
		t.Errorf("got %s, want %s", plan, want)
	}
}

func TestAnUnknownOperationIsRefused(t *testing.T) {
	load := func() (corpus.Workload, error) {
		return corpus.Workload{Text: []byte("a"), Patterns: [][]byte{{'a'}}}, nil
	}
	plan := corpus.Plan{Cases: []corpus.Case{{Name: "c", Ops: []corpus.Op{"tally"}, Load: load}}}
	err := bench.Run(t.Context(), bench.Config{Plan: plan, Contestants: []bench.Contestant{{Name: "naive"}}}, io.Discard)
	if err == nil || !strings.Contains(err.Error(), `unknown operation "tally"`) {
		t.Errorf("got %v", err)
	}
}

func TestAnEstimateFromSomePatternsStandsForAll(t *testing.T) {
	cells := runSuite(t, "[[case]]\ncorpus = 'words'\nn = '1KiB'\nk = 400\ndraws = 1\nbudget = '1ms'", "two", "each").Cells()
	if got := cells[1]; got.Status != benchfile.Estimated || math.Abs(*got.EstimatedSpeed*400*3-1) > 0.002 {
		t.Errorf("got %+v", got)
	}
}

func TestFurtherBatchesBringNewDrawsToTheCellsThatAreNamed(t *testing.T) {
	var drawn sync.Map
	var draws atomic.Int64
	draw := func(number int) (corpus.Workload, error) {
		if _, again := drawn.LoadOrStore(number, true); !again {
			draws.Add(1)
		}
		return corpus.Workload{Text: []byte("p1 p2 p1"), Patterns: [][]byte{fmt.Append(nil, "p", number%3)}}, nil
	}
	load := func() (corpus.Workload, error) {
		return corpus.Workload{Text: []byte("p1 p2 p1"), Patterns: [][]byte{[]byte("p1")}, Redraw: draw}, nil
	}
	named := func(algorithms ...string) (cells []benchfile.Name) {
		for _, algorithm := range algorithms {
			cells = append(cells, benchfile.Name{Op: "count", CaseID: benchfile.CaseID{Corpus: "c", N: 8, M: 2, K: 1}, Algorithm: algorithm})
		}
		return cells
	}
	batches := [][]benchfile.Name{named("two", "five"), named("five"), nil}
	config := bench.Config{
		Plan:        corpus.Plan{Cases: []corpus.Case{{Name: "c", Kind: corpus.Job, Ops: []corpus.Op{operation.Count}, Load: load}}},
		Contestants: []bench.Contestant{{Name: "two"}, {Name: "five"}, {Name: "slow"}},
		Count:       3, Draws: 12, Layouts: 1, SampleTime: 20 * time.Microsecond,
		Again: func() (next []benchfile.Name) {
			next, batches = batches[0], batches[1:]
			return next
		},
	}

	r := run(t, config)
	var got []int
	for _, c := range r.Cells() {
		got = append(got, c.Samples, *c.Answer)
	}
	got = append(got, int(draws.Load()))
	if want := []int{15, 2, 27, 2, 3, 2, 11 + 12 + 12}; !slices.Equal(got, want) {
		t.Errorf("the samples and answers, and the different draws are %v, want %v", got, want)
	}
}
