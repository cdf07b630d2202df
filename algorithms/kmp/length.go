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

func (s *lengthSearcher) Index(text []byte, from int) int {
	end, matched := s.Resume(text, from, 0)
	return startOf(s.pattern, end, matched)
}

func (s *lengthSearcher) Next(text []byte, previous int) int {
	m := len(s.pattern)
	end, matched := s.Resume(text, previous+m, m)
	return startOf(s.pattern, end, matched)
}

// Resume reads text[i:] with so much of the pattern matched, up to the end of a match or of the text.
// That one number is all that KMP knows of what came before, so the text may be a stream's next piece.
func (s *lengthSearcher) Resume(text []byte, i, matched int) (end, nowMatched int) {
	pattern, table := s.pattern, s.table
	if matched == len(pattern) {
		matched = table[matched-1]
	}
	for i < len(text) {
		switch {
		case text[i] == pattern[matched]:
			i++
			matched++
			if matched == len(pattern) {
				return i, matched
			}
		case matched > 0:
			matched = table[matched-1]
		default:
			i++
		}
	}
	return i, matched
}

// startOf returns the offset of the match at which Resume stopped, or -1 if that was just the text's end.
func startOf(pattern []byte, end, matched int) int {
	if matched < len(pattern) {
		return -1
	}
	return end - matched
}
