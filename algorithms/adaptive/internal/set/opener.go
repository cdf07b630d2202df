package set

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/needlebench/needlebench/algorithms/internal/automaton"
)

// An opener reads from the left, for texts that match early.
type opener struct {
	*automaton.Automaton
	// patterns has the set's number for each of its own.
	patterns []uint32
}

// buildOpener leaves out each pattern that begins with a lower one, as that always wins. Few of a dictionary's are left.
func (s *Set) buildOpener() *opener {
	order := make([]uint32, s.count())
	for id := range order {
		order[id] = uint32(id)
	}
	slices.SortFunc(order, func(a, b uint32) int { return cmp.Or(bytes.Compare(s.get(a), s.get(b)), cmp.Compare(a, b)) })

	// prefixes has the kept patterns that begin the current one. The longest is the lowest.
	var kept, prefixes []uint32
	for _, id := range order {
		for len(prefixes) > 0 && !bytes.HasPrefix(s.get(id), s.get(prefixes[len(prefixes)-1])) {
			prefixes = prefixes[:len(prefixes)-1]
		}
		if len(prefixes) == 0 || id < prefixes[len(prefixes)-1] {
			kept, prefixes = append(kept, id), append(prefixes, id)
		}
	}

	slices.Sort(kept)
	list := make([][]byte, len(kept))
	for i, id := range kept {
		list[i] = s.get(id)
	}
	return &opener{Automaton: automaton.Forward(list, s.automatonOptions(true)), patterns: kept}
}
