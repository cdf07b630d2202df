package algorithms

import (
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms/internal/casefold"
	"github.com/needlebench/needlebench/internal/trait"
)

// A Searcher looks for one non-empty pattern. Both methods return an offset in
// text, or -1, and must be safe for concurrent use.
type Searcher interface {
	// Index returns the first occurrence at or after from, which is at most len(text).
	Index(text []byte, from int) int
	// Next returns the first occurrence after the one at previous. Index(text,
	// previous+1) is correct; using what the last match proved keeps a count
	// of overlapping matches linear.
	Next(text []byte, previous int) int
}

// Lift turns a one-pattern algorithm into a Compile function for any number of
// patterns, which passes over the text once for each. prepare may keep its argument.
func Lift[S Searcher](prepare func(pattern []byte) S) func(patterns [][]byte) (Matcher, error) {
	var ofThisType S
	_, folds := Searcher(ofThisType).(trait.Folder)
	_, resumes := Searcher(ofThisType).(trait.Resumer)
	return func(patterns [][]byte) (Matcher, error) {
		patterns, err := ClonePatterns(patterns)
		if err != nil {
			return nil, err
		}
		needles := make([]needle, len(patterns))
		for i, pattern := range patterns {
			needles[i] = needle{Searcher: prepare(pattern), length: len(pattern)}
			if folds {
				needles[i].length, needles[i].characters = casefold.Widest(pattern), utf8.RuneCount(pattern)
			}
		}
		if resumes {
			return &resumed{lifted{needles}}, nil
		}
		return &lifted{needles}, nil
	}
}

// FromIndex makes an Algorithm of a function that behaves like bytes.Index.
func FromIndex(name string, index func(text, pattern []byte) int) Algorithm {
	return Algorithm{
		Name:    name,
		Compile: Lift(func(pattern []byte) *indexSearcher { return &indexSearcher{index, pattern} }),
	}
}

type indexSearcher struct {
	index   func(text, pattern []byte) int
	pattern []byte
}

func (s *indexSearcher) Index(text []byte, from int) int {
	if at := s.index(text[from:], s.pattern); at >= 0 {
		return from + at
	}
	return -1
}

func (s *indexSearcher) Next(text []byte, previous int) int { return s.Index(text, previous+1) }
