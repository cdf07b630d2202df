// Package boyermoore compares right to left, and on a mismatch takes the longer
// of two safe shifts: one from the text's byte, one from the suffix that matched.
// Galil's rule skips what the last match proved, which keeps counting linear.
//
// It takes O(n) time, about n/m on large alphabets, after O(m) time and space.
// Choose it for long patterns when there are no vector instructions.
package boyermoore

import "github.com/needlebench/needlebench/algorithms"

// Algorithm is Boyer-Moore with the strong good-suffix rule and Galil's rule.
var Algorithm = algorithms.Algorithm{
	Name:      "boyer-moore",
	Compile:   algorithms.Lift(prepare),
	Summary:   "right to left, with two shift tables and Galil's rule",
	Bounds:    "O(n)",
	WorstCase: "random-2",
}

type searcher struct {
	pattern []byte
	// after[b] is one past the last index of b in the pattern, or 0.
	// For "abab", after['a'] is 3.
	after [256]int
	// goodSuffix[j] is the shift when pattern[j+1:] matched and pattern[j] did
	// not. For "abab" it is 2 2 4 1. Entry 0 is the pattern's period.
	goodSuffix []int
}

func prepare(pattern []byte) *searcher {
	m := len(pattern)
	s := &searcher{pattern: pattern, goodSuffix: make([]int, m)}
	for i, b := range pattern {
		s.after[b] = i + 1
	}
	agree := suffixAgreement(pattern)
	j := 0
	for shift := 1; shift <= m; shift++ {
		if agree[shift] == m-shift { // a period: safe for any mismatch that it moves past
			for ; j < shift; j++ {
				s.goodSuffix[j] = shift
			}
		}
	}
	for shift := m - 1; shift > 0; shift-- {
		s.goodSuffix[m-1-agree[shift]] = shift
	}
	return s
}

// suffixAgreement's entry d is how many bytes agree, from the right, between the
// pattern and the pattern moved right by d. For "abab", from d = 1, it is 0 2 0 0.
func suffixAgreement(pattern []byte) []int {
	m := len(pattern)
	agree := make([]int, m+1)
	furthest, reach := 0, 0
	for d := 1; d < m; d++ {
		n := 0
		if d < reach {
			n = min(agree[d-furthest], reach-d)
		}
		for d+n < m && pattern[m-1-n] == pattern[m-1-d-n] {
			n++
		}
		if agree[d] = n; d+n > reach {
			furthest, reach = d, d+n
		}
	}
	return agree
}

func (s *searcher) Index(text []byte, from int) int { return s.search(text, from, 0) }

func (s *searcher) Next(text []byte, previous int) int {
	period := s.goodSuffix[0]
	return s.search(text, previous+period, len(s.pattern)-period)
}

// search trusts that the first known bytes match at start.
func (s *searcher) search(text []byte, start, known int) int {
	pattern := s.pattern
	for start+len(pattern) <= len(text) {
		j := len(pattern) - 1
		for j >= known && text[start+j] == pattern[j] {
			j--
		}
		if j < known {
			return start
		}
		start += max(s.goodSuffix[j], j+1-s.after[text[start+j]])
		known = 0
	}
	return -1
}
