// Package strcase enters github.com/charlievieth/strcase, which is package strings with Unicode's case ignored.
//
// It folds as it compares, so it needs no copy of the text and has nothing to
// compile. It falls back on a rolling hash: O(nm) time at worst. Choose it for
// one pattern, used once. It has no exact search, so in other modes this is strings.Index.
//
// It takes every invalid byte for U+FFFD, so a pattern that holds that is refused. Version
// 0.0.6 can also miss a match after such a byte, as its rolling hash counts three
// bytes for one. So the adapter checks the text that a search has passed, inside its time.
package strcase

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"
	"unsafe"

	library "github.com/charlievieth/strcase"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/stringsindex"
	"github.com/needlebench/needlebench/internal/trait"
)

// Algorithm is strcase.Index, with no copy of the text. A run measures it only with Unicode's case folded.
var Algorithm = algorithms.Algorithm{
	Name:      "strcase",
	Compile:   stringsindex.Algorithm.Compile,
	CompileIn: compile,
	Options:   algorithms.Mode{Unicode: true},
	Summary:   "charlievieth/strcase, for --unicode only",
	Bounds:    "O(nm)",
	Limits:    limits,
	WorstCase: "all-match",
	Scope:     trait.Scope{Unicode: true},
}

const limits = "patterns must not hold U+FFFD"

var lift = algorithms.Lift(func(pattern []byte) *searcher { return &searcher{string(pattern)} })

func compile(patterns [][]byte, _ algorithms.Mode) (algorithms.Matcher, error) {
	for _, pattern := range patterns {
		if bytes.ContainsRune(pattern, utf8.RuneError) {
			return nil, fmt.Errorf("%w: %s", algorithms.ErrUnsupported, limits)
		}
	}
	return lift(patterns)
}

type searcher struct{ pattern string }

var _ trait.Folder = (*searcher)(nil)

func (s *searcher) FoldsUnicode() {}

func (s *searcher) Index(text []byte, from int) int {
	rest := unsafe.String(unsafe.SliceData(text[from:]), len(text)-from)
	at := library.Index(rest, s.pattern)
	passed := rest
	if at >= 0 {
		passed = rest[:at]
	}
	// A search that resumes inside a character starts with bytes that are invalid alone. Those do no harm.
	if !utf8.ValidString(strings.TrimLeftFunc(passed, isInvalid)) {
		at = s.indexInValidParts(rest)
	}
	if at < 0 {
		return -1
	}
	return from + at
}

func isInvalid(r rune) bool { return r == utf8.RuneError }

func (s *searcher) indexInValidParts(text string) int {
	for from := 0; from < len(text); {
		part := text[from:]
		if end := strings.IndexFunc(part, isInvalid); end >= 0 {
			part = part[:end]
		}
		if at := library.Index(part, s.pattern); at >= 0 {
			return from + at
		}
		from += len(part) + 1
	}
	return -1
}

func (s *searcher) Next(text []byte, previous int) int { return s.Index(text, previous+1) }
