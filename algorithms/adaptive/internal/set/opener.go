package set

import (
	"slices"

	"github.com/needlebench/needlebench/algorithms/internal/automaton"
)

// opening is how much of a text is walked for a first match, before the filters take over.
const opening = 48

// An opener finds the first match of patterns that match almost at once, as a language's
// shortest words do. It reads from the left, and its only branch is the one that ends the search.
type opener struct {
	*automaton.Automaton
	// ranks has the Set's rank for each of its own patterns.
	ranks []uint32
}

// newOpener takes the ranks that can be a leftmost match.
func newOpener(p *Patterns, contenders []uint32) *opener {
	const tableBytes = 1 << 20 // an early match seldom leaves the first rows
	ranks := slices.Sorted(slices.Values(contenders))
	list := make([][]byte, len(ranks))
	for i, rank := range ranks {
		list[i] = p.get(rank)
	}
	options := automaton.Options{TableBytes: tableBytes, PartialBytes: tableBytes, Fold: p.fold}
	return &opener{Automaton: automaton.Forward(list, options), ranks: ranks}
}

// first looks only at the first size bytes.
func (o *opener) first(text []byte, size int) (start int, rank uint32) {
	head := text[:min(size, len(text))]
	isWhole := len(head) == len(text)
	if match, read := o.Leftmost(head, 0); read >= 0 && (isWhole || read < len(head)) {
		return match.Start, o.ranks[match.Pattern]
	}
	if isWhole {
		return noMatch, 0
	}
	return undecided, 0
}
