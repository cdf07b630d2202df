package adaptive

import (
	"slices"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/set"
	"github.com/needlebench/needlebench/algorithms/internal/scratch"
)

var founds scratch.Pool[set.Found]

// AppendWhich appends the number of each pattern that occurs, once, in rising order.
// Unlike [Set.FindAll], it also finds a pattern that only overlaps another. It takes linear time however often they match.
func (s *Set) AppendWhich(dst []int, text []byte) []int {
	if s.many == nil {
		if s.Contains(text) {
			return append(dst, 0)
		}
		return dst
	}
	from := 0
	if s.isLine(text) {
		if from = s.firstPossible(text); from == len(text) {
			return dst
		}
	}
	found := founds.Get(0)
	s.search(&set.Query{Text: text, From: from, To: len(text), Goal: set.ListPatterns, Found: found}, nil)
	dst = s.appendNumbers(dst, found.Patterns)
	found.Reset()
	founds.Put(found)
	return dst
}

// AppendWhichString is [Set.AppendWhich] for a string.
func (s *Set) AppendWhichString(dst []int, text string) []int { return s.AppendWhich(dst, view(text)) }

// appendNumbers appends each of the caller's numbers for some ranks, in rising order.
func (s *Set) appendNumbers(dst, ranks []int) []int {
	before := len(dst)
	if s.many == nil || s.many.Numbers == nil {
		dst = append(dst, ranks...)
	} else {
		for _, rank := range ranks {
			s.yieldCopies(Match{Pattern: rank}, func(match Match) bool {
				dst = append(dst, match.Pattern)
				return true
			})
		}
	}
	slices.Sort(dst[before:])
	return dst
}
