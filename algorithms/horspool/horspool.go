// Package horspool is Boyer-Moore cut down to one table: whatever failed, the
// byte under the pattern's end decides the shift.
//
// It takes O(nm) time at worst and about n/m on large alphabets, after O(m)
// time and constant space. Choose it for brevity, on text that you trust.
package horspool

import "github.com/needlebench/needlebench/algorithms"

// Algorithm is Boyer-Moore-Horspool.
var Algorithm = algorithms.Algorithm{
	Name:      "horspool",
	Compile:   algorithms.Lift(prepare),
	Summary:   "right to left, shifting by the window's last byte",
	Bounds:    "O(nm)",
	WorstCase: "b-then-run",
}

type searcher struct {
	pattern []byte
	// shift[b] is the distance to the pattern's end from the last b before that
	// end, or m. For "abab", shift['a'] is 1 and shift['b'] is 2.
	shift [256]int
}

func prepare(pattern []byte) *searcher {
	s := &searcher{pattern: pattern}
	for b := range s.shift {
		s.shift[b] = len(pattern)
	}
	last := len(pattern) - 1
	for i, b := range pattern[:last] {
		s.shift[b] = last - i
	}
	return s
}

func (s *searcher) Index(text []byte, from int) int {
	pattern, last := s.pattern, len(s.pattern)-1
	for end := from + last; end < len(text); end += s.shift[text[end]] {
		for i, j := end, last; text[i] == pattern[j]; i, j = i-1, j-1 {
			if j == 0 {
				return i
			}
		}
	}
	return -1
}

func (s *searcher) Next(text []byte, previous int) int {
	return s.Index(text, previous+s.shift[s.pattern[len(s.pattern)-1]])
}
