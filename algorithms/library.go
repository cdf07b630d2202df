package algorithms

import (
	"errors"
	"iter"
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

// Calls are what a library can do with its compiled patterns. All is required.
// Each of the others is an option: set it where the library has a faster call
// that means the same as the [Matcher]'s, so that it is timed fairly.
type Calls struct {
	All           func(text []byte) iter.Seq[Match]
	Contains      func(text []byte) bool
	Find          func(text []byte) (Match, bool)
	Count         func(text []byte) int
	CountDisjoint func(text []byte) int
	Which         func(text []byte) []int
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
		m, distinct := newDerived(patterns)
		if m.calls, err = compile(distinct); err != nil {
			if !errors.Is(err, ErrUnsupported) { // a library's only way to decline is an error
				err = errors.Join(ErrUnsupported, err)
			}
			return nil, err
		}
		if m.hasCopies() { // the library would count them once
			m.calls.Count = nil
		}
		return m, nil
	}}
}
