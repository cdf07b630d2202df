package planted

import (
	"bytes"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/kmp"
)

// traps are right, and linear on most inputs, but quadratic on some.
func traps() []algorithms.Algorithm {
	return []algorithms.Algorithm{
		guarded("trap-alphabet", smallAlphabet, probeFour),
		guarded("trap-period", shortPeriod, probeFour),
		algorithms.FromIndex("trap-checksum", checksum),
		{Name: "trap-rescan", Compile: compileRescanning},
		{Name: "trap-table", Compile: compileByComparing},
		onlyOnSets("trap-buckets", bucketsByHead),
		onlyOnSets("trap-trie", trieFromEachOffset),
	}
}

// guarded uses KMP for the patterns that its author knew to be dangerous.
func guarded(name string, dangerous func(pattern []byte) bool, index func(text, pattern []byte) int) algorithms.Algorithm {
	fast := algorithms.FromIndex(name, index)
	return algorithms.Algorithm{Name: name, Compile: func(patterns [][]byte) (algorithms.Matcher, error) {
		if len(patterns) == 1 && dangerous(patterns[0]) {
			return kmp.Length.Compile(patterns)
		}
		return fast.Compile(patterns)
	}}
}

func smallAlphabet(pattern []byte) bool {
	distinct := map[byte]bool{}
	for _, b := range pattern {
		distinct[b] = true
	}
	return len(distinct) <= 16
}

func shortPeriod(pattern []byte) bool {
	head := string(pattern[:min(len(pattern), 64)])
	return len(head)-len(kmp.LongestBorder(head)) <= 24
}

// probeFour filters on four bytes, and then compares with vector instructions.
func probeFour(text, pattern []byte) int {
	m := len(pattern)
	for i := 0; i+m <= len(text); i++ {
		if w := text[i : i+m]; w[0] == pattern[0] && w[m/3] == pattern[m/3] && w[m/2] == pattern[m/2] && w[m-1] == pattern[m-1] && bytes.Equal(w, pattern) {
			return i
		}
	}
	return -1
}

// checksum filters on the sum of the bytes, which two opposite flaws leave unchanged.
func checksum(text, pattern []byte) int {
	m, surplus := len(pattern), 0
	for _, b := range pattern {
		surplus -= int(b)
	}
	for end, b := range text {
		if surplus += int(b); end >= m {
			surplus -= int(text[end-m])
		}
		if surplus == 0 && end+1 >= m && bytes.Equal(text[end+1-m:end+1], pattern) {
			return end + 1 - m
		}
	}
	return -1
}

// A rescanning matcher is linear in the pattern. After each match of
// count-disjoint it looks through the rest of the text for the end of the line.
type rescanning struct{ algorithms.Matcher }

func compileRescanning(patterns [][]byte) (algorithms.Matcher, error) {
	matcher, err := kmp.Length.Compile(patterns)
	if err != nil || len(patterns) != 1 {
		return matcher, err
	}
	return rescanning{matcher}, nil
}

func (r rescanning) CountDisjoint(text []byte) (count int) {
	for {
		match, found := r.Find(text)
		if !found {
			return count
		}
		text = text[match.End:]
		if bytes.IndexByte(text, '\n') < len(text) {
			count++
		}
	}
}

// compileByComparing searches in linear time, but first compares the pattern with itself at each shift.
func compileByComparing(patterns [][]byte) (algorithms.Matcher, error) {
	for _, pattern := range patterns {
		for shift := 1; shift < len(pattern); shift++ {
			for i := 0; shift+i < len(pattern) && pattern[i] == pattern[shift+i]; {
				i++
			}
		}
	}
	return kmp.Length.Compile(patterns)
}
