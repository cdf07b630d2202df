package set

import (
	"bytes"
	"sync"

	"github.com/needlebench/needlebench/algorithms/internal/automaton"
)

// A stream must hold back the end of its text for as long as that may be the start of a match.

// findContenders leaves out each pattern that begins with a lower rank's, as that matches wherever it does.
func (s *Set) findContenders() []uint32 {
	kept := make([]uint32, 0, len(s.sorted))
	var prefixes []uint32 // the kept patterns that begin the current one, of which the longest has the lowest rank
	for _, rank := range s.sorted {
		for len(prefixes) > 0 && !bytes.HasPrefix(s.get(rank), s.get(prefixes[len(prefixes)-1])) {
			prefixes = prefixes[:len(prefixes)-1]
		}
		if len(prefixes) == 0 || rank < prefixes[len(prefixes)-1] {
			kept, prefixes = append(kept, rank), append(prefixes, rank)
		}
	}
	if len(kept) == len(s.sorted) {
		return s.sorted
	}
	return kept
}

// preparePrefixes leaves the work to the first stream only if the Set has no automaton yet. That would
// take several times the memory of bounded filters, and few such Sets ever meet a stream.
func (s *Set) preparePrefixes() {
	s.prefixes = sync.OnceValues(func() (all, leftmost automaton.Unfinished) {
		forward := s.forward
		if forward == nil {
			forward = s.newForward()
		}
		var contenders [][]byte
		for i := 0; i < len(s.contenders) && len(s.contenders) < s.count(); i++ {
			contenders = append(contenders, s.get(s.contenders[i]))
		}
		return forward.Unfinished(nil), forward.Unfinished(contenders)
	})
	if s.forward != nil {
		s.prefixes()
	}
}

// Prefixes returns those of the patterns that matter to a goal.
func (s *Set) Prefixes(goal Goal) automaton.Unfinished {
	all, leftmost := s.prefixes()
	if goal.IsLeftmost() {
		return leftmost
	}
	return all
}
