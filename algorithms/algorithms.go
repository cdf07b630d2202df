// Package algorithms defines the interface that every contestant implements.
//
//	matcher, err := kmp.Length.Compile([][]byte{[]byte("needle")})
//	if err != nil { ... }
//	match, found := matcher.Find(text)
//
// [FromIndex] and [Lift] turn a search for one pattern into a whole [Matcher],
// and [FromMatches] does so for a library that takes many.
package algorithms

import (
	"bytes"
	"errors"
	"fmt"
	"iter"

	"github.com/needlebench/needlebench/internal/trait"
)

// A Match says that text[Start:End] equals patterns[Pattern], but for case if the mode ignores that.
type Match struct{ Pattern, Start, End int }

type compiler = func(patterns [][]byte) (Matcher, error)

// A Matcher searches for a fixed list of byte patterns. It keeps no reference
// to the caller's slices, never writes to the text, and is safe for concurrent
// use. Equal patterns are distinct patterns. With no patterns, nothing matches.
type Matcher interface {
	// Contains reports whether any pattern occurs.
	Contains(text []byte) bool
	// Find returns the leftmost match. The lowest Pattern wins a tie.
	Find(text []byte) (Match, bool)
	// Count counts every occurrence, overlapping ones too.
	Count(text []byte) int
	// CountDisjoint counts the steps of: Find, resume at End, repeat.
	CountDisjoint(text []byte) int
	// All yields what Count counts, each once, and one pattern's in text order.
	All(text []byte) iter.Seq[Match]
}

// An Algorithm is a named way to build a Matcher. Name and Compile are required.
type Algorithm struct {
	Name string
	// Compile fails with ErrEmptyPattern or ErrUnsupported, and never panics. It is safe for concurrent use.
	Compile func(patterns [][]byte) (Matcher, error)

	// CompileIn is set by an algorithm that has code of its own for some options of a Mode. Options says which.
	// It is given all of those that are on, and is not called if none is. Chunk is never one of them.
	CompileIn func(patterns [][]byte, m Mode) (Matcher, error)
	Options   Mode

	Summary   string // the idea, in one line
	Bounds    string // worst-case search time for text length n and pattern length m
	Limits    string // what Compile refuses with ErrUnsupported
	WorstCase string // the corpus family that hurts it most
	Variant   string // the code path chosen on this machine, if there is a choice
	Import    string // the package that a program imports to use it

	// ContainsOnly marks a library that reports no positions. Its adapter does
	// the locating, so reports rank it on contains and compile alone, and on
	// which if its Matcher has that method.
	ContainsOnly bool

	// Scope is for the built-in variants, which a run measures only where they matter.
	Scope trait.Scope

	mode Mode
	// base is the Compile for exact bytes, once an option is on.
	base compiler
}

var (
	// ErrEmptyPattern is returned by Compile when a pattern has no bytes.
	ErrEmptyPattern = errors.New("empty pattern")
	// ErrUnsupported is wrapped by Compile's error for input past a stated limit.
	ErrUnsupported = errors.New("unsupported")
)

// ClonePatterns is the first step of a Compile function: it rejects empty
// patterns and returns a deep copy that the Matcher may keep.
func ClonePatterns(patterns [][]byte) ([][]byte, error) {
	joined := bytes.Join(patterns, nil)
	clones := make([][]byte, len(patterns))
	for i, pattern := range patterns {
		m := len(pattern)
		if m == 0 {
			return nil, fmt.Errorf("pattern %d: %w", i, ErrEmptyPattern)
		}
		clones[i], joined = joined[:m:m], joined[m:]
	}
	return clones, nil
}
