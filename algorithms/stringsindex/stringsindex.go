// Package stringsindex enters the standard library's strings.Index and strings.Count.
//
// They scan for the first byte with vector instructions. After too many false
// starts they turn to brute force for short patterns, and to a rolling hash with
// a fixed multiplier for long ones: O(nm) time at worst, and no space. Choose
// them for one pattern in text that no adversary controls.
package stringsindex

import (
	"iter"
	"strings"
	"unsafe"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/internal/trait"
)

// Algorithm is strings.Index and strings.Count, with no copy of the text.
var Algorithm = algorithms.Algorithm{
	Name:      "strings-index",
	Compile:   compile,
	Summary:   "Go's strings.Index and strings.Count",
	Bounds:    "O(nm)",
	WorstCase: "hash-collision",
}

var lift = algorithms.Lift(func(pattern []byte) *searcher { return &searcher{view(pattern)} })

func compile(patterns [][]byte) (algorithms.Matcher, error) {
	matcher, err := lift(patterns)
	if err != nil || len(patterns) != 1 {
		return matcher, err
	}
	return &single{matcher, string(patterns[0])}, nil
}

// view is safe because package strings neither keeps nor changes its arguments.
func view(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

type searcher struct{ pattern string }

func (s *searcher) Index(text []byte, from int) int {
	if at := strings.Index(view(text[from:]), s.pattern); at >= 0 {
		return from + at
	}
	return -1
}

func (s *searcher) Next(text []byte, previous int) int { return s.Index(text, previous+1) }

// single calls the library directly wherever it has the operation.
type single struct {
	algorithms.Matcher
	pattern string
}

var (
	_ trait.Whicher                     = (*single)(nil)
	_ trait.FindAller[algorithms.Match] = (*single)(nil)
)

func (s *single) Contains(text []byte) bool     { return strings.Contains(view(text), s.pattern) }
func (s *single) CountDisjoint(text []byte) int { return strings.Count(view(text), s.pattern) }

func (s *single) Which(text []byte) []int { return algorithms.Which(s.Matcher, text) }

func (s *single) VisitAll(text []byte, yield func(algorithms.Match) bool) {
	algorithms.VisitAll(s.Matcher, text, yield)
}

func (s *single) FindAll(text []byte) iter.Seq[algorithms.Match] {
	return algorithms.FindAll(s.Matcher, text)
}

func (s *single) Find(text []byte) (algorithms.Match, bool) {
	if at := strings.Index(view(text), s.pattern); at >= 0 {
		return algorithms.Match{Start: at, End: at + len(s.pattern)}, true
	}
	return algorithms.Match{}, false
}

func (s *single) Count(text []byte) int {
	if len(s.pattern) == 1 { // single bytes cannot overlap
		return s.CountDisjoint(text)
	}
	return s.Matcher.Count(text)
}
