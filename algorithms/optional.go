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

// VisitAll gives yield what All would. It uses the matcher's own method if it has one:
//
//	VisitAll(text []byte, yield func(Match) bool)
//
// An iterator that is returned through an interface is allocated, which can take longer than searching a line.
func VisitAll(m Matcher, text []byte, yield func(Match) bool) {
	if own, has := m.(trait.Visitor[Match]); has {
		own.VisitAll(text, yield)
	} else {
		m.All(text)(yield)
	}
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
