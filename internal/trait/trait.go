// Package trait names the optional methods of a matcher. Each implementation
// asserts its interface, so that a renamed method does not go unnoticed.
package trait

import "github.com/needlebench/needlebench/internal/operation"

// A Whicher lists the patterns that occur without visiting every match.
type Whicher interface{ Which(text []byte) []int }

// A Deriver is an adapter, and knows for which operations its library has no call.
type Deriver interface{ Derives(operation string) bool }

// A Repeater makes one pass over the text for each pattern, by design.
type Repeater interface{ PassesEach() }

// A Matcher is any algorithms.Matcher, whose package this one cannot import.
type Matcher interface{ Contains(text []byte) bool }

// Derives reports whether our code makes the operation of the matcher's list of matches.
func Derives(m Matcher, op string) bool {
	if adapter, tells := m.(Deriver); tells {
		return adapter.Derives(op)
	}
	_, hasWhich := m.(Whicher)
	return op == operation.Which && !hasWhich
}
