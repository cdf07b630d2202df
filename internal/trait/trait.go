// Package trait names what only some matchers have. Each implementation
// asserts its interface, so that a renamed method does not go unnoticed.
package trait

import (
	"iter"

	"github.com/needlebench/needlebench/internal/operation"
)

// A Whicher lists the patterns that occur without visiting every match.
type Whicher interface{ Which(text []byte) []int }

// A FindAller yields the matches that CountDisjoint counts, without a new search for each.
type FindAller[Match any] interface {
	FindAll(text []byte) iter.Seq[Match]
}

// A Visitor gives the matches of All with no iterator to allocate.
type Visitor[Match any] interface {
	VisitAll(text []byte, yield func(Match) bool)
}

// A Deriver is an adapter, and knows for which operations its library has no call.
type Deriver interface{ Derives(operation string) bool }

// A Repeater says whether its time grows with the number of patterns by design,
// as when it makes one pass over the text for each.
type Repeater interface{ PassesEach() bool }

// A Matcher is any algorithms.Matcher, whose package this one cannot import.
type Matcher[Match any] interface {
	All(text []byte) iter.Seq[Match]
}

// Derives reports whether our code makes the operation of the matcher's list of matches.
func Derives[Match any](m Matcher[Match], op string) bool {
	if adapter, tells := m.(Deriver); tells {
		return adapter.Derives(op)
	}
	_, hasWhich := m.(Whicher)
	_, hasFindAll := m.(FindAller[Match])
	return op == operation.Which && !hasWhich || op == operation.FindAll && !hasFindAll
}

// PassesEach is false for a matcher that is no Repeater.
func PassesEach[Match any](m Matcher[Match]) bool {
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
	// Unicode says that it has only that option of a mode to offer.
	Unicode bool `json:"unicode,omitempty"`
}

// Ours is the matcher that this project wrote to be fastest. No rival is judged by how far it is behind that one.
const Ours = "adaptive"

// Module starts the import path of each matcher whose code is this project's.
const Module = "github.com/needlebench/needlebench"

// Classic are the matchers that the project exists to compare, in the order of the first table.
var Classic = []string{"naive", "kmp-length", "kmp-sentinel", "kmp-index", "strings-index", "aho-corasick", "cloudflare"}
