package set

import (
	"bytes"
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
		*s = Set{Patterns: s.Patterns, words: s.words, sorted: s.sorted, contenders: s.contenders, filters: build(s), income: unlimited}
		return true
	}
}

func byDesign(d design) func(s *Set) []filter {
	return func(s *Set) []filter {
		d.classes = classify(&s.Patterns)
		return d.build(&s.Patterns, newTextModel(&s.Patterns))
	}
}

// onlyWalker leaves a filter that no credit can pay for.
func onlyWalker(income int, build func(s *Set)) forcing {
	return func(s *Set) bool {
		*s = Set{Patterns: s.Patterns, words: s.words, sorted: s.sorted, contenders: s.contenders, income: income}
		s.filters, _ = plan(&s.Patterns, newTextModel(&s.Patterns))
		s.filters[0].costOf64 = 1 << 40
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
		*s = Set{Patterns: s.Patterns, words: s.words, sorted: s.sorted, contenders: s.contenders, income: unlimited}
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

func hasVectors() bool { return kernel.Active != kernel.Portable }

var forcings = map[string]forcing{
	"few, 4 probes":   onlyFew(0),
	"few, 8 buckets":  onlyFew(1),
	"few, 16 buckets": onlyFew(2),
	"few, 32 buckets": onlyFew(3),

	"teddy":          onlyFilter(byDesign(design{groups: 1, depth: 3}), hasVectors),
	"teddy, 4 deep":  onlyFilter(byDesign(design{groups: 2, depth: 4}), hasVectors),
	"teddy, 6 deep":  onlyFilter(byDesign(design{groups: 3, depth: 6}), hasVectors),
	"fdr":            onlyFilter(byDesign(design{shiftStride: 1}), kernel.HasShifts),
	"fdr, stride 2":  onlyFilter(byDesign(design{shiftStride: 2}), kernel.HasShifts),
	"fdr, stride 4":  onlyFilter(byDesign(design{shiftStride: 4}), kernel.HasShifts),
	"bloom":          onlyFilter(byDesign(design{gram: 6, stride: 1}), nil),
	"bloom, strided": onlyFilter(byDesign(design{gram: 3, stride: 4}), nil),
	"bloom, tiered":  onlyFilter(byDesign(design{gram: 4, stride: 2, longer: [2]int{6, 8}}), nil),
	"anchored": onlyFilter(func(s *Set) []filter {
		a, _ := findAnchor(&s.Patterns)
		f, _ := a.build(&s.Patterns)
		return []filter{f}
	}, nil),

	"automaton": onlyWalker(flatCost, func(s *Set) { s.buildAutomaton(cachedTable) }),
	"automaton with few rows": onlyWalker(compactCost, func(s *Set) {
		s.automaton = automaton.NewBackward(s.list(), automaton.Options{
			PartialBytes: 2000, Fold: s.fold, Words: s.words, Weights: s.copies,
		})
	}),
	"trie": onlyWalker(trieCost, func(s *Set) { s.buildTrie(s.sort()) }),
	"trie, from the first offset": onlyWalker(trieCost, func(s *Set) {
		s.buildTrie(s.sort())
		s.opensByTrie, s.walksLines = true, true
	}),
	"signs": func(s *Set) bool {
		s.signs = kernel.NewSigns(0)
		s.signs.Add('@')
		return true
	},
	"opener": func(s *Set) bool {
		s.opener = newOpener(&s.Patterns, s.contenders)
		return !s.words
	},
}

// The longest pattern starts on the last offset of each kind of chunk and block, and all around that.
func TestEachFilterAndWalkerAcrossEdges(t *testing.T) {
	edges := []int{
		opening, 64, retryChunk, firstChunk, retryChunk + firstChunk,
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
							slices.Concat(bytes.Repeat([]byte(" "), start), longest, []byte(" ")[:start%2]))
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
		for _, name := range []string{"fdr, stride 2", "anchored"} {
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
