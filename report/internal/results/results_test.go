package results

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/needlebench/needlebench/bench/benchfile"
)

func near(got, want float64) bool { return got == want || math.Abs(got/want-1) < 1e-5 }

func readOne(t *testing.T, texts ...string) *Set {
	t.Helper()
	var paths []string
	for _, text := range texts {
		paths = append(paths, filepath.Join(t.TempDir(), "bench.txt"))
		if err := os.WriteFile(paths[len(paths)-1], []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	sets, err := Read(paths...)
	if err != nil || len(sets) != 1 {
		t.Fatalf("%d sets, and %v", len(sets), err)
	}
	return sets[0]
}

// Student's t at 97.5% is 4.302653 for 2 degrees of freedom, and 3.182446 for 3.
func TestRatio(t *testing.T) {
	withBlocks := &Set{Runs: []benchfile.Run{{Blocks: 3}}, TwinRatios: []float64{1}}
	oneProcess := &Set{TwinRatios: []float64{0.3, -0.4, 0, 0}} // their mean square is 1/16
	for name, c := range map[string]struct {
		set          *Set
		a, b         Logs
		mean, margin float64
	}{
		"a variance of 1":              {withBlocks, Logs{2, 4, 6}, Logs{1, 2, 3}, 2, 4.302653 / math.Sqrt(3)},
		"what hits both alike cancels": {withBlocks, Logs{1, 5, 9, 2}, Logs{2, 6, 10, 3}, -1, 3.182446 * 0.005},
		"twins stand in for blocks":    {oneProcess, Logs{1, 1, 1}, Logs{0, 0, 0}, 1, 4.302653 / 4},
	} {
		got := c.set.Ratio(c.a, c.b)
		if !near(got.Value, math.Exp(c.mean)) || !near(got.Lo, math.Exp(c.mean-c.margin)) || !near(got.Hi, math.Exp(c.mean+c.margin)) ||
			!near(got.Evidence, math.Abs(c.mean)/c.margin) || got.Differs() != (math.Abs(c.mean) > c.margin) {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestWithOneBlockOnlyAFactorOfTwoDiffers(t *testing.T) {
	for ratio, want := range map[float64]bool{1.9: false, 2.1: true, 0.55: false, 0.45: true} {
		got := new(Set).Ratio(Logs{math.Log(ratio)}, Logs{0})
		if got.Differs() != want || !near(got.Value, ratio) || got.Lo != 0 || !math.IsInf(got.Hi, 1) {
			t.Errorf("%v gives %+v", ratio, got)
		}
	}
}

func TestSpeedsAreGeometricMeansWithinBlocks(t *testing.T) {
	a := &Cell{Bytes: 1600, Ns: []float64{10, 100, 40, 400}, Block: []int{0, 1, 0, 1}}
	b := &Cell{Bytes: 100, Ns: []float64{20, 50, 5}, Block: []int{0, 1, 2}}
	// a runs at 80 and 8. b runs at 5 and 2, and its third block has no partner.
	got := MeanLogSpeeds([]*Cell{a, b}, Blocks(a, b))
	if len(got) != 2 || !near(math.Exp(got[0]), 20) || !near(math.Exp(got[1]), 4) {
		t.Errorf("got %v", got)
	}
	if ratio := new(Set).CellRatio(a, b).Value; !near(ratio, 8) {
		t.Errorf("a is %v times as fast as b", ratio)
	}
}

func TestNoiseHoldsNineInTenOfTheSearches(t *testing.T) {
	set := &Set{TwinRatios: []float64{math.Log(3)}}
	if got := set.Noise(); !near(got, 2) {
		t.Errorf("with only a compile, it is %v", got)
	}
	for i := 1; i <= 10; i++ {
		set.searchTwins = append(set.searchTwins, -math.Log(1+float64(i)/100))
	}
	if got := set.Noise(); !near(got, 0.09) {
		t.Errorf("it is %v, want 9%%", got)
	}
}

const storedRun = `# needlebench {"run":{"format":1,"blocks":2,"layouts":4,"cache_bytes":100}}
# needlebench {"algorithm":{"name":"blind","contains_only":true}}
# needlebench {"case":{"kind":"real","hash":"h","timeout_ns":500,"ignore_case":true}}
# needlebench {"cell":{"name":"Count/corpus=c/n=200/m=1/k=1/alg=a","status":"ok","answer":3,"bytes":200}}
BenchmarkCount/corpus=c/n=200/m=1/k=1/alg=a 1 40 ns/op 8 B/op 1 allocs/op
BenchmarkCount/corpus=c/n=200/m=1/k=1/alg=a 1 100 ns/op 8 B/op 1 allocs/op
BenchmarkCount/corpus=c/n=200/m=1/k=1/alg=a 1 50 ns/op 8 B/op 1 allocs/op
# needlebench {"twin":{"name":"Count/corpus=c/n=200/m=1/k=1/alg=a","ns":[55]}}
# needlebench {"reading":{"name":"Count/corpus=c/n=200/m=1/k=1/alg=","ns":[4,5,9]}}
BenchmarkCount/corpus=c/n=200/m=1/k=1/alg=blind 1 1 ns/op
BenchmarkCount/corpus=c/n=200/m=1/k=1/alg=liar 1 2 ns/op
BenchmarkFind/corpus=c/n=100/m=1/k=1/alg=a 1 10 ns/op 2000 MB/s
# needlebench {"cell":{"name":"Find/corpus=c/n=100/m=1/k=1/alg=liar","status":"wrong"}}
# needlebench {"cell":{"name":"Find/corpus=c/n=100/m=1/k=1/alg=old","status":"timeout","detail":"compiling took over 1s"}}
# needlebench {"cell":{"name":"Find/corpus=c/n=100/m=1/k=1/alg=new","status":"timeout","detail":"compiling","timed_out_in":"search"}}
# needlebench {"end":true}
`

func TestWhatAFileSays(t *testing.T) {
	set := readOne(t, storedRun)
	count, find := set.Cells[0], set.Lookup("Find/corpus=c/n=100/m=1/k=1/alg=a")
	for what, c := range map[string]struct{ got, want float64 }{
		"the speed":                {count.Speed(), 4},
		"the speed of reading":     {set.ReadingSpeed(count), 40},
		"the noise":                {set.Noise(), 0.1},
		"the bytes, from MB/s":     {find.Bytes, 20},
		"a search's timeout":       {set.Rival(find, "new").TimeIsOver(), 500},
		"a compile's, of a search": {set.Rival(find, "old").TimeIsOver(), 0},
		"the layouts":              {float64(set.Layouts()), 4},
	} {
		if !near(c.got, c.want) {
			t.Errorf("%s is %v, want %v", what, c.got, c.want)
		}
	}
	for what, holds := range map[string]bool{
		"samples take turns in the blocks":             slices.Equal(count.Block, []int{0, 1, 0}),
		"a released file's mode is read":               count.Mode.IgnoreCase,
		"only a text past the cache is from memory":    count.FromMemory && !find.FromMemory,
		"only a search that ends soon is early":        find.EarlyMatch() && !count.EarlyMatch(),
		"the fastest is one that may be ranked":        set.Fastest(set.Cells[:3]) == count,
		"a released file's timeout in compile is read": set.Rival(find, "old").TimedOutCompiling(),
	} {
		if !holds {
			t.Errorf("not so: %s", what)
		}
	}
}

func TestTwoRunsOfOneCaseArePooled(t *testing.T) {
	again := strings.NewReplacer(" 40 ns", " 70 ns", " 50 ns", " 80 ns").Replace(storedRun)
	if got := readOne(t, storedRun, again, storedRun).Cells[0]; len(got.Ns) != 6 || got.Time.Center != 75 {
		t.Errorf("the samples are %v", got.Ns)
	}
}

func TestTheSpeedOfReadingTellsMemoryFromCache(t *testing.T) {
	read := func(n int, speed float64) string {
		name := fmt.Sprintf("Count/corpus=c/n=%d/m=1/k=1/alg=", n)
		return fmt.Sprintf("Benchmark%sa 1 1 ns/op\n"+`# needlebench {"reading":{"name":%[1]q,"ns":[%f]}}`+"\n", name, float64(n)/speed)
	}
	cases := read(1<<20, 160) + read(4<<20, 20) + read(16<<20, 70) + read(64<<20, 40) + read(100<<20, 28)
	for measured, want := range map[float64][]bool{
		50: {false, false, false, false, true},
		0:  {false, false, false, true, true}, // half of 160
	} {
		var got []bool
		for _, c := range readOne(t, fmt.Sprintf(`# needlebench {"run":{"format":1,"cached_reading":%v}}`+"\n", measured)+cases).Cells {
			got = append(got, c.FromMemory)
		}
		if !slices.Equal(got, want) {
			t.Errorf("with the cache read at %v GB/s: got %v, want %v", measured, got, want)
		}
	}
}

func TestTheIntervalOfAWorstCaseHoldsTheTruth(t *testing.T) {
	const trials, blocks, noise = 1000, 6, 0.1
	random := rand.New(rand.NewPCG(1, 2))
	// Each of the cases is the step faster than the one before. A block may hit all of them alike.
	contestant := func(cases int, step, shared float64) (cells []*Cell) {
		var hits [blocks]float64
		for block := range hits {
			hits[block] = shared * random.NormFloat64()
		}
		for i := range cases {
			c := &Cell{Bytes: 1}
			for block, hit := range hits {
				c.Ns, c.Block = append(c.Ns, math.Exp(hit+noise*random.NormFloat64()-step*float64(i))), append(c.Block, block)
			}
			cells = append(cells, c)
		}
		return cells
	}
	set := &Set{Runs: []benchfile.Run{{Blocks: blocks}}}
	for _, c := range []struct {
		aCases, bCases int
		step, shared   float64
		widest         float64
	}{
		{39, 1, 0, 0, 1.6}, {1, 39, 0, 0, 1.6}, {39, 39, 0, 0, 1.7}, {39, 1, 0.01, 0, 1.6}, {3, 1, 0, 0, 1.5},
		{39, 1, 0, 0.1, 1.8}, {39, 39, 1, 0, 1.35},
	} {
		held, width := 0, 0.0
		for range trials {
			ratio := set.WorstRatio(contestant(c.aCases, c.step, c.shared), contestant(c.bCases, c.step, c.shared))
			if ratio.Lo < 1 && 1 < ratio.Hi && !ratio.Differs() {
				held++
			}
			width += math.Log(ratio.Hi/ratio.Lo) / trials
		}
		t.Logf("%+v: %d of %d held, and the ends differ by %.2f times", c, held, trials, math.Exp(width))
		if held < trials*93/100 || math.Exp(width) > c.widest {
			t.Fail()
		}
	}
}
