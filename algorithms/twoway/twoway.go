// Package twoway is the search of Crochemore and Perrin. It cuts the pattern at
// a critical point, matches the right part forwards and then the left backwards.
// The cut guarantees that a mismatch allows a shift as long as the work done.
//
// It takes O(n) time after O(m), in constant space. Choose it for a linear
// bound where nothing may be allocated, as C libraries do.
package twoway

import (
	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/critical"
)

// Algorithm is Two-Way, skipping windows that end in a byte that the pattern lacks.
var Algorithm = algorithms.Algorithm{
	Name:      "two-way",
	Compile:   algorithms.Lift(prepare),
	Summary:   "Crochemore-Perrin: linear time in constant space",
	Bounds:    "O(n)",
	WorstCase: "random-2",
}

type searcher struct {
	pattern []byte
	critical.Factorization
	holds [256]bool
}

func prepare(pattern []byte) *searcher {
	s := &searcher{pattern: pattern, Factorization: critical.Factor(pattern)}
	for _, b := range pattern {
		s.holds[b] = true
	}
	return s
}

func (s *searcher) Index(text []byte, from int) int { return s.search(text, from, 0) }

func (s *searcher) Next(text []byte, previous int) int {
	return s.search(text, previous+s.Shift, s.Known)
}

// search trusts that the first known bytes match at start.
func (s *searcher) search(text []byte, start, known int) int {
	pattern, m := s.pattern, len(s.pattern)
	for start+m <= len(text) {
		window := text[start : start+m]
		if !s.holds[window[m-1]] {
			start, known = start+m, 0
			continue
		}
		right := max(s.Split, known)
		for right < m && window[right] == pattern[right] {
			right++
		}
		if right < m {
			start, known = start+right-s.Split+1, 0
			continue
		}
		left := s.Split
		for left > known && window[left-1] == pattern[left-1] {
			left--
		}
		if left <= known {
			return start
		}
		start, known = start+s.Shift, s.Known
	}
	return -1
}
