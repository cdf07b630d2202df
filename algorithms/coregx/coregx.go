// Package coregx enters github.com/coregx/ahocorasick, a table-driven
// Aho-Corasick that skips ahead to the patterns' first bytes.
//
// Its table walk takes O(n) time, and it returns overlapping matches as a slice,
// so counting them takes space for each. Its IsMatch takes O(n²) time at worst:
// after each false start it scans the rest of the text for every first byte. Its
// Find returns the match that ends first. Where one pattern lies within another
// that may not be the leftmost, so the adapter then chooses among the library's
// overlapping matches.
//
// For Contains, the adapter takes IsMatch on short texts, Find with few first bytes or on a line that is likely to match, and
// otherwise FindAll(text, 1). It turns byte classes off where there would be 255 or more.
package coregx

import (
	"bytes"
	"cmp"
	"iter"
	"math"
	"slices"

	library "github.com/coregx/ahocorasick"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/seen"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/trait"
)

// Algorithm is the library, with the call that suits each job.
var Algorithm = algorithms.Algorithm{
	Name:      "coregx",
	Compile:   algorithms.FromCalls("", compiler(false)).Compile,
	Summary:   "github.com/coregx/ahocorasick",
	Bounds:    "O(n + matches)",
	WorstCase: "nested-suffixes",
}

// IsMatch is the library as its README uses it to ask whether any pattern occurs.
var IsMatch = algorithms.Algorithm{
	Name:      "coregx-ismatch",
	Compile:   algorithms.FromCalls("", compiler(true)).Compile,
	Summary:   "coregx, always answering contains with IsMatch",
	Bounds:    "contains O(n²)",
	WorstCase: "absent-first-byte",
	Scope:     trait.Scope{Op: operation.Contains},
}

const (
	// Skipping ahead costs a scan for each first byte, and pays for up to this many.
	fewFirstBytes = 3
	// Find does not skip in a shorter text than this.
	leastSkipped = 128
	// A pattern of up to this length makes a match likely.
	shortWord = 4
	// In a text of up to this length, IsMatch's rescanning does no harm.
	longestLine = 256
)

type matcher struct {
	*library.Automaton
	firstBytes, longest int
	// findsBelow is the length from which a text goes to FindAll, and not to Find.
	findsBelow int
}

func compiler(alwaysIsMatch bool) func(patterns [][]byte) (algorithms.Calls, error) {
	return func(patterns [][]byte) (algorithms.Calls, error) {
		m, err := build(patterns)
		if err != nil {
			return algorithms.Calls{}, err
		}
		calls := algorithms.Calls{
			Walk: m.walk, Contains: m.contains, Count: m.count, Find: m.findEarliest, Which: m.which, Derived: []string{operation.Which},
		}
		if alwaysIsMatch {
			calls.Contains = m.IsMatch
		}
		holdsAnother := func(pattern []byte) bool { return len(m.FindAllOverlapping(pattern)) > 1 }
		if slices.ContainsFunc(patterns, holdsAnother) {
			calls.Find, calls.Derived = m.findLeftmost, append(calls.Derived, operation.Find)
			return calls, nil
		}

		calls.FindAll, calls.CountDisjoint = m.findAll, m.Count
		if m.firstBytes > 1 { // Count would rescan the text for each one that is absent
			calls.CountDisjoint, calls.Derived = m.countInOrder, append(calls.Derived, operation.CountDisjoint)
		}
		return calls, nil
	}
}

func build(patterns [][]byte) (m *matcher, err error) {
	m = new(matcher)
	var used, first [256]byte
	for _, pattern := range patterns {
		m.longest = max(m.longest, len(pattern))
		first[pattern[0]] = 1
		for _, b := range pattern {
			used[b] = 1
		}
	}
	m.firstBytes = bytes.Count(first[:], []byte{1})
	if m.firstBytes <= fewFirstBytes {
		m.findsBelow = math.MaxInt
	} else if slices.ContainsFunc(patterns, func(pattern []byte) bool { return len(pattern) <= shortWord }) {
		m.findsBelow = leastSkipped
	}

	// The library numbers its classes in a byte, which overflows from 255 distinct bytes.
	classesFit := bytes.Count(used[:], []byte{1}) < 255
	m.Automaton, err = library.NewBuilder().SetByteClasses(classesFit).AddPatterns(patterns).Build()
	return m, err
}

func convert(m library.Match, offset int) algorithms.Match {
	return algorithms.Match{Pattern: m.PatternID, Start: offset + m.Start, End: offset + m.End}
}

func (m *matcher) contains(text []byte) bool {
	if m.firstBytes == 1 || m.firstBytes <= fewFirstBytes && len(text) <= longestLine {
		return m.IsMatch(text)
	}
	_, found := m.findEarliest(text)
	return found
}

// findEarliest returns the match that ends first. FindAll has the quicker loop, but never skips ahead, and allocates if it finds a match.
func (m *matcher) findEarliest(text []byte) (algorithms.Match, bool) {
	if len(text) < m.findsBelow {
		match, found := m.Find(text, 0)
		return convert(match, 0), found
	}
	if matches := m.FindAll(text, 1); len(matches) > 0 {
		return convert(matches[0], 0), true
	}
	return algorithms.Match{}, false
}

func (m *matcher) findLeftmost(text []byte) (algorithms.Match, bool) {
	earliest, found := m.findEarliest(text)
	if !found {
		return earliest, false
	}
	lo, hi := max(0, earliest.End-m.longest), min(len(text), earliest.Start+m.longest)
	leftmostFirst := func(a, b library.Match) int { return cmp.Or(a.Start-b.Start, a.PatternID-b.PatternID) }
	return convert(slices.MinFunc(m.FindAllOverlapping(text[lo:hi]), leftmostFirst), lo), true
}

func (m *matcher) count(text []byte) int { return len(m.FindAllOverlapping(text)) }

// countInOrder is for patterns of which none holds another, so that matches start in the order in which they end.
func (m *matcher) countInOrder(text []byte) (count int) {
	resume := 0
	for _, match := range m.FindAllOverlapping(text) { // its loop is faster than FindAll's
		if match.Start >= resume {
			count, resume = count+1, match.End
		}
	}
	return count
}

func (m *matcher) findAll(text []byte) iter.Seq[algorithms.Match] {
	return func(yield func(algorithms.Match) bool) {
		for _, match := range m.FindAll(text, -1) {
			if !yield(convert(match, 0)) {
				return
			}
		}
	}
}

func (m *matcher) which(text []byte) []int {
	var found seen.Marks
	for _, match := range m.FindAllOverlapping(text) {
		found.Add(match.PatternID)
	}
	return found.Release()
}

func (m *matcher) walk(text []byte, yield func(algorithms.Match) bool) {
	for _, match := range m.FindAllOverlapping(text) {
		if !yield(convert(match, 0)) {
			return
		}
	}
}
