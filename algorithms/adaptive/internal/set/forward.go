package set

import (
	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/automaton"
)

// walkLine settles a short text with the forward automaton, which needs no block and no second pass.
// It leaves the rest to a block's walker where the goal or the text does not suit that.
func (s *search) walkLine(yield func(algorithms.Match) bool) {
	switch {
	case s.words || s.forward == nil || s.to < len(s.text):
	case s.prefersTrie, s.trie != nil && !s.forward.IsFlat():
		s.isDense = s.goal == VisitAll
	case s.goal == CountAll:
		s.matches += s.forward.CountAll(s.text[s.next:])
		s.next, s.work = s.to, s.work+aloneCost*(s.to-s.next)
	case s.goal == VisitAll || s.goal == ListPatterns:
		s.walkToEach(yield)
	}
	for s.next < s.to {
		s.walk(1, yield)
	}
}

func (s *search) walkToEach(yield func(algorithms.Match) bool) {
	end := s.next
	s.next, s.work = s.to, s.work+aloneCost*(s.to-s.next)
	visit := func(rank, length int) bool {
		if s.goal == ListPatterns {
			return s.noteWalked(rank, length)
		}
		s.stopped = !yield(algorithms.Match{Pattern: rank, Start: end - length, End: end})
		return !s.stopped
	}
	var state automaton.State
	for read := 0; !s.stopped; s.forward.Each(state, visit) {
		if state, read = s.forward.Advance(state, s.text[end:]); read < 0 {
			return
		}
		end += read
	}
}
