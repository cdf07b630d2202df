package algorithms

import (
	"slices"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/trait"
)

// longestFirst gives a matcher the patterns in order of length, so that the first
// of them at an offset is the longest. Searching then costs only their renumbering.
func longestFirst(compile compiler, in Mode) compiler {
	isLonger := func(a, b []byte) int { return len(b) - len(a) }
	if in.Unicode { // a match has as many characters as its pattern, but not as many bytes
		isLonger = func(a, b []byte) int { return utf8.RuneCount(b) - utf8.RuneCount(a) }
	}
	return func(patterns [][]byte) (Matcher, error) {
		isEmpty := func(pattern []byte) bool { return len(pattern) == 0 }
		if slices.IsSortedFunc(patterns, isLonger) || slices.ContainsFunc(patterns, isEmpty) { // an error names the caller's number
			return compile(patterns)
		}

		order := make([]int, len(patterns))
		for i := range order {
			order[i] = i
		}
		slices.SortStableFunc(order, func(a, b int) int { return isLonger(patterns[a], patterns[b]) })
		sorted, numbers := make([][]byte, len(patterns)), make(copies, len(patterns))
		for i, number := range order {
			sorted[i], numbers[i] = patterns[number], order[i:i+1]
		}

		m, err := compile(sorted)
		if err != nil {
			return nil, err
		}
		return &adapted{
			calls:  numbers.restoredIn(callsOf(m)),
			stream: numbers.restoredInStream(ownStream(m)), passesEach: trait.PassesEach(m),
		}, nil
	}
}
