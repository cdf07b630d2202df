package kmp

import (
	"cmp"
	"slices"
	"strings"
)

// Index returns the offset of the first occurrence of pattern in text, or -1.
// An empty pattern is found at 0.
func Index(text, pattern string) int {
	if pattern == "" {
		return 0
	}
	p := []byte(pattern)
	return (&lengthSearcher{p, LengthTable(p)}).Index([]byte(text), 0)
}

// Positions returns the offset of every occurrence of pattern in text,
// overlapping ones too. An empty pattern has none.
func Positions[T comparable](text, pattern []T) []int {
	var positions []int
	eachPosition(text, pattern, func(start int) {
		if len(positions) == cap(positions) { // append grows large slices by only a quarter
			positions = slices.Grow(positions, len(positions))
		}
		positions = append(positions, start)
	})
	return positions
}

func eachPosition[T comparable](text, pattern []T, visit func(start int)) {
	if len(pattern) == 0 {
		return
	}
	table, matched := LengthTable(pattern), 0
	for i, next := range text {
		if matched = advance(pattern, table, matched, next); matched == len(pattern) {
			visit(i + 1 - matched)
			matched = table[matched-1]
		}
	}
}

// LongestBorder returns the longest proper prefix of s that is also its suffix.
func LongestBorder(s string) string {
	if s == "" {
		return ""
	}
	return s[:LengthTable([]byte(s))[len(s)-1]]
}

// IsRepetition reports whether s is two or more copies of a shorter string.
func IsRepetition(s string) bool {
	border := len(LongestBorder(s))
	return border > 0 && len(s)%(len(s)-border) == 0
}

// ShortestPalindrome returns the shortest palindrome, byte for byte, that ends in s.
func ShortestPalindrome(s string) string {
	forward, backward := []byte(s), []byte(s)
	slices.Reverse(backward)
	// Searching the reversal for s ends on s's longest palindromic prefix.
	// Joining the two with a separator would fail on input that holds it.
	table, matched := LengthTable(forward), 0
	for _, next := range backward {
		matched = advance(forward, table, matched, next)
	}
	return string(backward[:len(s)-matched]) + s
}

// RepeatsToContain returns the fewest copies of a that hold b when joined, or
// -1 if no number does. An empty b needs none.
func RepeatsToContain(a, b string) int {
	if b == "" {
		return 0
	}
	if a == "" {
		return -1
	}
	// The first occurrence, if any, starts inside the first copy.
	at := Index(strings.Repeat(a, len(b)/len(a)+2), b)
	if at < 0 {
		return -1
	}
	return (at + len(b) + len(a) - 1) / len(a)
}

// CountTrend counts the windows of len(trend)+1 values whose steps rise (1),
// stay (0) or fall (-1) as trend says. An empty trend fits every single value.
func CountTrend(values, trend []int) int {
	if len(trend) == 0 || len(values) == 0 {
		return len(values)
	}
	steps := make([]int, len(values)-1)
	for i := range steps {
		steps[i] = cmp.Compare(values[i+1], values[i])
	}
	count := 0
	eachPosition(steps, trend, func(int) { count++ })
	return count
}
