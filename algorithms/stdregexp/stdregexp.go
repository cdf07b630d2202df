// Package stdregexp enters the standard library's regexp, on quoted literals.
//
// It skips to a common literal prefix if there is one, and otherwise simulates
// an automaton: O(nM) time at worst for M pattern bytes. Choose it when the
// patterns may stop being literals.
//
// regexp reads UTF-8 and takes every invalid byte for U+FFFD. A pattern that is
// not UTF-8, or that holds U+FFFD, is therefore refused. The text may be any bytes.
package stdregexp

import (
	"bytes"
	"fmt"
	"iter"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/casefold"
	"github.com/needlebench/needlebench/internal/trait"
)

// Algorithm is one alternation of all patterns. That cannot report overlapping
// matches, so Count, All and Which use one expression for each pattern.
var Algorithm = algorithms.Algorithm{
	Name:      "regexp",
	Compile:   func(patterns [][]byte) (algorithms.Matcher, error) { return compile(patterns, algorithms.Mode{}) },
	CompileIn: compile,
	// (?i) cannot be kept to ASCII, and \b knows only ASCII letters.
	Options:   algorithms.Mode{Longest: true, Unicode: true},
	Summary:   "Go's regexp, on quoted literals",
	Bounds:    "O(nm)",
	Limits:    limits,
	WorstCase: "all-match",
}

const limits = "patterns must be UTF-8 without U+FFFD"

type matcher struct {
	either   *regexp.Regexp
	lowest   map[string]int // by pattern, which is folded if the text is
	folds    bool
	separate func() algorithms.Matcher
}

var (
	_ trait.Whicher                     = (*matcher)(nil)
	_ trait.Repeater                    = (*matcher)(nil)
	_ trait.FindAller[algorithms.Match] = (*matcher)(nil)
)

var lift = algorithms.Lift(func(pattern []byte) searcher {
	// Cannot fail: the alternation that holds this pattern has compiled.
	return searcher{regexp.MustCompile(regexp.QuoteMeta(string(pattern)))}
})

const folding = "(?i)"

var liftFolding = algorithms.Lift(func(pattern []byte) foldingSearcher {
	return foldingSearcher{searcher{regexp.MustCompile(folding + regexp.QuoteMeta(string(pattern)))}}
})

func compile(patterns [][]byte, in algorithms.Mode) (algorithms.Matcher, error) {
	patterns, err := algorithms.ClonePatterns(patterns)
	if err != nil || len(patterns) == 0 {
		return emptyOrError(err)
	}
	quoted, lowest := make([]string, len(patterns)), make(map[string]int, len(patterns))
	for i := len(patterns) - 1; i >= 0; i-- {
		if bytes.ContainsRune(patterns[i], utf8.RuneError) { // true for invalid bytes too
			return nil, fmt.Errorf("%w: %s", algorithms.ErrUnsupported, limits)
		}
		quoted[i] = regexp.QuoteMeta(string(patterns[i]))
		lowest[string(asKey(patterns[i], in.Unicode))] = i
	}
	flags, liftEach := "", lift
	if in.Unicode {
		flags, liftEach = folding, liftFolding
	}
	either, err := regexp.Compile(flags + strings.Join(quoted, "|"))
	if err != nil {
		return nil, fmt.Errorf("%w: past regexp's limit on size or nesting: %.80s", algorithms.ErrUnsupported, err)
	}
	if in.Longest {
		either.Longest()
	}
	return &matcher{either, lowest, in.Unicode, sync.OnceValue(func() algorithms.Matcher {
		separate, _ := liftEach(patterns) // no pattern is empty
		return separate
	})}, nil
}

func asKey(literal []byte, folds bool) []byte {
	if folds {
		return casefold.Append(nil, literal)
	}
	return literal
}

// emptyOrError avoids the empty alternation, which would match everywhere.
func emptyOrError(err error) (algorithms.Matcher, error) {
	if err != nil {
		return nil, err
	}
	return lift(nil)
}

func (m *matcher) Contains(text []byte) bool                  { return m.either.Match(text) }
func (m *matcher) Count(text []byte) int                      { return m.separate().Count(text) }
func (m *matcher) All(text []byte) iter.Seq[algorithms.Match] { return m.separate().All(text) }

func (m *matcher) VisitAll(text []byte, yield func(algorithms.Match) bool) {
	algorithms.VisitAll(m.separate(), text, yield)
}

func (m *matcher) Which(text []byte) []int { return algorithms.Which(m.separate(), text) }

// PassesEach holds for the alternation too, which follows a thread for each pattern.
func (m *matcher) PassesEach() bool { return true }

func (m *matcher) Find(text []byte) (algorithms.Match, bool) {
	span := m.either.FindIndex(text)
	if span == nil {
		return algorithms.Match{}, false
	}
	return m.matchAt(text, span), true
}

func (m *matcher) CountDisjoint(text []byte) int {
	count := 0
	for span := m.either.FindIndex(text); span != nil; span = m.either.FindIndex(text) {
		count, text = count+1, text[span[1]:]
	}
	return count
}

func (m *matcher) FindAll(text []byte) iter.Seq[algorithms.Match] {
	return func(yield func(algorithms.Match) bool) {
		for _, span := range m.either.FindAllIndex(text, -1) {
			if !yield(m.matchAt(text, span)) {
				return
			}
		}
	}
}

func (m *matcher) matchAt(text []byte, span []int) algorithms.Match {
	match := algorithms.Match{Start: span[0], End: span[1]}
	if len(m.lowest) > 1 {
		match.Pattern = m.lowest[string(asKey(text[match.Start:match.End], m.folds))]
	}
	return match
}

type searcher struct{ literal *regexp.Regexp }

func (s searcher) Index(text []byte, from int) int {
	if span := s.literal.FindIndex(text[from:]); span != nil {
		return from + span[0]
	}
	return -1
}

func (s searcher) Next(text []byte, previous int) int { return s.Index(text, previous+1) }

type foldingSearcher struct{ searcher }

var _ trait.Folder = foldingSearcher{}

func (foldingSearcher) FoldsUnicode() {}
