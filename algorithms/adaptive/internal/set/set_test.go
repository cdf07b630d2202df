package set

import (
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/dictionary"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/internal/word"
	"github.com/needlebench/needlebench/corpus/corpustest"
)

func eachKernel(t *testing.T, test func(t *testing.T)) {
	defer func(active kernel.Kind) { kernel.Active = active }(kernel.Active)
	for _, kernel.Active = range kernel.Available() {
		t.Run(kernel.Active.String(), test)
	}
}

const workN = 64 << 10

// checkWork allows a filter's credit and a walk for each byte. Comparing every
// pattern, or all of a long one, at each offset would take thousands.
func checkWork(t *testing.T, name string, w corpustest.Input) {
	t.Helper()
	for _, o := range []Options{{}, {Words: true}} {
		s, limit := New(w.Patterns, o), (compactCost+4*flatCost)*len(w.Text)+startCredit
		if s.income == unlimited {
			limit = (proposalCost + mostForByte) * len(w.Text)
		}
		for _, g := range []Goal{CountAll, CountDisjoint, FindFirst, ListPatterns, VisitLongest} {
			search := search{Set: s, text: w.Text, to: len(w.Text), goal: g, found: new(Found)}
			var yield func(algorithms.Match) bool
			if g.Visits() {
				yield = func(algorithms.Match) bool { return true }
			}
			if search.run(yield); search.work > limit || search.work+search.matches == 0 {
				t.Errorf("%s k=%d goal %d: work %d for %d bytes", name, len(w.Patterns), g, search.work, len(w.Text))
			}
		}
	}
}

func TestWorkIsLinear(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		for _, name := range corpustest.Names("adversarial") {
			checkWork(t, name, corpustest.Generate(t, name, workN, 1000, 3))
			checkWork(t, name, corpustest.Generate(t, name, workN, 16, 800))
		}
		run := bytes.Repeat([]byte("a"), workN)
		checkWork(t, "a long near miss before each short match", corpustest.Input{Text: run, Patterns: [][]byte{append(run[:4000:4000], 'b'), run[:1]}})
	})
}

// hugeSet would need a flat table of gigabytes. Its text is all matches and near misses.
func hugeSet(t testing.TB) corpustest.Input {
	w := corpustest.Generate(t, "signatures", 1, 1, 100_000)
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

// docs/adaptive.md states the limit.
func TestLargeSetsAreRightAndWithinTheirMemory(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	binary := func(count, length int) (w corpustest.Input) {
		for range count {
			pattern := make([]byte, length)
			for i := range pattern {
				pattern[i] = byte(random.IntN(256))
			}
			w.Patterns = append(w.Patterns, pattern)
		}
		w.Text = bytes.Join(w.Patterns[:300], nil)
		return w
	}
	family := func(name string, k int) corpustest.Input {
		w := corpustest.Generate(t, name, 30_000, 32, k)
		w.Patterns = append(w.Patterns, w.Patterns[:k/10]...)
		return w
	}
	for _, c := range []struct {
		corpustest.Input
		hasAutomaton, hasTrie bool
	}{
		{hugeSet(t), true, false},
		{binary(60_000, 12), false, false},
		{binary(60_000, 3), true, false},
		{family("signatures", 50_000), false, false},
		{family("dictionary", 300), true, true},
		{family("dictionary", 10_000), true, true},
		{family("dictionary", 60_000), true, true},
		{family("unspaced-dictionary", 60_000), false, true},
	} {
		before, patternBytes := heap(), len(bytes.Join(c.Patterns, nil))
		o := Options{Words: c.hasAutomaton, Longest: true} // these take most
		s := New(c.Patterns, o)
		bound := 40*patternBytes + 100*len(c.Patterns) + 10<<20
		if c.hasTrie {
			bound += 64 << 20
		}
		if kept := heap() - before; kept > bound {
			t.Errorf("it keeps %d bytes for %d patterns of %d in all", kept, len(c.Patterns), patternBytes)
		}
		if (s.automaton != nil) != c.hasAutomaton || (s.trie != nil) != c.hasTrie {
			t.Errorf("%d patterns of %d bytes: the automaton is built: %v, and the trie: %v",
				len(c.Patterns), patternBytes, s.automaton != nil, s.trie != nil)
		}
		if err := expect(c.Patterns, o, c.Text).check(s); err != nil {
			t.Errorf("%d patterns of %d bytes: %v", len(c.Patterns), patternBytes, err)
		}
	}
	checkWork(t, "huge", hugeSet(t))
}

func TestBoundedFiltersListMoreMatchesThanAChunkHolds(t *testing.T) {
	w := corpustest.Generate(t, "hex-digests", 1, 32, 5000)
	for length := 8; length < 16; length++ {
		w.Patterns = append(w.Patterns, bytes.Repeat([]byte("xy"), length))
	}
	s := New(w.Patterns, Options{})
	if s.income != unlimited {
		t.Fatal("it has a walker")
	}
	checkTexts(t, s, w.Patterns, bytes.Repeat([]byte("xy"), 2*maxChunk))
}

// An expectation is every match in a text, with the caller's numbers, in the order in which they win.
type expectation struct {
	text []byte
	all  []algorithms.Match
}

// expect searches by hash table, one length at a time.
func expect(patterns [][]byte, o Options, text []byte) expectation {
	ids, lengths := map[string][]int{}, map[int]bool{}
	for id, pattern := range patterns {
		ids[string(pattern)], lengths[len(pattern)] = append(ids[string(pattern)], id), true
	}
	e := expectation{text: text}
	if o.Fold {
		text = bytes.ToLower(text)
	}
	for length := range lengths {
		for start := 0; start+length <= len(text); start++ {
			for _, id := range ids[string(text[start:start+length])] {
				if !o.Words || word.IsWhole(text, start, start+length) {
					e.all = append(e.all, algorithms.Match{Pattern: id, Start: start, End: start + length})
				}
			}
		}
	}
	slices.SortFunc(e.all, func(a, b algorithms.Match) int {
		if o.Longest {
			return cmp.Or(a.Start-b.Start, b.End-a.End, a.Pattern-b.Pattern)
		}
		return cmp.Or(a.Start-b.Start, a.Pattern-b.Pattern)
	})
	return e
}

func (e expectation) check(s *Set) error {
	var distinct, disjoint []algorithms.Match
	resume, which := 0, map[int]bool{}
	for i, match := range e.all {
		if slices.ContainsFunc(e.all[max(0, i-maxCopies):i], func(m algorithms.Match) bool { return m.Start == match.Start && m.End == match.End }) {
			continue
		}
		distinct, which[match.Pattern] = append(distinct, match), true
		if match.Start >= resume {
			disjoint, resume = append(disjoint, match), match.End
		}
	}

	ask := func(goal Goal) (q Query, visited []algorithms.Match) {
		q = Query{Text: e.text, To: len(e.text), Goal: goal, Found: new(Found)}
		if !goal.Visits() {
			s.Search(&q, nil)
			return q, nil
		}
		s.Search(&q, func(match algorithms.Match) bool {
			if s.Numbers != nil {
				match.Pattern = int(s.Numbers[match.Pattern])
			}
			visited = append(visited, match)
			return true
		})
		return q, visited
	}
	if _, got := ask(VisitDisjoint); !slices.Equal(got, disjoint) {
		return fmt.Errorf("it visits %d disjoint matches, or other ones than the %d", len(got), len(disjoint))
	}
	first, found := s.Find(e.text)
	if found != (disjoint != nil) || found && first != disjoint[0] || s.Contains(e.text) != found {
		return fmt.Errorf("the first match is %v, %v", first, found)
	}
	byPlace := func(a, b algorithms.Match) int { return cmp.Or(a.Start-b.Start, a.End-b.End) }
	_, all := ask(VisitAll)
	slices.SortFunc(all, byPlace)
	if slices.SortFunc(distinct, byPlace); !slices.Equal(all, distinct) {
		return fmt.Errorf("it visits %d matches, or other ones than the %d", len(all), len(distinct))
	}
	var longest []algorithms.Match
	for i, match := range distinct {
		if i+1 == len(distinct) || distinct[i+1].Start > match.Start {
			longest = append(longest, match)
		}
	}
	if _, got := ask(VisitLongest); !slices.Equal(got, longest) {
		return fmt.Errorf("it visits %d longest matches, or other ones than the %d", len(got), len(longest))
	}
	counted, _ := ask(CountAll)
	apart, _ := ask(CountDisjoint)
	listed, _ := ask(ListPatterns)
	got := [...]int{counted.Count, apart.Count, len(listed.Found.Patterns)}
	if want := [...]int{len(e.all), len(disjoint), len(which)}; got != want {
		return fmt.Errorf("the two counts and the number of patterns are %v, want %v", got, want)
	}
	return nil
}

// maxCopies is how far back a match's copy may lie among those with its start.
const maxCopies = 64

func checkTexts(t *testing.T, s *Set, patterns [][]byte, texts ...[]byte) {
	t.Helper()
	for _, text := range texts {
		if err := expect(patterns, Options{Fold: s.fold}, text).check(s); err != nil {
			t.Errorf("%d patterns in %.40q: %v", len(patterns), text, err)
		}
	}
}

// The jobs reach every design of filter, on a long text and on its pieces.
func TestJobs(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 1))
		for _, name := range append(corpustest.Names("job"), "embedded-prose-words") {
			for _, k := range []int{3, 70, 2500} {
				w := corpustest.Generate(t, name, 20_000, 40, k)
				s := New(w.Patterns, Options{})
				checkTexts(t, s, w.Patterns, w.Text)
				for _, match := range expect(w.Patterns, Options{}, w.Text[:2000]).all {
					line := w.Text[max(0, match.Start-random.IntN(90)) : match.End+random.IntN(3)]
					cut := line[:len(line)-3]
					if _, inCut := s.Find(cut); !s.Contains(line) || s.Contains(cut) != inCut {
						t.Errorf("%s k=%d: Contains is wrong on %q, or on all but its last 3 bytes", name, k, line)
					}
				}
			}
		}
	})
}

// BenchmarkLarge shows how compiling, memory and searching follow the size of a set.
func BenchmarkLarge(b *testing.B) {
	for _, k := range []int{20_000, 200_000, 1_000_000} {
		w := corpustest.Generate(b, "signatures", 4<<20, 1, k)
		b.Run(fmt.Sprint("op=compile/k=", k), func(b *testing.B) {
			for b.Loop() {
				New(w.Patterns, Options{})
			}
		})
		b.Run(fmt.Sprint("op=count/k=", k), func(b *testing.B) {
			s := New(w.Patterns, Options{})
			b.SetBytes(int64(len(w.Text)))
			for b.Loop() {
				s.Search(&Query{Text: w.Text, To: len(w.Text), Goal: CountAll}, nil)
			}
		})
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
	for _, c := range []struct{ shortest, count int }{{3, 600}, {6, 120}} {
		var patterns [][]byte
		for i := range c.count {
			patterns = append(patterns, letters(random, c.shortest+i%9))
		}
		s := New(patterns, Options{})
		if len(s.filters) != 1 || s.filters[0].shifts == nil {
			t.Fatalf("%+v: it has %d filters, and not one table", c, len(s.filters))
		}

		var text []byte
		for _, pattern := range patterns {
			text = slices.Concat(text, pattern[1:], letters(random, random.IntN(200)), pattern)
		}
		checkTexts(t, s, patterns, text, text[1:], text[len(text)-70:], patterns[0])
		checkTexts(t, New(patterns, Options{Fold: true}), patterns, bytes.ToUpper(text))
	}
}

func TestOnlyPatternsThatCanWinAreHeldBackFor(t *testing.T) {
	s := New(bytes.Fields([]byte("abc ab abcd b a ba ac")), Options{})
	if want := []uint32{4, 1, 0, 3}; !slices.Equal(s.contenders, want) {
		t.Errorf("it keeps %v, want %v", s.contenders, want)
	}
}

// Some text has to be read in any case, but no more of it where more follows.
func TestTheWorkForAFirstMatchFollowsWhereItEnds(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		for _, name := range []string{"log-keywords", "dictionary", "unspaced-dictionary", "signatures"} {
			for _, k := range []int{8, 3000} {
				w := corpustest.Generate(t, name, 1, 16, k)
				s := New(w.Patterns, Options{})
				for _, start := range []int{0, 500, 20_000} {
					text := slices.Concat(bytes.Repeat([]byte{1}, start), w.Patterns[0], make([]byte, 1<<20))
					search := search{Set: s, text: text, to: len(text), goal: FindFirst}
					if search.run(nil); search.first.Start != start || search.work > chunkGrowth*trieCost*(start+dictionary.BlockSize) {
						t.Errorf("%s k=%d: work %d for a match at %d, which it finds at %d", name, k, search.work, start, search.first.Start)
					}
				}
			}
		}
	})
}

func TestAListOfThePatternsEndsOnceItHasThemAll(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		for _, name := range []string{"log-keywords", "dictionary"} {
			w := corpustest.Generate(t, name, 1, 16, 300)
			all := bytes.Join(w.Patterns, []byte(" "))
			text := bytes.Repeat(all, 500)
			search := search{Set: New(w.Patterns, Options{}), text: text, to: len(text), goal: ListPatterns, found: new(Found)}
			if search.run(nil); len(search.found.Patterns) != search.count() || search.work > 10*trieCost*(len(all)+shortestWalk) {
				t.Errorf("%s: work %d for %d patterns, which all lie in the first %d bytes", name, search.work, len(search.found.Patterns), len(all))
			}
		}
	})
}

func TestPatternsThatMatchAlmostAnywhereAreWalkedInAnyScript(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		for name, want := range map[string]bool{"dictionary": true, "unspaced-dictionary": true, "urls": false, "hex-digests": false} {
			for _, k := range []int{100, 10_000} {
				if got := New(corpustest.Generate(t, name, 1, 32, k).Patterns, Options{}).Leftmost.matchesOften; got != want {
					t.Errorf("%s k=%d is taken to match often: %v", name, k, got)
				}
			}
		}
	})
}

// A hit of the kernel names only the patterns whose heads match, so each of those would be compared in full.
func TestLongPatternsThatStartAlikeAreNotForTheKernelOfFew(t *testing.T) {
	head := strings.Repeat("abcdefgh", kernel.HeadSize/8)
	for list, want := range map[string]bool{head + "x " + head + "y": false, head + " " + head + "y": kernel.HasFew()} {
		if got := New(bytes.Fields([]byte(list)), Options{}).few != nil; got != want {
			t.Errorf("it takes %q: %v", list, got)
		}
	}
}
