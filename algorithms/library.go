package algorithms

import (
	"errors"
	"iter"
	"slices"

	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/trait"
)

// FromMatches makes an Algorithm of a library that reports every occurrence, in
// any order. compile gets at least one pattern, no two alike, and may keep them.
// Every operation is derived from the occurrences; see [FromCalls] to do better.
func FromMatches(name string, compile func(patterns [][]byte) (func(text []byte) iter.Seq[Match], error)) Algorithm {
	return FromCalls(name, func(patterns [][]byte) (Calls, error) {
		all, err := compile(patterns)
		return Calls{All: all}, err
	})
}

// Calls are what a library can do with its compiled patterns. All or Walk is
// required. Each of the others is an option: set it where the library has a
// faster call that means the same as the [Matcher]'s, so that it is timed fairly.
// Each match must be as long as its pattern, so these are not for a library that folds Unicode.
type Calls struct {
	// All reports every occurrence, in any order.
	All func(text []byte) iter.Seq[Match]
	// Walk is All for a library that reports in the order in which matches end, as
	// Aho-Corasick does. What is derived from it needs no sorting, and allocates nothing.
	// Where Find, CountDisjoint and FindAll are set, only each pattern's matches need be in order.
	Walk func(text []byte, yield func(Match) bool)

	Contains      func(text []byte) bool
	Find          func(text []byte) (Match, bool)
	Count         func(text []byte) int
	CountDisjoint func(text []byte) int
	Which         func(text []byte) []int
	// FindAll yields what the function of that name does.
	FindAll func(text []byte) iter.Seq[Match]

	// Derived names those of them, as --op does, that are not one call of the
	// library but are made of its list of matches. A report marks them.
	Derived []string
}

// FromCalls is [FromMatches] for a library that has calls of its own for some operations.
func FromCalls(name string, compile func(patterns [][]byte) (Calls, error)) Algorithm {
	return Algorithm{Name: name, Compile: func(patterns [][]byte) (Matcher, error) {
		patterns, err := ClonePatterns(patterns)
		if err != nil {
			return nil, err
		}
		if len(patterns) == 0 {
			return new(lifted), nil
		}

		distinct, copies := withoutCopies(patterns)
		calls, err := compile(distinct)
		if err != nil && !errors.Is(err, ErrUnsupported) { // a library's only way to decline is an error
			err = errors.Join(ErrUnsupported, err)
		}
		if err != nil {
			return nil, err
		}
		if copies != nil { // the library would count them once
			calls.Count = nil
		}
		d := &deriver{patterns: len(distinct), longest: longestMatch(distinct, Mode{}), copies: copies}
		return &adapted{calls: copies.restoredIn(d.complete(calls))}, nil
	}}
}

// A wrapper stands in front of another matcher, and must hide none of its traits.
type wrapper interface {
	trait.Visitor[Match]
	trait.Whicher
	trait.FindAller[Match]
	trait.Deriver
	trait.Repeater
}

// adapted is the Matcher behind FromCalls. All of its calls are set.
type adapted struct {
	calls      Calls
	stream     allInStream // or nil
	passesEach bool
}

var _ wrapper = (*adapted)(nil)

func (m *adapted) Contains(text []byte) bool      { return m.calls.Contains(text) }
func (m *adapted) Find(text []byte) (Match, bool) { return m.calls.Find(text) }
func (m *adapted) Count(text []byte) int          { return m.calls.Count(text) }
func (m *adapted) CountDisjoint(text []byte) int  { return m.calls.CountDisjoint(text) }
func (m *adapted) Which(text []byte) []int        { return m.calls.Which(text) }
func (m *adapted) Derives(op string) bool         { return slices.Contains(m.calls.Derived, op) }

func (m *adapted) PassesEach() bool { return m.passesEach }

func (m *adapted) FindAll(text []byte) iter.Seq[Match] { return m.calls.FindAll(text) }

func (m *adapted) VisitAll(text []byte, yield func(Match) bool) { m.calls.Walk(text, yield) }

func (m *adapted) All(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) { m.calls.Walk(text, yield) }
}

// callsOf returns a matcher's methods, for a layer to build on.
func callsOf(m Matcher) Calls {
	if own, is := m.(*adapted); is {
		return own.calls
	}
	return Calls{
		Walk:     func(text []byte, yield func(Match) bool) { VisitAll(m, text, yield) },
		Contains: m.Contains, Find: m.Find, Count: m.Count, CountDisjoint: m.CountDisjoint,
		Which:   func(text []byte) []int { return Which(m, text) },
		FindAll: func(text []byte) iter.Seq[Match] { return FindAll(m, text) },
		Derived: slices.DeleteFunc(operation.Names(), func(op string) bool { return !trait.Derives(m, op) }),
	}
}
