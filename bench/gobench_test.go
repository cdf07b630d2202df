package bench_test

import (
	"flag"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/catalog"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/oracle"
	"github.com/needlebench/needlebench/bench/internal/quiet"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
)

var (
	profileFlag = flag.String("profile", "default", "the profile whose cases the benchmarks run")
	suiteFlag   = flag.String("suite", "", "a suite file, in place of the profile")
)

var quietLevel = sync.OnceValue(func() quiet.Level { return quiet.Survey(100 * time.Millisecond) })

func BenchmarkContains(b *testing.B)      { benchmarkOp(b, operation.Contains) }
func BenchmarkFind(b *testing.B)          { benchmarkOp(b, operation.Find) }
func BenchmarkCount(b *testing.B)         { benchmarkOp(b, operation.Count) }
func BenchmarkCountDisjoint(b *testing.B) { benchmarkOp(b, operation.CountDisjoint) }
func BenchmarkWhich(b *testing.B)         { benchmarkOp(b, operation.Which) }
func BenchmarkCompile(b *testing.B)       { benchmarkOp(b, operation.Compile) }

// benchmarkOp runs the cases of `needlebench run --op OP` under the same names,
// in this process and with no limits, so that -cpuprofile works. It times only
// the first draw of each.
func benchmarkOp(b *testing.B, op corpus.Op) {
	selection := corpus.Selection{Ops: []corpus.Op{op}, Seed: 1}
	plan, err := corpus.Profile(*profileFlag, selection)
	if *suiteFlag != "" {
		plan, err = corpus.Suite(*suiteFlag, selection)
	}
	if err != nil {
		b.Fatal(err)
	}
	for _, c := range plan.Cases {
		w, err := c.Load()
		if err != nil {
			b.Fatal(err)
		}
		name := benchfile.Name{Op: op, CaseID: benchfile.CaseID{Corpus: c.Name}}
		name.N, name.M, name.K = w.Size()
		for _, algorithm := range catalog.All() {
			name.Algorithm = algorithm.Name
			_, subName, _ := strings.Cut(name.String(), "/")
			b.Run(subName, func(b *testing.B) { benchmarkCell(b, algorithm, op, w) })
		}
	}
}

func benchmarkCell(b *testing.B, algorithm algorithms.Algorithm, op corpus.Op, w corpus.Workload) {
	algorithm = algorithm.In(w.Mode)
	matcher, err := algorithm.Compile(w.Patterns)
	if err != nil {
		b.Skip(err)
	}
	loop := timed.Compile(timed.Builder(algorithm, w.Patterns, []corpus.Op{operation.CountDisjoint}))
	if op != operation.Compile {
		want := oracle.Solve(w)[op]
		if got := timed.Ask(matcher, op, w); got.Answer != want.Answer {
			b.Fatalf("answered %d, want %d", got.Value, want.Value)
		}
		b.SetBytes(int64(want.Bytes))
		loop = timed.Search(matcher, op, w, want.Units, new(timed.Cursor))
	}
	b.ReportAllocs()
	quietLevel().Await(quiet.ThisCore{}, time.Second) // start on a quiet core, as a worker does
	b.ResetTimer()
	if !loop(b.N) {
		b.Fatal("a timed call gave a wrong answer")
	}
}
