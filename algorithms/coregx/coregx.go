// Package coregx enters github.com/coregx/ahocorasick, a table-driven
// Aho-Corasick that skips ahead to the patterns' first bytes.
//
// Its table walk takes O(n) time, and it returns overlapping matches as a slice,
// so counting them takes space for each. Its IsMatch takes O(n²) time at worst:
// after each false start it scans the rest of the text for a first byte that is
// absent. Its Find returns the match that ends first. Where pattern lengths differ
// that may not be the leftmost, so the adapter then chooses among the library's
// overlapping matches.
package coregx

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	library "github.com/coregx/ahocorasick"

	"github.com/needlebench/needlebench/algorithms"
)

// Algorithm is the library with its default settings.
var Algorithm = algorithms.Algorithm{
	Name:      "coregx",
	Compile:   compile,
	Summary:   "github.com/coregx/ahocorasick",
	Bounds:    "O(n + matches); contains O(n²)",
	WorstCase: "absent-first-byte",
}

type matcher struct {
	library    *library.Automaton
	longest    int
	sameLength bool
	single     bool
}

func compile(patterns [][]byte) (algorithms.Matcher, error) {
	if len(patterns) == 0 { // the library refuses an empty list
		return algorithms.FromIndex("", nil).Compile(nil)
	}
	patterns, err := algorithms.ClonePatterns(patterns)
	if err != nil {
		return nil, err
	}
	m := &matcher{sameLength: true, single: len(patterns) == 1}
	var used [256]bool
	distinct := 0
	for _, pattern := range patterns {
		m.longest = max(m.longest, len(pattern))
		m.sameLength = m.sameLength && len(pattern) == len(patterns[0])
		for _, b := range pattern {
			if !used[b] {
				used[b] = true
				distinct++
			}
		}
	}
	// The library numbers its classes in a byte, which overflows from 255 distinct bytes.
	classesFit := distinct < 255
	if m.library, err = library.NewBuilder().SetByteClasses(classesFit).AddPatterns(patterns).Build(); err != nil {
		return nil, fmt.Errorf("%w: %v", algorithms.ErrUnsupported, err)
	}
	return m, nil
}

func convert(m library.Match, offset int) algorithms.Match {
	return algorithms.Match{Pattern: m.PatternID, Start: offset + m.Start, End: offset + m.End}
}

func leftmostFirst(a, b library.Match) int {
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.PatternID, b.PatternID))
}

func (m *matcher) Contains(text []byte) bool { return m.library.IsMatch(text) }
func (m *matcher) Count(text []byte) int     { return len(m.library.FindAllOverlapping(text)) }

func (m *matcher) Find(text []byte) (algorithms.Match, bool) {
	first, found := m.library.Find(text, 0)
	if !found || m.sameLength {
		return convert(first, 0), found
	}
	lo, hi := max(0, first.End-m.longest), min(len(text), first.Start+m.longest)
	return convert(slices.MinFunc(m.library.FindAllOverlapping(text[lo:hi]), leftmostFirst), lo), true
}

func (m *matcher) CountDisjoint(text []byte) int {
	if m.single {
		return m.library.Count(text)
	}
	if m.sameLength { // Count would rescan the text for each absent first byte
		return len(m.library.FindAll(text, -1))
	}
	matches := m.library.FindAllOverlapping(text)
	slices.SortFunc(matches, leftmostFirst)
	count, resume := 0, 0
	for _, match := range matches {
		if match.Start >= resume {
			count, resume = count+1, match.End
		}
	}
	return count
}

func (m *matcher) All(text []byte) iter.Seq[algorithms.Match] {
	return func(yield func(algorithms.Match) bool) {
		for _, match := range m.library.FindAllOverlapping(text) {
			if !yield(convert(match, 0)) {
				return
			}
		}
	}
}
