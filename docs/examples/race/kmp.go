// Package race has a search for the manual's race of functions.
package race

// Index returns the first position of the pattern, or -1.
func Index(text, pattern string) int {
	lps := make([]int, len(pattern))
	for i, border := 1, 0; i < len(pattern); i++ {
		for border > 0 && pattern[i] != pattern[border] {
			border = lps[border-1]
		}
		if pattern[i] == pattern[border] {
			border++
		}
		lps[i] = border
	}
	for end, matched := 0, 0; end < len(text); end++ {
		for matched > 0 && text[end] != pattern[matched] {
			matched = lps[matched-1]
		}
		if text[end] == pattern[matched] {
			matched++
		}
		if matched == len(pattern) {
			return end + 1 - matched
		}
	}
	return -1
}
