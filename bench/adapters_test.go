package bench_test

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	bobusumisu "github.com/BobuSumisu/aho-corasick"
	cloudflare "github.com/cloudflare/ahocorasick"
	coregx "github.com/coregx/ahocorasick"
	petar "github.com/petar-dambovaliev/aho-corasick"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/adaptive"
	"github.com/needlebench/needlebench/algorithms/catalog"
	"github.com/needlebench/needlebench/bench/internal/oracle"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/trait"
)

// A bareLoop does an operation as a library's user would, with no adapter. It gives the operation's answer.
type bareLoop struct {
	algorithm string
	op        corpus.Op
	search    func(text []byte) int
}

func oneIf(found bool) int {
	if found {
		return 1
	}
	return 0
}

// A chooser finds the leftmost match, or the disjoint ones, as a user would: in a list that it reuses.
type chooser struct{ matches []algorithms.Match }

func (c *chooser) add(pattern, start, end int) {
	c.matches = append(c.matches, algorithms.Match{Pattern: pattern, Start: start, End: end})
}

func (c *chooser) countDisjoint() (count int) {
	slices.SortFunc(c.matches, func(a, b algorithms.Match) int { return cmp.Or(a.Start-b.Start, a.Pattern-b.Pattern) })
	resume := 0
	for _, match := range c.matches {
		if match.Start >= resume {
			count, resume = count+1, match.End
		}
	}
	c.matches = c.matches[:0]
	return count
}

// A tally counts the distinct patterns, and allocates nothing.
type tally struct {
	seenIn       []int
	texts, count int
}

func (t *tally) add(pattern int) {
	if t.seenIn[pattern] <= t.texts {
		t.seenIn[pattern] = t.texts + 1
		t.count++
	}
}

func (t *tally) take() (count int) {
	count, t.count = t.count, 0
	t.texts++
	return count
}

// bareLoops has every way that we know to do each operation. The patterns must all differ.
func bareLoops(w corpus.Workload) []bareLoop {
	_, longest, k := w.Size()
	list, seen := new(chooser), &tally{seenIn: make([]int, k)}
	trie := cloudflare.NewMatcher(w.Patterns)
	own, _ := adaptive.Algorithm.Compile(w.Patterns)
	return slices.Concat(bareBobuSumisu(w.Patterns, longest, list, seen), bareCoregx(w.Patterns, longest, list, seen), barePetar(w.Patterns, seen), []bareLoop{
		{"cloudflare", operation.Contains, func(text []byte) int { return oneIf(trie.Contains(text)) }},
		{"cloudflare", operation.Contains, func(text []byte) int { return min(1, len(trie.Match(text))) }},
		{"cloudflare", operation.Which, func(text []byte) int { return len(trie.Match(text)) }},
		{"adaptive", operation.Contains, func(text []byte) int { return oneIf(own.Contains(text)) }},
		{"adaptive", operation.Find, func(text []byte) int { return startOf(own.Find(text)) }},
		{"adaptive", operation.Count, own.Count},
	})
}

func startOf(match algorithms.Match, found bool) int {
	if !found {
		return -1
	}
	return match.Start
}

func bareBobuSumisu(patterns [][]byte, longest int, list *chooser, seen *tally) []bareLoop {
	trie := bobusumisu.NewTrieBuilder().AddPatterns(patterns).Build()
	return []bareLoop{
		{"bobusumisu", operation.Contains, func(text []byte) int { return oneIf(trie.MatchFirst(text) != nil) }},
		{"bobusumisu", operation.Find, func(text []byte) int {
			start := -1
			trie.Walk(text, func(last, length, _ int64) bool { start = int(last - length + 1); return false })
			if lo := max(0, start-longest); start >= 0 {
				trie.Walk(text[lo:min(len(text), start+longest)], func(last, length, _ int64) bool {
					start = min(start, lo+int(last-length+1))
					return true
				})
			}
			return start
		}},
		{"bobusumisu", operation.Count, func(text []byte) (count int) {
			trie.Walk(text, func(_, _, _ int64) bool { count++; return true })
			return count
		}},
		{"bobusumisu", operation.CountDisjoint, func(text []byte) int {
			trie.Walk(text, func(last, length, pattern int64) bool {
				list.add(int(pattern), int(last-length+1), int(last+1))
				return true
			})
			return list.countDisjoint()
		}},
		{"bobusumisu", operation.Which, func(text []byte) int {
			trie.Walk(text, func(_, _, pattern int64) bool { seen.add(int(pattern)); return true })
			return seen.take()
		}},
	}
}

func bareCoregx(patterns [][]byte, longest int, list *chooser, seen *tally) []bareLoop {
	a, _ := coregx.NewBuilder().AddPatterns(patterns).Build()
	return []bareLoop{
		{"coregx", operation.Contains, func(text []byte) int { return oneIf(a.IsMatch(text)) }},
		{"coregx", operation.Contains, func(text []byte) int { return len(a.FindAll(text, 1)) }},
		{"coregx", operation.Contains, func(text []byte) int { _, found := a.Find(text, 0); return oneIf(found) }},
		{"coregx", operation.Find, func(text []byte) int {
			first, found := a.Find(text, 0)
			if !found {
				return -1
			}
			lo := max(0, first.End-longest)
			for _, match := range a.FindAllOverlapping(text[lo:min(len(text), first.Start+longest)]) {
				first.Start = min(first.Start, lo+match.Start)
			}
			return first.Start
		}},
		{"coregx", operation.Count, func(text []byte) int { return len(a.FindAllOverlapping(text)) }},
		{"coregx", operation.CountDisjoint, func(text []byte) int {
			for _, match := range a.FindAllOverlapping(text) {
				list.add(match.PatternID, match.Start, match.End)
			}
			return list.countDisjoint()
		}},
		{"coregx", operation.Which, func(text []byte) int {
			for _, match := range a.FindAllOverlapping(text) {
				seen.add(match.PatternID)
			}
			return seen.take()
		}},
	}
}

func barePetar(patterns [][]byte, seen *tally) []bareLoop {
	build := func(options petar.Opts) petar.AhoCorasick {
		builder := petar.NewAhoCorasickBuilder(options)
		return builder.BuildByte(patterns)
	}
	standard, leftmost := build(petar.Opts{DFA: true}), build(petar.Opts{DFA: true, MatchKind: petar.LeftMostFirstMatch})
	loops := []bareLoop{
		{"petar", operation.Find, func(text []byte) int {
			if match := leftmost.IterByte(text).Next(); match != nil {
				return match.Start()
			}
			return -1
		}},
		{"petar", operation.CountDisjoint, func(text []byte) (count int) {
			for match := leftmost.IterByte(text).Next(); match != nil; match = leftmost.IterByte(text).Next() {
				count, text = count+1, text[match.End():]
			}
			return count
		}},
	}
	// Where the leftmost kind misses matches, its loops are passed over.
	loops = append(loops, bareLoop{"petar", operation.Contains, func(text []byte) int { return oneIf(leftmost.IterByte(text).Next() != nil) }},
		bareLoop{"petar", operation.Count, func(text []byte) (count int) {
			matches := leftmost.IterByte(text)
			for matches.Next() != nil {
				count++
			}
			return count
		}})
	for _, iterate := range []func([]byte) petar.Iter{standard.IterOverlappingByte, leftmost.IterByte} {
		loops = append(loops,
			bareLoop{"petar", operation.Contains, func(text []byte) int { return oneIf(iterate(text).Next() != nil) }},
			bareLoop{"petar", operation.Count, func(text []byte) (count int) {
				for matches := iterate(text); matches.Next() != nil; {
					count++
				}
				return count
			}},
			bareLoop{"petar", operation.Which, func(text []byte) int {
				matches := iterate(text)
				for match := matches.Next(); match != nil; match = matches.Next() {
					seen.add(match.Pattern())
				}
				return seen.take()
			}})
	}
	return loops
}

// adaptedLoop is the same through our adapter. adaptive is entered as a user's library would be.
func adaptedLoop(tb testing.TB, name string, op corpus.Op, patterns [][]byte) (search func([]byte) int, derived bool) {
	algorithm, err := catalog.Lookup(name)
	if name == "adaptive" {
		algorithm = algorithms.FromCalls(name, func(patterns [][]byte) (algorithms.Calls, error) {
			m, err := adaptive.Algorithm.Compile(patterns)
			return algorithms.Calls{All: m.All, Contains: m.Contains, Find: m.Find, Count: m.Count}, err
		})
	}
	m, compileErr := algorithm.Compile(patterns)
	if err != nil || compileErr != nil {
		tb.Fatal(err, compileErr)
	}
	return map[corpus.Op]func([]byte) int{
		operation.Contains:      func(text []byte) int { return oneIf(m.Contains(text)) },
		operation.Find:          func(text []byte) int { return startOf(m.Find(text)) },
		operation.Count:         m.Count,
		operation.CountDisjoint: m.CountDisjoint,
		operation.Which:         func(text []byte) int { return len(algorithms.Which(m, text)) },
	}[op], trait.Derives(m, op)
}

func adapterJob(tb testing.TB, family string, n, k int, byLines bool) corpus.Workload {
	found, _ := corpus.Lookup(family)
	plan, err := corpus.Sources(corpus.Selection{N: []int{n}, K: []int{k}, Seed: 1}, corpus.Source{Family: found, Lines: byLines})
	if err != nil {
		tb.Fatal(err)
	}
	w, err := plan.Cases[0].Load()
	if err != nil {
		tb.Fatal(err)
	}
	if !byLines {
		w.Haystacks = nil
	}
	return w
}

func pass(w corpus.Workload, search func([]byte) int) (sum int) {
	for _, span := range timed.Spans(w) {
		sum += search(w.Text[span.Start:span.End])
	}
	return sum
}

// BenchmarkAdapters gives each adapter's speed as a share of the best right bare loop's. The
// loops take turns, and each is judged by its quickest turn. docs/bias.md has the results.
func BenchmarkAdapters(b *testing.B) {
	for _, job := range []struct {
		family string
		k      int
	}{{"log-keywords", 2}, {"log-keywords", 200}, {"prose-words", 2000}, {"source", 200}} {
		for _, byLines := range []bool{false, true} {
			w := adapterJob(b, job.family, 128<<10, job.k, byLines)
			want, rivals := oracle.Solve(w), map[string][]bareLoop{}
			for _, loop := range bareLoops(w) {
				if name := fmt.Sprintf("%s/%s", loop.algorithm, loop.op); pass(w, loop.search) == want[loop.op].Value {
					rivals[name] = append(rivals[name], loop)
				}
			}
			for _, name := range slices.Sorted(maps.Keys(rivals)) {
				b.Run(fmt.Sprintf("%s/%s/k=%d/lines=%v", name, job.family, job.k, byLines), func(b *testing.B) { raceAdapter(b, w, rivals[name]) })
			}
		}
	}
}

func raceAdapter(b *testing.B, w corpus.Workload, bare []bareLoop) {
	adapter, derived := adaptedLoop(b, bare[0].algorithm, bare[0].op, w.Patterns)
	loops := []bareLoop{{search: adapter}}
	if bare[0].algorithm == "coregx" && bare[0].op == operation.Contains { // it is entered twice
		adapter, _ = adaptedLoop(b, "coregx-ismatch", operation.Contains, w.Patterns)
		loops = append(loops, bareLoop{search: adapter})
	}
	entries := len(loops)
	loops = append(loops, bare...)

	quickest := slices.Repeat([]float64{math.Inf(1)}, len(loops))
	for b.Loop() {
		for i, loop := range loops {
			const turn = 100 * time.Microsecond
			pass(w, loop.search) // each has tables of its own to bring into the cache
			start, passes := time.Now(), 0
			for batch := 1; time.Since(start) < turn; batch *= 2 {
				for range batch {
					pass(w, loop.search)
				}
				passes += batch
			}
			quickest[i] = min(quickest[i], float64(time.Since(start))/float64(passes))
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(slices.Min(quickest[entries:])/slices.Min(quickest[:entries]), "of-bare")
	b.ReportMetric(float64(oneIf(derived)), "derived")
}

// A list of patterns is the one thing that an adapter may allocate beyond what the library's calls do.
func TestAdaptersAllocateNoMoreThanABareLoop(t *testing.T) {
	w := adapterJob(t, "embedded-prose-words", 4<<10, 200, true)
	w.Haystacks = slices.DeleteFunc(w.Haystacks, func(line corpus.Span) bool { return line.End-line.Start >= 128 }) // coregx may have another call for those
	want, loops := oracle.Solve(w), bareLoops(w)
	for _, bare := range loops {
		adapter, _ := adaptedLoop(t, bare.algorithm, bare.op, w.Patterns)
		if got := pass(w, adapter); got != want[bare.op].Value {
			t.Fatalf("%s's %s gives %d, want %d", bare.algorithm, bare.op, got, want[bare.op].Value)
		}

		var allowed float64
		for _, other := range loops {
			if other.algorithm == bare.algorithm && other.op == bare.op {
				allowed = max(allowed, testing.AllocsPerRun(2, func() { pass(w, other.search) }))
			}
		}
		if bare.op == operation.Which && bare.algorithm != "cloudflare" {
			allowed += float64(want[operation.Contains].Value)
		}
		// The lesser of two leaves out a table that a matcher builds once, in some later call.
		allocations := func() float64 { return testing.AllocsPerRun(5, func() { pass(w, adapter) }) }
		if got := min(allocations(), allocations()); got > allowed {
			t.Errorf("%s's %s allocates %v times, and %v would do", bare.algorithm, bare.op, got, allowed)
		}
	}
}

func TestDerivedOperationsAreMarked(t *testing.T) {
	for _, c := range []struct{ algorithm, patterns, want string }{
		{"coregx", "ab", "which"},
		{"coregx", "ab cde", "count-disjoint which"},
		{"coregx", "abcd bc", "find count-disjoint which"},
		{"bobusumisu", "ab cde", "find count count-disjoint which"},
		{"petar", "abcd bc", "which"},
		{"cloudflare", "ab", "find count count-disjoint"},
	} {
		var derived []string
		for _, op := range []corpus.Op{operation.Contains, operation.Find, operation.Count, operation.CountDisjoint, operation.Which} {
			if _, is := adaptedLoop(t, c.algorithm, op, bytes.Fields([]byte(c.patterns))); is {
				derived = append(derived, op)
			}
		}
		if got := strings.Join(derived, " "); got != c.want {
			t.Errorf("%s with %s derives %s, want %s", c.algorithm, c.patterns, got, c.want)
		}
	}
}
