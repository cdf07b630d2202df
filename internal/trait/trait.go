// Package trait names what only some matchers have. Each implementation
// asserts its interface, so that a renamed method does not go unnoticed.
package trait

import "github.com/needlebench/needlebench/internal/operation"

// A Whicher lists the patterns that occur without visiting every match.
type Whicher interface{ Which(text []byte) []int }

// A Deriver is an adapter, and knows for which operations its library has no call.
type Deriver interface{ Derives(operation string) bool }

// A Repeater says whether its time grows with the number of patterns by design,
// as when it makes one pass over the text for each.
type Repeater interface{ PassesEach() bool }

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

// PassesEach is false for a matcher that is no Repeater.
func PassesEach(m Matcher) bool {
	repeater, tells := m.(Repeater)
	return tells && repeater.PassesEach()
}

// A Scope limits where a variant of another contestant is measured. The zero Scope sets no limit.
type Scope struct {
	// Op is the one search in which it differs.
	Op string `json:"op,omitempty"`
	// Sets says that it matters only for several patterns.
	Sets bool `json:"sets,omitempty"`
	// Aside says that it exists to answer one question, about one exact pattern. It is in no ranking.
	Aside bool `json:"aside,omitempty"`
}

// Ours is the matcher that this project wrote to be fastest. No rival is judged by how far it is behind that one.
const Ours = "adaptive"
