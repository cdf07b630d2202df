package algorithms

import (
	"iter"
	"math"
	"slices"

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

// keepingNeighbours is for an algorithm that finds whole words by itself. If it has no FindAll, that is derived
// from its list of matches, as calling Find on the rest of the text would hide the character before.
func keepingNeighbours(compile compiler, in Mode) compiler {
	return func(patterns [][]byte) (Matcher, error) {
		m, err := compile(patterns)
		if _, findsAll := m.(trait.FindAller[Match]); err != nil || findsAll {
			return m, err
		}
		calls := callsOf(m)
		calls.FindAll = func(text []byte) iter.Seq[Match] {
			return func(yield func(Match) bool) {
				c := chooser{prefersLongest: in.Longest, yield: yield, waiting: slices.Collect(m.All(text))}
				c.settleBefore(math.MaxInt)
			}
		}
		calls.Derived = append(calls.Derived, operation.FindAll)
		return &adapted{calls: calls, stream: ownStream(m), passesEach: trait.PassesEach(m)}, nil
	}
}
