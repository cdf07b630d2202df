package algorithms

import (
	"github.com/needlebench/needlebench/algorithms/internal/seen"
	"github.com/needlebench/needlebench/internal/trait"
)

// Which returns the patterns that occur, each once, in any order. It uses the
// matcher's own method if it has one:
//
//	Which(text []byte) []int
//
// Otherwise it goes through All, which takes time for every match.
func Which(m Matcher, text []byte) []int {
	if own, has := m.(trait.Whicher); has {
		return own.Which(text)
	}
	return whichOfAll(m, text)
}

// whichOfAll is apart so that only its callers pay for the loop's closure.
func whichOfAll(m Matcher, text []byte) []int {
	var found seen.Marks
	for match := range m.All(text) {
		found.Add(match.Pattern)
	}
	return found.Release()
}
