package kmp

import "github.com/needlebench/needlebench/algorithms"

// Sentinel searches with [SentinelTable].
var Sentinel = algorithms.Algorithm{
	Name:      "kmp-sentinel",
	Compile:   algorithms.Lift(func(p []byte) *sentinelSearcher { return &sentinelSearcher{p, SentinelTable(p)} }),
	Summary:   "KMP; the table has m+1 entries, led by -1",
	Bounds:    "O(n)",
	WorstCase: "random-2",
}

// SentinelTable returns m+1 entries. Entry i is the length of the longest border
// of pattern[:i], and entry 0 is -1. For "ababc" it is -1 0 0 1 2 0.
func SentinelTable[T comparable](pattern []T) []int {
	table := make([]int, len(pattern)+1)
	table[0] = -1
	for i, next := range pattern {
		border := table[i]
		for border >= 0 && pattern[border] != next {
			border = table[border]
		}
		table[i+1] = border + 1
	}
	return table
}

type sentinelSearcher struct {
	pattern []byte
	table   []int
}

func (s *sentinelSearcher) Index(text []byte, from int) int {
	end, matched := s.Resume(text, from, 0)
	return startOf(s.pattern, end, matched)
}

func (s *sentinelSearcher) Next(text []byte, previous int) int {
	m := len(s.pattern)
	end, matched := s.Resume(text, previous+m, m)
	return startOf(s.pattern, end, matched)
}

func (s *sentinelSearcher) Resume(text []byte, i, matched int) (end, nowMatched int) {
	pattern, table := s.pattern, s.table
	if matched == len(pattern) {
		matched = table[matched]
	}
	for ; i < len(text); i++ {
		for matched >= 0 && pattern[matched] != text[i] {
			matched = table[matched]
		}
		matched++ // the sentinel becomes 0: no special case for "nothing matches"
		if matched == len(pattern) {
			return i + 1, matched
		}
	}
	return i, matched
}
