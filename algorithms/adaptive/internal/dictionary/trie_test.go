package dictionary

import (
	"bytes"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/needlebench/needlebench/algorithms"
)

func matchesOf(patterns [][]byte, text []byte, lo, hi int) (all, disjoint []algorithms.Match) {
	for start := lo; start < hi; start++ {
		for id, pattern := range patterns {
			if !bytes.HasPrefix(text[start:], pattern) {
				continue
			}
			all = append(all, algorithms.Match{Pattern: id, Start: start, End: start + len(pattern)})
			if disjoint == nil || start >= disjoint[len(disjoint)-1].End {
				disjoint = append(disjoint, all[len(all)-1])
			}
		}
	}
	return all, disjoint
}

func newTrie(patterns [][]byte, fold bool) *Trie {
	var order []uint32
	for id := range uint32(len(patterns)) {
		order = append(order, id)
	}
	slices.SortFunc(order, func(a, b uint32) int { return bytes.Compare(patterns[a], patterns[b]) })
	return New(patterns, order, Options{Fold: fold})
}

// A block may start and end inside a character, and the text has every kind of invalid UTF-8.
func TestBlocksHaveTheMatchesOfAPlainSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	scripts := []string{"a b c \x00", "文 字 典 é я a 😀 \u0800 \uffff", "文 字 \xe6\x96 \x87 \xff"}
	const invalid = " \xe6 \xe6\x96 \x87 \xe0\x81\xa1 \xc1\xa1 \xe0\x83\xa9 \xf0\x9f A"
	word := func(letters string, length int) (made []byte) {
		all := strings.Split(letters, " ")
		for range length {
			made = append(made, all[random.IntN(len(all))]...)
		}
		return made
	}

	for round := range 600 {
		script, fold := scripts[round%3], round%2 == 0
		patterns := [][]byte{word(script, longestPattern/4)}
		for range random.IntN(60) {
			patterns = append(patterns, word(script, 1+random.IntN(5)))
		}
		slices.SortFunc(patterns[1:], bytes.Compare)
		patterns = slices.CompactFunc(patterns, bytes.Equal)
		random.Shuffle(len(patterns)-1, reflect.Swapper(patterns[1:]))
		text := slices.Concat(word(script+invalid, random.IntN(600)), patterns[0], word(script, random.IntN(3)*random.IntN(400)))
		lowered := text
		if fold {
			lowered = bytes.ReplaceAll(text, []byte("A"), []byte("a"))
		}
		lo := random.IntN(len(text))
		hi := min(len(text), lo+1+random.IntN(2*BlockSize), lo+BlockSize)
		all, disjoint := matchesOf(patterns, lowered, lo, hi)

		trie := newTrie(patterns, fold)
		if round%3 == 1 && !trie.byCharacters {
			t.Fatalf("%q are not read by characters", patterns)
		}
		block := trie.Scan(text, lo, hi)
		got := slices.SortedFunc(func(yield func(algorithms.Match) bool) { block.All(yield) }, func(a, b algorithms.Match) int {
			return (a.Start-b.Start)<<16 + a.Pattern - b.Pattern
		})
		if !slices.Equal(got, all) || block.Count() != len(all) {
			t.Fatalf("%q in %q from %d to %d: counted %d, and got %v, want %v", patterns, text, lo, hi, block.Count(), got, all)
		}
		if first, found := trie.First(text, lo, hi, false); found != (all != nil) || found && first != all[0] {
			t.Fatalf("%q in %q from %d to %d: the first is %v, want that of %v", patterns, text, lo, hi, first, all)
		}
		var count, end int
		got = slices.Collect(func(yield func(algorithms.Match) bool) { count, end = block.Disjoint(yield) })
		if !slices.Equal(got, disjoint) || count != len(got) || count > 0 && end != got[count-1].End {
			t.Fatalf("%q in %q from %d to %d: got %v up to %d, want %v", patterns, text, lo, hi, got, end, disjoint)
		}
	}
}

func TestWhatWouldTakeTooLongIsGivenUp(t *testing.T) {
	run := bytes.Repeat([]byte("я"), BlockSize)
	var nested [][]byte
	for length := 1; 2*length <= longestPattern; length++ {
		nested = append(nested, run[:2*length])
		trie := newTrie(nested, false)
		block := trie.Scan(run, 0, BlockSize)
		if (block == nil) != (length*BlockSize/2 > mostSteps) || block != nil && block.Count() != length*BlockSize/2 {
			t.Fatalf("%d nested patterns: given up is %v", length, block == nil)
		}
	}
}

func TestABoundedTrieTakesEverySmallBlock(t *testing.T) {
	run := bytes.Repeat([]byte("a"), BlockSize)
	var nested [][]byte
	for length := 1; length <= mostUnits+1; length++ {
		nested = append(nested, run[:length])
	}
	trie := newTrie(nested[:mostUnits], false)
	if block := trie.Scan(run, 0, SureSize); !trie.IsBounded() || block == nil || block.Count() != mostUnits*SureSize {
		t.Error("it gave up, or missed a match")
	}
	if newTrie(nested, false).IsBounded() {
		t.Error("a pattern that is too long leaves it bounded")
	}
}
