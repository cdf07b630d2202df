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

func heap() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

func TestAHugeSetIsRightLinearAndSmall(t *testing.T) {
	w := hugeSet(t)
	checkWork(t, "huge", w)
	before := heap()
	s := mustCompile(t, w.Patterns)
	if s.Contains([]byte("a harmless line")); s.automaton.Load() != nil {
		t.Error("the automaton was built with no need")
	}
	s.automaton.get(s.buildAutomaton)
	if kept := (heap() - before) / len(s.bytes); kept > 24 {
		t.Errorf("it keeps %d bytes for each pattern byte", kept)
	}
	checkMatches(t, s, w)
}

// checkMatches holds every operation to a search by hash table, one length at a time.
func checkMatches(t *testing.T, s *Set, w corpus.Workload) {
	t.Helper()
	checkTexts(t, s, w.Patterns, w.Text)
}

func checkTexts(t *testing.T, s *Set, patterns [][]byte, texts ...[]byte) {
	t.Helper()
	ids, lengths := map[string][]int{}, map[int]bool{}
	for id, pattern := range patterns {
		ids[string(pattern)], lengths[len(pattern)] = append(ids[string(pattern)], id), true
	}
	for _, text := range texts {
		checkText(t, s, corpus.Workload{Text: text, Patterns: patterns}, ids, lengths)
	}
}

func checkText(t *testing.T, s *Set, w corpus.Workload, ids map[string][]int, lengths map[int]bool) {
	t.Helper()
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
	var disjoint []algorithms.Match
	resume, which := 0, map[int]bool{}
	for _, match := range want {
		which[match.Pattern] = true
		if match.Start >= resume {
			disjoint, resume = append(disjoint, match), match.End
		}
	}
	if !slices.Equal(slices.Collect(s.FindAll(w.Text)), disjoint) {
		t.Errorf("FindAll differs from the %d matches", len(disjoint))
	}
	first, found := s.Find(w.Text)
	if !slices.Equal(slices.SortedFunc(s.All(w.Text), leftmost), want) || found != (len(want) > 0) || found && first != want[0] {
		t.Errorf("All or Find differs from the %d matches", len(want))
	}
	got := fmt.Sprint(s.Contains(w.Text), s.Count(w.Text), s.CountDisjoint(w.Text), len(s.Which(w.Text)))
	if want := fmt.Sprint(len(want) > 0, len(want), len(disjoint), len(which)); got != want {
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

// A dictionary may build every walker. docs/adaptive.md states this limit.
func TestADictionaryIsRightAndWithinItsMemory(t *testing.T) {
	for _, family := range []string{"dictionary", "unspaced-dictionary"} {
		for _, k := range []int{300, 60_000} {
			w := generate(t, family, corpus.Params{N: 30_000, K: k, Seed: 1})
			w.Patterns = append(w.Patterns, w.Patterns[:k/10]...)
			before := heap()
			s := mustCompile(t, w.Patterns)
			s.spare.Store(0)
			checkMatches(t, s, w)
			if s.automaton.Load() == nil && s.trie.Load() == nil {
				t.Errorf("%s k=%d: nothing walked", family, k)
			}

			s.prefersTrie = !s.prefersTrie
			checkMatches(t, s, w)
			s.automaton.get(s.buildAutomaton)
			s.opener.get(s.buildOpener)
			if kept := heap() - before; s.trie.Load() == nil || kept > 2*dictionaryTable+64*len(s.bytes) {
				t.Errorf("%s k=%d: it keeps %d bytes for %d of patterns", family, k, kept, len(s.bytes))
			}
		}
	}
}

func TestLinesAreWalkedOnlyWhileThatPays(t *testing.T) {
	// These words are long enough for every kernel to filter them cheaply, and each holds a shorter one.
	var w corpus.Workload
	for random := rand.New(rand.NewPCG(1, 1)); len(w.Patterns) < 1000; {
		word := letters(random, 9+random.IntN(3))
		w.Patterns, w.Text = append(w.Patterns, word, word[:8], word[1:]), append(w.Text, word...)
	}
	w.Text = bytes.Repeat(w.Text, 20)
	cut := func(text []byte) (lines [][]byte) {
		for random := rand.New(rand.NewPCG(1, 1)); len(lines) < 1500; {
			lines = append(lines, text[random.IntN(len(text)-2*opening):][:random.IntN(2*opening>>random.IntN(6))])
		}
		return lines
	}
	s := mustCompile(t, w.Patterns)
	checkTexts(t, s, w.Patterns, cut(w.Text)...)
	if s.opener.Load() == nil || s.earlyMatches.saved.Load() <= 0 || s.denseLines.saved.Load() <= 0 {
		t.Errorf("where every line matches early, walking saves %d and %d", s.earlyMatches.saved.Load(), s.denseLines.saved.Load())
	}

	// A match may lie across the end of what is walked.
	quiet := bytes.Repeat([]byte("#"), len(w.Text))
	longest := slices.MaxFunc(w.Patterns, func(a, b []byte) int { return len(a) - len(b) })
	for at := opening - len(longest) - 1; at <= opening; at++ {
		checkTexts(t, s, w.Patterns, slices.Concat(quiet[:at], longest), slices.Concat(quiet[:at], longest, quiet[:9]))
	}

	for at := range 50_000 {
		s.Contains(quiet[at:][:400])
		s.Count(quiet[at:][:400])
	}
	if s.earlyMatches.saved.Load() > 0 || s.denseLines.saved.Load() > 0 {
		t.Errorf("where none matches, walking saves %d and %d", s.earlyMatches.saved.Load(), s.denseLines.saved.Load())
	}
}

func letters(random *rand.Rand, length int) (made []byte) {
	for range length {
		made = append(made, byte('a'+random.IntN(26)))
	}
	return made
}

func TestMixedLengthsShareOneTableOfShifts(t *testing.T) {
	if !kernel.HasShifts() {
		t.Skip("this processor has no such kernel")
	}
	defer func(active kernel.Kind) { kernel.Active = active }(kernel.Active)
	kernel.Active = kernel.AVX2

	random := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct{ shortest, count, stride int }{{3, 600, 1}, {6, 120, 2}} {
		var patterns [][]byte
		for i := range c.count {
			patterns = append(patterns, letters(random, c.shortest+i%9))
		}
		s := mustCompile(t, patterns)
		if f := s.filters[0]; len(s.filters) > 1 || f.shifts == nil || f.shifts.Stride != c.stride {
			t.Fatalf("%+v: it has %d filters, and not one table", c, len(s.filters))
		}

		var text []byte
		for _, pattern := range patterns {
			text = slices.Concat(text, pattern[1:], letters(random, random.IntN(200)), pattern)
		}
		checkTexts(t, s, patterns, text, text[1:], text[len(text)-70:], patterns[0])
		folding, _ := New(patterns, true)
		if got, want := folding.Count(bytes.ToUpper(text)), s.Count(text); got != want || s.automaton.Load() != nil {
			t.Errorf("%+v: counted %d in capitals, want %d and no automaton", c, got, want)
		}
	}
}

func TestTheOpenerKeepsOnlyPatternsThatCanWin(t *testing.T) {
	s := mustCompile(t, bytes.Fields([]byte("abc ab abcd b ab a ba ac")))
	if kept := s.buildOpener().patterns; !slices.Equal(kept, []uint32{0, 1, 3, 5}) {
		t.Errorf("it keeps %v", kept)
	}
}

func TestPatternsThatShareASignAreFoundByIt(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 1))
		word := func(length int) []byte { return letters(random, length) }
		for lead := range 6 {
			var patterns [][]byte
			for range 3000 {
				patterns = append(patterns, slices.Concat(word(lead+random.IntN(3)), []byte("@"), word(max(1, 4-lead)+random.IntN(9))))
			}
			s := mustCompile(t, patterns)
			if s.filters[0].anchor == nil {
				t.Fatalf("with %d bytes before the sign, it is not used", lead)
			}

			var text []byte
			for len(text) < 20_000 {
				pattern := patterns[random.IntN(len(patterns))]
				text = slices.Concat(text, pattern[random.IntN(2):], word(random.IntN(300)), []byte("@"), pattern)
			}
			checkTexts(t, s, patterns, text, text[len(text)-70:], patterns[0], []byte("@"))
			if s.automaton.Load() != nil {
				t.Errorf("with %d bytes before the sign, the filter failed", lead)
			}
		}
	})
}
