package set

import (
	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/dictionary"
	"github.com/needlebench/needlebench/algorithms/internal/automaton"
)

// A walk takes a multiple of about so many offsets.
const shortestWalk = 4 << 10

// Where a block of the automaton's has matches at so many offsets, the trie's flat list is the quicker way to visit them.
const denseStarts = shortestWalk / 3

// walk settles a stretch of offsets without the filters.
func (s *search) walk(stretch int, yield func(algorithms.Match) bool) {
	var trie *dictionary.Trie
	if s.prefersTrie || s.isDense {
		trie = s.trie.get(s.buildTrie)
	}
	if trie == nil || !s.walkTrie(trie, stretch, yield) {
		s.walkAutomaton(stretch, yield)
	}
}

// walkTrie reports false if the trie gave up on a block.
func (s *search) walkTrie(trie *dictionary.Trie, stretch int, yield func(algorithms.Match) bool) bool {
	for last := min(len(s.text), s.next+stretch*shortestWalk); s.next < last; {
		end := min(len(s.text), s.next+dictionary.BlockSize)
		s.work += dictionaryCost * (end - s.next)
		block := trie.Scan(s.text, s.next, end)
		if block == nil {
			return false
		}

		wantsMore := true
		switch s.goal {
		case countAll:
			s.matches += block.Count()
		case listPatterns:
			block.All(s.noteFound)
		case visitAll:
			wantsMore = block.All(yield)
		case countDisjoint, visitDisjoint:
			count, resume := block.Disjoint(yield)
			s.matches, end, wantsMore = s.matches+count, max(end, resume), resume >= 0
		case findAny, findFirst:
			block.Disjoint(s.takeFirst)
			wantsMore = s.matches == 0
		}
		block.Release()
		if s.next = end; !wantsMore {
			s.next = len(s.text)
		}
	}
	return true
}

func (s *search) walkAutomaton(blocks int, yield func(algorithms.Match) bool) {
	a := s.automaton.get(s.buildAutomaton)
	size := a.BlockSize()
	if blocks == 1 && s.goal.endsEarly() {
		size = max(firstChunk, s.longest)
	}

	for ; blocks > 0 && s.next < len(s.text); blocks-- {
		start, end := s.next, min(len(s.text), s.next+size)
		s.next, s.work = end, s.work+flatCost*(end-start+min(s.longest, len(s.text)-end))
		block := a.Label(s.text, start, end)
		s.takeBlock(a, block, start, yield)
		block.Release()
		if s.next < 0 {
			s.next = len(s.text)
		}
	}
}

// takeBlock leaves next below 0 if the search is over.
func (s *search) takeBlock(a *automaton.Backward, block *automaton.Block, start int, yield func(algorithms.Match) bool) {
	switch s.goal {
	case countAll:
		s.matches += block.Count()
	case countDisjoint:
		count, resume := block.CountDisjoint()
		s.matches, s.next = s.matches+count, start+resume
	case visitDisjoint:
		s.next = block.EachDisjoint(start, yield)
	case findAny, findFirst:
		s.next = block.EachDisjoint(start, s.takeFirst)
	case visitAll:
		starts := block.All(start, yield)
		if starts < 0 {
			s.next = -1
		}
		s.isDense = s.isDictionary && starts > denseStarts
	case listPatterns:
		var last automaton.State
		for _, state := range block.States {
			if state.Matches() && state != last {
				a.Each(state, s.noteWalked)
				last = state
			}
		}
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

// Whoever walked through a pattern went on through all of its prefixes. The filters may not have, so noteWalked keeps its own list.
func (s *search) noteWalked(pattern, _ int) (isNew bool) {
	s.found.Add(pattern)
	return s.walked.Add(pattern)
}
