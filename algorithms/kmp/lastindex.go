package kmp

import "github.com/needlebench/needlebench/algorithms"

// LastIndex searches with [IndexTable].
var LastIndex = algorithms.Algorithm{
	Name:      "kmp-index",
	Compile:   algorithms.Lift(func(p []byte) *indexSearcher { return &indexSearcher{p, IndexTable(p)} }),
	Summary:   "KMP; the table holds each border's last index",
	Bounds:    "O(n)",
	WorstCase: "random-2",
}

// IndexTable returns m entries. Entry i is the last index of the longest border
// of pattern[:i+1], or -1 if that is empty. For "ababc" it is -1 -1 0 1 -1.
func IndexTable[T comparable](pattern []T) []int {
	table := LengthTable(pattern)
	for i := range table {
		table[i]--
	}
	return table
}

type indexSearcher struct {
	pattern []byte
	table   []int
}

func (s *indexSearcher) Index(text []byte, from int) int {
	end, matched := s.Resume(text, from, 0)
	return startOf(s.pattern, end, matched)
}

func (s *indexSearcher) Next(text []byte, previous int) int {
	m := len(s.pattern)
	end, matched := s.Resume(text, previous+m, m)
	return startOf(s.pattern, end, matched)
}

func (s *indexSearcher) Resume(text []byte, i, matched int) (end, nowMatched int) {
	pattern, table := s.pattern, s.table
	last := matched - 1 // pattern[:last+1] is matched
	if matched == len(pattern) {
		last = table[last]
	}
	for ; i < len(text); i++ {
		for last >= 0 && pattern[last+1] != text[i] {
			last = table[last]
		}
		if pattern[last+1] == text[i] {
			last++
			if last == len(pattern)-1 {
				return i + 1, last + 1
			}
		}
	}
	return i, last + 1
}
