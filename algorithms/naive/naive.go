// Package naive tries the pattern at every offset, a byte at a time.
//
// It takes O(nm) time and no space. Choose it only as a baseline.
package naive

import "github.com/needlebench/needlebench/algorithms"

// Algorithm is the two plain byte loops.
var Algorithm = algorithms.Algorithm{
	Name:      "naive",
	Compile:   algorithms.Lift(func(pattern []byte) *searcher { return &searcher{pattern} }),
	Summary:   "two plain byte loops",
	Bounds:    "O(nm)",
	WorstCase: "run-then-b",
}

type searcher struct{ pattern []byte }

func (s *searcher) Index(text []byte, from int) int {
	pattern := s.pattern
	for start := from; start+len(pattern) <= len(text); start++ {
		j := 0
		for j < len(pattern) && text[start+j] == pattern[j] {
			j++
		}
		if j == len(pattern) {
			return start
		}
	}
	return -1
}

func (s *searcher) Next(text []byte, previous int) int { return s.Index(text, previous+1) }
