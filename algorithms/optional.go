package algorithms

import (
	"iter"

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

// FindAll yields, in text order, the matches that CountDisjoint counts. It uses
// the matcher's own method if it has one:
//
//	FindAll(text []byte) iter.Seq[Match]
//
// Otherwise it calls Find again after each match.
func FindAll(m Matcher, text []byte) iter.Seq[Match] {
	if own, has := m.(trait.FindAller[Match]); has {
		return own.FindAll(text)
	}
	return func(yield func(Match) bool) {
		for from := 0; ; {
			match, found := m.Find(text[from:])
			if !found || !yield(match.shifted(from)) {
				return
			}
			from += match.End
		}
	}
}
