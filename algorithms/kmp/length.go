package kmp

import "github.com/needlebench/needlebench/algorithms"

// Length searches with [LengthTable].
var Length = algorithms.Algorithm{
	Name:      "kmp-length",
	Compile:   algorithms.Lift(func(p []byte) *lengthSearcher { return &lengthSearcher{p, LengthTable(p)} }),
	Summary:   "KMP; the table holds each border's length",
	Bounds:    "O(n)",
	WorstCase: "random-2",
}

// LengthTable returns m entries. Entry i is the length of the longest border
// of pattern[:i+1]. For "ababc" it is 0 0 1 2 0.
func LengthTable[T comparable](pattern []T) []int {
	table := make([]int, len(pattern))
	for i := 1; i < len(pattern); i++ {
		table[i] = advance(pattern, table, table[i-1], pattern[i])
	}
	return table
}

// advance returns how much of pattern is matched once next follows a match of
// length matched, which must be less than len(pattern).
func advance[T comparable](pattern []T, table []int, matched int, next T) int {
	for pattern[matched] != next {
		if matched == 0 {
			return 0
		}
		matched = table[matched-1]
	}
	return matched + 1
}

type lengthSearcher struct {
	pattern []byte
	table   []int
}

func (s *lengthSearcher) Index(text []byte, from int) int { return s.search(text, from, 0) }

func (s *lengthSearcher) Next(text []byte, previous int) int {
	m := len(s.pattern)
	return s.search(text, previous+m, s.table[m-1])
}

func (s *lengthSearcher) search(text []byte, i, matched int) int {
	pattern, table := s.pattern, s.table
	for i < len(text) {
		switch {
		case text[i] == pattern[matched]:
			i++
			matched++
			if matched == len(pattern) {
				return i - matched
			}
		case matched > 0:
			matched = table[matched-1]
		default:
			i++
		}
	}
	return -1
}
