package algorithms

import (
	"github.com/needlebench/needlebench/algorithms/internal/word"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/trait"
)

// wholeWords does what a library's users do: it looks at every occurrence, and
// drops those inside a word. Every operation is derived from the rest.
func wholeWords(compile compiler, in Mode) compiler {
	return func(patterns [][]byte) (Matcher, error) {
		m, err := compile(patterns)
		if err != nil {
			return nil, err
		}
		d := &deriver{patterns: len(patterns), longest: longestMatch(patterns, in)}
		d.anyOrder, d.keep = callsOf(m).Walk, word.IsWhole
		d.byEnd = d.sortedByEnd
		calls := d.derive(Calls{Walk: d.visit, Derived: []string{operation.All}})
		return &adapted{calls: calls, passesEach: trait.PassesEach(m)}, nil
	}
}
