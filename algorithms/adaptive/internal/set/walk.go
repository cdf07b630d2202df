package set

import (
	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/dictionary"
	"github.com/needlebench/needlebench/algorithms/internal/automaton"
)

const (
	// A walk takes a multiple of about so many offsets.
	shortestWalk = 4 << 10
	// Where a block of the automaton's has matches at so many offsets, the trie's flat
	// list is the quicker way to visit them.
	denseStarts = shortestWalk / 3
	// longestBounded is the longest pattern of a set with no walker. No offset has more matches than that.
	longestBounded = 256
)

// walk settles a stretch of offsets after the filters have failed.
func (s *search) walk(stretch int, yield func(algorithms.Match) bool) {
	last := min(s.to, s.next+stretch*shortestWalk)
	switch {
	case s.automaton == nil && s.trie == nil:
		s.filterInSteps(last, yield)
	case s.automaton == nil:
		if !s.walkTrie(last, dictionary.BlockSize, yield) {
			s.walkTrie(last, dictionary.SureSize, yield)
		}
	case !s.prefersTrie && !s.isDense || !s.walkTrie(last, dictionary.BlockSize, yield):
		s.walkAutomaton(stretch, yield)
	}
}

// filterInSteps is for bounded filters, which fail only if a chunk has more matches than can be listed.
func (s *search) filterInSteps(last int, yield func(algorithms.Match) bool) {
	var proposals [longestLine / 64]uint64
	for s.next < last {
		s.end, s.credit = min(last, s.next+mostListed/longestBounded), unlimited*longestLine
		s.filterChunk(proposals[:], yield)
	}
}

// walkTrie reports false if the trie gave up on a block.
func (s *search) walkTrie(last, blockSize int, yield func(algorithms.Match) bool) bool {
	for s.next < last {
		end := min(s.to, s.next+blockSize)
		s.work += trieCost * (end - s.next)
		block := s.trie.Scan(s.text, s.next, end)
		if block == nil {
			return false
		}

		wantsMore := true
		switch s.goal {
		case CountAll:
			s.matches += block.Count()
		case ListPatterns:
			block.All(s.noteFound)
		case VisitAll:
			wantsMore = block.All(yield)
		case VisitLongest:
			wantsMore = block.Longest(yield)
		case CountDisjoint, VisitDisjoint:
			count, resume := block.Disjoint(yield)
			s.matches, end, wantsMore = s.matches+count, max(end, resume), resume >= 0
		case FindAny, FindFirst:
			block.Disjoint(s.takeFirst)
			wantsMore = s.matches == 0
		}
		block.Release()
		if s.next = end; !wantsMore {
			s.stop()
		}
	}
	return true
}

func (s *search) walkAutomaton(blocks int, yield func(algorithms.Match) bool) {
	size := s.automaton.BlockSize()
	if blocks == 1 && s.goal.EndsEarly() {
		size = max(firstChunk, s.longest)
	}

	for ; blocks > 0 && s.next < s.to; blocks-- {
		start, end := s.next, min(s.to, s.next+size)
		s.next, s.work = end, s.work+flatCost*(end-start+min(s.longest, len(s.text)-end))
		block := s.automaton.Label(s.text, start, end)
		if s.words {
			s.takeWords(block.Words(s.text, start), yield)
		} else {
			s.takeBlock(block, start, yield)
		}
		block.Release()
		if s.next < 0 {
			s.stop()
		}
	}
}

// takeBlock leaves next below 0 if the search is over.
func (s *search) takeBlock(block *automaton.Block, start int, yield func(algorithms.Match) bool) {
	switch s.goal {
	case CountAll:
		s.matches += block.Count()
	case CountDisjoint:
		count, resume := block.CountDisjoint()
		s.matches, s.next = s.matches+count, start+resume
	case VisitDisjoint:
		s.next = block.EachDisjoint(start, yield)
	case FindAny, FindFirst:
		s.next = block.EachDisjoint(start, s.takeFirst)
	case VisitAll:
		starts := block.All(start, yield)
		if starts < 0 {
			s.next = -1
		}
		s.isDense = s.trie != nil && starts > denseStarts
	case VisitLongest:
		if !block.Longest(start, yield) {
			s.next = -1
		}
	case ListPatterns:
		var last automaton.State
		for _, state := range block.States {
			if state.Matches() && state != last {
				s.automaton.Each(state, s.noteWalked)
				last = state
			}
		}
	}
}

// takeWords is takeBlock for whole words.
func (s *search) takeWords(block automaton.WordBlock, yield func(algorithms.Match) bool) {
	switch s.goal {
	case CountAll:
		s.matches += block.Count()
	case CountDisjoint, VisitDisjoint:
		count, resume := block.Disjoint(yield)
		s.matches, s.next = s.matches+count, resume
	case FindAny, FindFirst:
		_, s.next = block.Disjoint(s.takeFirst)
	case VisitAll:
		if !block.All(yield, nil) {
			s.next = -1
		}
	case VisitLongest:
		if !block.Longest(yield) {
			s.next = -1
		}
	case ListPatterns:
		block.All(s.noteFound, &s.found.walked)
	}
}

func (s *search) takeFirst(match algorithms.Match) (wantsMore bool) {
	s.matches, s.first = 1, match
	return false
}

func (s *search) noteFound(match algorithms.Match) (wantsMore bool) {
	s.found.Add(match.Pattern)
	return true
}

// noteWalked ends a list of prefixes at a pattern whose own have all been found.
func (s *search) noteWalked(rank, _ int) (isNew bool) {
	s.found.Add(rank)
	return s.found.walked.Add(rank)
}
