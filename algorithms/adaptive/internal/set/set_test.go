package set

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/corpus"
)

func eachKernel(t *testing.T, test func(t *testing.T)) {
	defer func(active kernel.Kind) { kernel.Active = active }(kernel.Active)
	for _, kernel.Active = range kernel.Available() {
		t.Run(kernel.Active.String(), test)
	}
}

func mustCompile(t testing.TB, patterns [][]byte) *Set {
	t.Helper()
	s, err := New(patterns, false)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func generate(t testing.TB, name string, p corpus.Params) corpus.Workload {
	t.Helper()
	family, err := corpus.Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	w, err := family.Generate(p)
	if err != nil {
		t.Fatal(err)
	}
	return w
}

const workN = 64 << 10

// checkWork allows a filter's credit and a walk for each byte. Comparing every
// pattern, or all of a long one, at each offset would take thousands.
func checkWork(t *testing.T, name string, w corpus.Workload) {
	t.Helper()
	s := mustCompile(t, w.Patterns)
	for _, g := range []goal{countAll, countDisjoint, findFirst, listPatterns} {
		limit := (compactCost+4*flatCost)*len(w.Text) + int(max(0, s.spare.Load())) + loan
		search := search{Set: s, text: w.Text, goal: g}
		if search.run(nil); search.work > limit || search.work == 0 {
			t.Errorf("%s k=%d goal %d: work %d for %d bytes", name, len(w.Patterns), g, search.work, len(w.Text))
		}
	}
}

func TestWorkIsLinear(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		for _, family := range corpus.Families() {
			if family.Kind == corpus.Adversarial {
				checkWork(t, family.Name, generate(t, family.Name, corpus.Params{N: workN, M: 1000, K: 3, Seed: 1}))
				checkWork(t, family.Name, generate(t, family.Name, corpus.Params{N: workN, M: 16, K: 800, Seed: 1}))
			}
		}
		run := bytes.Repeat([]byte("a"), workN)
		checkWork(t, "a long near miss before each short match", corpus.Workload{Text: run, Patterns: [][]byte{append(run[:4000:4000], 'b'), run[:1]}})
	})
}

// hugeSet would need a flat table of gigabytes. Its text is all matches and near misses.
func hugeSet(t testing.TB) corpus.Workload {
	w := generate(t, "signatures", corpus.Params{N: 1, K: 100_000, Seed: 1})
	run := bytes.Repeat([]byte{0}, 40)
	for i := range 3000 { // these cannot be told apart by any window
		pattern := slices.Concat(run, run, run, run, run, run, run, []byte{byte(i), byte(i >> 8), 1})
		w.Patterns = append(w.Patterns, pattern)
	}
	w.Text = slices.Concat(make([]byte, workN), bytes.Join(w.Patterns[99_000:100_100], nil))
	return w
}

func TestAHugeSetIsRightLinearAndSmall(t *testing.T) {
	w := hugeSet(t)
	checkWork(t, "huge", w)
	heap := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	before := heap()
	s := mustCompile(t, w.Patterns)
	if s.Contains([]byte("a harmless line")); s.automaton.Load() != nil {
		t.Error("the automaton was built with no need")
	}
	s.buildAutomaton()
	if kept := (heap() - before) / len(s.bytes); kept > 24 {
		t.Errorf("it keeps %d bytes for each pattern byte", kept)
	}
	checkMatches(t, s, w)
}

// checkMatches holds every operation to a search by hash table, one length at a time.
func checkMatches(t *testing.T, s *Set, w corpus.Workload) {
	t.Helper()
	ids, lengths := map[string][]int{}, map[int]bool{}
	for id, pattern := range w.Patterns {
		ids[string(pattern)], lengths[len(pattern)] = append(ids[string(pattern)], id), true
	}
	var want []algorithms.Match
	for length := range lengths {
		for start := 0; start+length <= len(w.Text); start++ {
			for _, id := range ids[string(w.Text[start:start+length])] {
				want = append(want, algorithms.Match{Pattern: id, Start: start, End: start + length})
			}
		}
	}
	leftmost := func(a, b algorithms.Match) int { return (a.Start-b.Start)*len(w.Patterns) + a.Pattern - b.Pattern }
	slices.SortFunc(want, leftmost)
	disjoint, resume, which := 0, 0, map[int]bool{}
	for _, match := range want {
		which[match.Pattern] = true
		if match.Start >= resume {
			disjoint, resume = disjoint+1, match.End
		}
	}
	first, found := s.Find(w.Text)
	if !slices.Equal(slices.SortedFunc(s.All(w.Text), leftmost), want) || found != (len(want) > 0) || found && first != want[0] {
		t.Errorf("All or Find differs from the %d matches", len(want))
	}
	got := fmt.Sprint(s.Contains(w.Text), s.Count(w.Text), s.CountDisjoint(w.Text), len(s.Which(w.Text)))
	if want := fmt.Sprint(len(want) > 0, len(want), disjoint, len(which)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// The jobs reach every design of filter, on a long text and on its pieces.
func TestJobs(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 1))
		for _, family := range corpus.Families() {
			if family.Kind != corpus.Job && family.Name != "embedded-prose-words" {
				continue
			}
			for _, k := range []int{3, 70, 2500} {
				w := generate(t, family.Name, corpus.Params{N: 20_000, M: 40, K: k, Seed: 1})
				s := mustCompile(t, w.Patterns)
				checkMatches(t, s, w)
				for match := range s.All(w.Text[:2000]) {
					line := w.Text[max(0, match.Start-random.IntN(90)) : match.End+random.IntN(3)]
					cut := line[:len(line)-3]
					if _, inCut := s.Find(cut); !s.Contains(line) || s.Contains(cut) != inCut {
						t.Errorf("%s k=%d: Contains is wrong on %q, or on all but its last 3 bytes", family.Name, k, line)
					}
				}
			}
		}
	})
}

// BenchmarkLarge shows how compiling, memory and searching follow the size of a set.
func BenchmarkLarge(b *testing.B) {
	for _, k := range []int{20_000, 200_000, 1_000_000} {
		w := generate(b, "signatures", corpus.Params{N: 4 << 20, K: k, Seed: 1})
		b.Run(fmt.Sprint("op=compile/k=", k), func(b *testing.B) {
			for b.Loop() {
				mustCompile(b, w.Patterns)
			}
		})
		b.Run(fmt.Sprint("op=count/k=", k), func(b *testing.B) {
			s := mustCompile(b, w.Patterns)
			b.SetBytes(int64(len(w.Text)))
			for b.Loop() {
				s.Count(w.Text)
			}
		})
	}
}

func TestVisitingMatchesAllocatesNoRoomForThem(t *testing.T) {
	w := generate(t, "dictionary", corpus.Params{N: 20_000, K: 1000, Seed: 1})
	s, visited := mustCompile(t, w.Patterns), 0
	allocations := testing.AllocsPerRun(20, func() {
		for range s.All(w.Text) {
			visited++
		}
	})
	if allocations > 3 || visited < 21*1000 { // the iterator may take a few
		t.Errorf("%v allocations in each search, for %d matches in all", allocations, visited)
	}
}
