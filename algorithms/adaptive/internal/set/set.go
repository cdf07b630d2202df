// Package set is adaptive's matcher for several patterns.
//
// The patterns are split by length among a few filters. Each filter knows a
// window of each of its patterns, the one that seems least likely to occur by
// chance, and proposes the offsets at which some window may lie. An index then
// names the patterns to compare there.
//
// Comparing draws on a credit that grows with the text passed. Where it runs
// out, Aho-Corasick takes the next stretch, which is longer than any pattern,
// and then the filters are tried again. So a search takes O(n) time, and All also
// time for its matches. The automaton is built when a text first needs it, in time
// linear in the pattern bytes.
package set

import (
	"fmt"
	"iter"
	"sync"
	"sync/atomic"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/automaton"
	"github.com/needlebench/needlebench/internal/ascii"
	"github.com/needlebench/needlebench/internal/trait"
)

// A Set is an algorithms.Matcher.
type Set struct {
	patterns
	filters []filter

	building  sync.Once
	automaton atomic.Pointer[automaton.Backward]
	// spare is the credit that searches may still borrow, to put off building the
	// automaton. It starts at about what building costs.
	spare atomic.Int64
	// income is the credit for each byte passed. It is what the automaton would take.
	income atomic.Int64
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
	s.spare.Store(buildCost * int64(len(s.bytes)))
	s.income.Store(flatCost)
	if automaton.RowBytes(model.distinctBytes)*len(s.bytes)/bytesInNode > wholeTable {
		s.income.Store(compactCost)
	}
	return s, nil
}

const (
	// Credit is counted in units of about this time. These are the costs of a byte
	// of a long text for the automaton, and of a pattern byte in building that.
	unitNs                           = 0.3
	flatCost, compactCost, buildCost = 4, 32, 128
	// A table that has a row for every node may be this large. A partial one is in proportion to the patterns.
	wholeTable, leastPartialTable, tableBytesPerByte = 4 << 20, 1 << 20, 3
	// bytesInNode is a guess at how many pattern bytes share a node.
	bytesInNode = 2
)

// buildAutomaton does its work once, when a text first needs it.
func (s *Set) buildAutomaton() {
	s.building.Do(func() {
		list := make([][]byte, s.count())
		for i := range list {
			list[i] = s.get(uint32(i))
		}
		a := automaton.NewBackward(list, s.automatonOptions())
		s.income.Store(compactCost)
		if a.IsFlat() {
			s.income.Store(flatCost)
		}
		s.spare.Store(0)
		s.automaton.Store(a)
	})
}

func (s *Set) automatonOptions() automaton.Options {
	// Long patterns make long chains of nodes, with one walk and so no overlap of
	// its waits. Rows that miss the cache are then slower than no rows.
	const longPattern, cachedTable = 288, 256 << 10
	if len(s.bytes) > longPattern*s.count() {
		return automaton.Options{TableBytes: cachedTable, PartialBytes: cachedTable, Fold: s.fold}
	}
	partial := max(leastPartialTable, tableBytesPerByte*len(s.bytes))
	return automaton.Options{TableBytes: wholeTable, PartialBytes: partial, Fold: s.fold}
}

func (s *Set) Contains(text []byte) bool {
	if len(text) <= longestLine {
		if found, sure := s.containsShort(text); sure {
			return found
		}
	}
	return s.containsLong(text)
}

func (s *Set) containsLong(text []byte) bool {
	search := search{Set: s, text: text, goal: findAny}
	search.run(nil)
	return search.matches > 0
}

func (s *Set) Find(text []byte) (algorithms.Match, bool) {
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
		search.visit(yield)
	}
}

// FindAll yields the matches that CountDisjoint counts.
func (s *Set) FindAll(text []byte) iter.Seq[algorithms.Match] {
	return func(yield func(algorithms.Match) bool) {
		search := search{Set: s, text: text, goal: visitDisjoint}
		search.visit(yield)
	}
}
