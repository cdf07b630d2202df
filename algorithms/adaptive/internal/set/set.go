// Package set is adaptive's matcher for several patterns.
//
// The patterns are split by length among a few filters. Each filter knows a
// window of each of its patterns, the one that seems least likely to occur by
// chance, and proposes the offsets at which some window may lie. An index then
// names the patterns to compare there.
//
// Comparing draws on a credit that grows with the text passed. Where it runs
// out, Aho-Corasick takes the next stretch, which is longer than any pattern,
// and then the filters are tried again. A dictionary's trie may take it instead, for
// as long as that needs only a few steps for a byte. So a search takes O(n) time, and
// All also time for its matches. Both are built when a text first needs them.
package set

import (
	"fmt"
	"iter"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/automaton"
	"github.com/needlebench/needlebench/internal/ascii"
	"github.com/needlebench/needlebench/internal/trait"
)

// A Set is an algorithms.Matcher.
type Set struct {
	patterns
	filters []filter

	walkers
}

var (
	_ trait.Whicher                     = (*Set)(nil)
	_ trait.FindAller[algorithms.Match] = (*Set)(nil)
)

// patterns are kept end to end, and lowered if they fold.
type patterns struct {
	bytes   []byte
	starts  []uint32 // and the end of the last
	longest int
	fold    bool
}

func (p *patterns) count() int          { return len(p.starts) - 1 }
func (p *patterns) get(i uint32) []byte { return p.bytes[p.starts[i]:p.starts[i+1]] }

func (p *patterns) list() [][]byte {
	list := make([][]byte, p.count())
	for i := range list {
		list[i] = p.get(uint32(i))
	}
	return list
}

// New copies the patterns. With fold, it ignores the case of ASCII letters.
func New(list [][]byte, fold bool) (*Set, error) {
	if err := automaton.CheckSize(list); err != nil {
		return nil, err
	}
	s := &Set{patterns: patterns{starts: make([]uint32, len(list)+1), fold: fold}}
	for i, pattern := range list {
		if len(pattern) == 0 {
			return nil, fmt.Errorf("pattern %d: %w", i, algorithms.ErrEmptyPattern)
		}
		s.starts[i+1], s.longest = s.starts[i]+uint32(len(pattern)), max(s.longest, len(pattern))
	}
	s.bytes = make([]byte, 0, s.starts[len(list)]+8) // a word can be read at any pattern
	for _, pattern := range list {
		if fold {
			s.bytes = ascii.AppendLower(s.bytes, pattern)
		} else {
			s.bytes = append(s.bytes, pattern...)
		}
	}
	model := newTextModel(&s.patterns)
	s.filters = plan(&s.patterns, model)
	s.planWalks(list, model.distinctBytes)
	return s, nil
}

func (s *Set) Contains(text []byte) bool {
	if a := s.opener.Load(); a != nil && s.earlyMatches.walks(text) {
		_, read := a.Advance(0, text[:min(len(text), opening)])
		if read >= 0 || len(text) <= opening {
			return read >= 0
		}
	}
	search := search{Set: s, text: text, goal: findAny}
	search.run(nil)
	return search.matches > 0
}

func (s *Set) Find(text []byte) (algorithms.Match, bool) {
	if a := s.opener.Load(); a != nil && s.earlyMatches.walks(text) {
		match, read := a.Leftmost(text[:min(len(text), opening)], 0)
		switch isWhole := len(text) <= opening; {
		case read >= 0 && (isWhole || read < opening):
			match.Pattern = int(a.patterns[match.Pattern])
			return match, true
		case isWhole:
			return algorithms.Match{}, false
		}
	}
	search := search{Set: s, text: text, goal: findFirst}
	search.run(nil)
	return search.first, search.matches > 0
}

func (s *Set) Count(text []byte) int {
	search := search{Set: s, text: text, goal: countAll}
	search.run(nil)
	return search.matches
}

func (s *Set) CountDisjoint(text []byte) int {
	search := search{Set: s, text: text, goal: countDisjoint}
	search.run(nil)
	return search.matches
}

// Which returns the patterns that occur.
func (s *Set) Which(text []byte) []int {
	search := search{Set: s, text: text, goal: listPatterns}
	search.run(nil)
	return search.found.Patterns
}

func (s *Set) All(text []byte) iter.Seq[algorithms.Match] {
	return func(yield func(algorithms.Match) bool) {
		search := search{Set: s, text: text, goal: visitAll}
		search.run(yield)
	}
}

// FindAll yields the matches that CountDisjoint counts.
func (s *Set) FindAll(text []byte) iter.Seq[algorithms.Match] {
	return func(yield func(algorithms.Match) bool) {
		search := search{Set: s, text: text, goal: visitDisjoint}
		search.run(yield)
	}
}
