package set

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/dictionary"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/internal/automaton"
	"github.com/needlebench/needlebench/internal/ascii"
)

// A forcing makes a Set use one filter or one walker and nothing else. It reports false if this kernel has none such.
type forcing func(s *Set) bool

func onlyFilter(build func(s *Set) []filter, isPossible func() bool) forcing {
	return func(s *Set) bool {
		if isPossible != nil && !isPossible() {
			return false
		}
		*s = Set{Patterns: s.Patterns, words: s.words, sorted: s.sorted, contenders: s.contenders, filters: build(s), income: unlimited, lineIncome: unlimited}
		return true
	}
}

func byDesign(d design) func(s *Set) []filter {
	return func(s *Set) []filter {
		d.classes = classify(&s.Patterns)
		if d.stride > 0 { // build might prefer another kind
			windows := chooseWindows(&s.Patterns, membersOf(d.classes), newTextModel(&s.Patterns), d.gram, d.stride)
			return []filter{newBloomFilter(&s.Patterns, windows, d)}
		}
		return []filter{d.build(&s.Patterns, newTextModel(&s.Patterns))}
	}
}

// onlyWalker leaves no filter.
func onlyWalker(income int, build func(s *Set)) forcing {
	return func(s *Set) bool {
		*s = Set{Patterns: s.Patterns, words: s.words, sorted: s.sorted, contenders: s.contenders, income: income, matchesOften: true}
		build(s)
		return true
	}
}

// onlyFew takes an index of kernel.Shapes.
func onlyFew(shape int) forcing {
	return func(s *Set) bool {
		if !kernel.HasFew() {
			return false
		}
		*s = Set{Patterns: s.Patterns, words: s.words, sorted: s.sorted, contenders: s.contenders, income: unlimited, lineIncome: unlimited}
		patterns := fewPatterns(&s.Patterns)
		heads := make([]kernel.Head, len(patterns))
		for rank, pattern := range patterns {
			heads[rank] = pattern.Head
		}
		s.few = kernel.NewFew(heads, shape, [...]int{3, 0, 1, kernel.HeadSize - 1, 4, 6})
		for rank, pattern := range patterns {
			s.few.Place(rank, pattern.Length, 3*rank%kernel.Shapes[shape].Buckets)
		}
		return true
	}
}

var forcings = map[string]forcing{
	"few, 4 probes":   onlyFew(0),
	"few, 8 buckets":  onlyFew(1),
	"few, 16 buckets": onlyFew(2),
	"few, 32 buckets": onlyFew(3),

	"teddy":          onlyFilter(byDesign(design{groups: 1, depth: 3}), kernel.HasBuckets),
	"teddy, 4 deep":  onlyFilter(byDesign(design{groups: 2, depth: 4}), kernel.HasBuckets),
	"teddy, 6 deep":  onlyFilter(byDesign(design{groups: 3, depth: 6}), kernel.HasBuckets),
	"fdr":            onlyFilter(byDesign(design{shiftStride: 1}), kernel.HasShifts),
	"fdr, stride 2":  onlyFilter(byDesign(design{shiftStride: 2}), kernel.HasShifts),
	"fdr, stride 4":  onlyFilter(byDesign(design{shiftStride: 4}), kernel.HasShifts),
	"bloom":          onlyFilter(byDesign(design{gram: 6, stride: 1}), nil),
	"bloom, strided": onlyFilter(byDesign(design{gram: 3, stride: 4}), nil),

	"automaton": onlyWalker(flatCost, func(s *Set) { s.buildAutomaton(cachedTable, cachedTable) }),
	"automaton with few rows": onlyWalker(compactCost, func(s *Set) {
		s.automaton = automaton.NewBackward(s.list(), automaton.Options{
			PartialBytes: 2000, Fold: s.fold, Words: s.words, Weights: s.copies,
		})
	}),
	"trie": onlyWalker(trieCost, func(s *Set) { s.buildTrie(s.sort()) }),
	"forward": onlyWalker(flatCost, func(s *Set) {
		s.buildAutomaton(cachedTable, cachedTable)
		s.forward = s.newForward()
	}),
	"forward with few rows": onlyWalker(flatCost, func(s *Set) {
		s.buildAutomaton(cachedTable, cachedTable)
		s.forward = automaton.Forward(s.list(), automaton.Options{PartialBytes: 2000, Fold: s.fold, Weights: s.copies})
	}),
	"trie, and forward with few rows": onlyWalker(trieCost, func(s *Set) {
		s.buildTrie(s.sort())
		s.forward = automaton.Forward(s.list(), automaton.Options{PartialBytes: 2000, Fold: s.fold, Weights: s.copies})
	}),
	"a filter that hands over at once": func(s *Set) bool {
		s.few, s.matchesOften, s.filters = nil, false, byDesign(design{gram: 1, stride: 1})(s)
		s.filters[0].costOf64, s.lineIncome = 1<<40, -startCredit
		return true
	},
}

// The longest pattern starts on the last offset of each kind of chunk and block, and all around that.
func TestEachFilterAndWalkerAcrossEdges(t *testing.T) {
	edges := []int{
		tinyText, 64, firstStretch, retryChunk, firstStretch + longestLine, firstStretch + retryChunk, firstChunk, retryChunk + firstChunk,
		dictionary.BlockSize, shortestWalk, 4608, 5 * firstChunk,
	}
	eachKernel(t, func(t *testing.T) {
		for _, script := range []string{"abcdefgh", "文字典的一是不a"} {
			random := rand.New(rand.NewPCG(1, 1))
			word := func(length int) (made []byte) {
				for range length {
					made = append(made, string([]rune(script)[random.IntN(8)])...)
				}
				return made
			}
			longest := slices.Concat([]byte("a@"), word(20))
			patterns := [][]byte{longest, longest[:bytes.LastIndexFunc(longest, func(rune) bool { return true })]}
			for range 20 {
				patterns = append(patterns, slices.Concat(word(1), []byte("a@"), word(3+random.IntN(6))))
			}
			patterns = append(patterns, patterns[5])

			var texts [][]byte
			for _, edge := range edges {
				for _, start := range []int{edge - len(longest), edge - 3, edge - 2, edge - 1, edge} {
					if start >= 0 {
						texts = append(texts,
							slices.Concat(bytes.Repeat([]byte(" "), start), longest, bytes.Repeat([]byte(" "), []int{0, 1, shortText}[start%3])))
					}
				}
			}
			texts = append(texts, bytes.Repeat(bytes.Join(patterns, []byte(" ")), 40),
				bytes.Repeat(bytes.Join(patterns, nil), 40))
			checkForcings(t, patterns, texts)
		}
	})
}

func checkForcings(t *testing.T, patterns, texts [][]byte) {
	for _, o := range []Options{{}, {Fold: true, Spell: ascii.AppendLower}, {Words: true, Longest: true}} {
		var cases []expectation
		for _, text := range texts {
			if o.Fold {
				text = bytes.ToUpper(text)
			}
			cases = append(cases, expect(patterns, o, text))
		}
		for name, force := range forcings {
			if s := New(patterns, o); force(s) {
				for _, c := range cases {
					if err := c.check(s); err != nil {
						t.Fatalf("%s, fold %v, words %v, in %d bytes: %v", name, o.Fold, o.Words, len(c.text), err)
					}
				}
			}
		}
	}
}

func TestPatternsThatStartAlikeAreIndexedByTheirLongerGrams(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 1))
		var patterns [][]byte
		for i := range 400 {
			patterns = append(patterns, slices.Concat([]byte("bin/"), letters(random, i%5+i%7/6*9)))
		}
		text := bytes.Join(patterns, []byte("b"))
		for _, name := range []string{"fdr", "fdr, stride 2"} {
			s := New(patterns, Options{})
			if !forcings[name](s) {
				continue
			}
			if !slices.ContainsFunc(s.filters, func(f filter) bool { return f.parts > 1 }) {
				t.Errorf("%s: the index is in one part", name)
			}
			checkTexts(t, s, patterns, append(slices.Collect(slices.Chunk(text, 47)), text)...)
		}
	})
}

// BenchmarkCosts gives the constants of costs.go. On the absent text, a byte takes a kernel's or a walker's own
// time. The other text has a match in each 32 bytes, so what it adds to that is a 32nd of confirmNs.
func BenchmarkCosts(b *testing.B) {
	const size, spacing = 1 << 20, 32
	random := rand.New(rand.NewPCG(1, 1))
	for _, k := range []int{kernel.MaxFew, 4 * gramsInCache} {
		patterns := make([][]byte, k)
		for i := range patterns {
			patterns[i] = letters(random, 12)
		}
		absent := letters(random, size)
		present := slices.Clone(absent)
		for at := 0; at < size; at += spacing {
			copy(present[at:], patterns[random.IntN(k)])
		}
		for _, name := range slices.Sorted(maps.Keys(forcings)) {
			if k > kernel.MaxFew && name != "bloom" {
				continue
			}
			s := New(patterns, Options{})
			for i, text := range [][]byte{absent, present} {
				b.Run(fmt.Sprintf("%s/k=%d/%s", name, k, []string{"absent", "present"}[i]), func(b *testing.B) {
					if !forcings[name](s) {
						b.Skip("this processor has no such kernel")
					}
					for b.Loop() {
						s.Search(&Query{Text: text, To: size, Goal: CountAll}, nil)
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N)/size, "ns/byte")
				})
			}
		}
	}
}
