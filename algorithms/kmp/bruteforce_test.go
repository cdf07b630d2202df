package kmp_test

import (
	"slices"
	"strings"
)

// agree compares a byte at a time, so that no vector instruction hides a quadratic cost.
func agree(a, b string) bool {
	for i := range len(a) {
		if a[i] != b[i] {
			return false
		}
	}
	return true
}

func bruteBorder(s string) string {
	for length := len(s) - 1; length > 0; length-- {
		if agree(s[:length], s[len(s)-length:]) {
			return s[:length]
		}
	}
	return ""
}

// bruteTable appends to lead each prefix's border length, plus add.
func bruteTable(s string, add int, lead ...int) []int {
	for i := range len(s) {
		lead = append(lead, len(bruteBorder(s[:i+1]))+add)
	}
	return lead
}

func brutePositions(text, pattern string) (positions []int) {
	for i := 0; pattern != "" && i+len(pattern) <= len(text); i++ {
		if agree(pattern, text[i:]) {
			positions = append(positions, i)
		}
	}
	return positions
}

func bruteIndex(text, pattern string) int {
	for i := 0; i+len(pattern) <= len(text); i++ {
		if agree(pattern, text[i:]) {
			return i
		}
	}
	return -1
}

func bruteIsRepetition(s string) bool {
	for period := 1; period < len(s); period++ {
		if agree(s[period:], s) && len(s)%period == 0 {
			return true
		}
	}
	return false
}

func brutePalindrome(s string) string {
	reversed := []byte(s)
	slices.Reverse(reversed)
	for backward, added := string(reversed), 0; ; added++ {
		if agree(backward[added:], s) {
			return backward[:added] + s
		}
	}
}

func bruteRemoveAll(s, part string) string {
	for at := bruteIndex(s, part); at >= 0 && part != ""; at = bruteIndex(s, part) {
		s = s[:at] + s[at+len(part):]
	}
	return s
}

func bruteRepeats(a, b string) int {
	for copies := 0; copies <= len(b)/max(1, len(a))+3; copies++ {
		if bruteIndex(strings.Repeat(a, copies), b) >= 0 {
			return copies
		}
	}
	return -1
}

func bruteTrend(values, trend []int) (count int) {
	for start := 0; start+len(trend) < len(values); start++ {
		fits := true
		for j := 0; j < len(trend) && fits; j++ {
			before, after := values[start+j], values[start+j+1]
			fits = trend[j] == 1 && after > before || trend[j] == 0 && after == before || trend[j] == -1 && after < before
		}
		if fits {
			count++
		}
	}
	return count
}
