package set

import (
	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/automaton"
)

// walk settles some blocks of offsets with the automaton.
func (s *search) walk(blocks int, yield func(algorithms.Match) bool) {
	s.buildAutomaton()
	a := s.automaton.Load()
	size := a.BlockSize()
	if blocks == 1 && s.goal != countAll && s.goal != countDisjoint { // it may end early
		size = max(firstChunk, s.longest)
	}
	for ; blocks > 0 && s.next < len(s.text); blocks-- {
		start, end := s.next, min(len(s.text), s.next+size)
		block := a.Label(s.text, start, end)
		s.next, s.work = end, s.work+flatCost*(end-start+min(s.longest, len(s.text)-end))
		s.takeBlock(a, block, start, yield)
		block.Release()
	}
}

func (s *search) takeBlock(a *automaton.Backward, block *automaton.Block, start int, yield func(algorithms.Match) bool) {
	switch s.goal {
	case countAll:
		s.matches += block.Count()
	case countDisjoint:
		count, resume := block.CountDisjoint()
		s.matches, s.next = s.matches+count, start+resume
	case visitDisjoint:
		s.next = block.EachDisjoint(start, yield)
		if s.next < 0 {
			s.next = len(s.text)
		}
	case findAny, findFirst:
		if i := block.NextMatch(0); i >= 0 {
			pattern, length := a.Preferred(block.States[i])
			s.matches, s.first, s.next = 1, algorithms.Match{Pattern: pattern, Start: start + i, End: start + i + length}, len(s.text)
		}
	case listPatterns:
		// Whoever walked through a pattern went on through all of its prefixes. The filters may not have.
		note := func(pattern, _ int) bool {
			if !s.walked.Add(pattern) {
				return false
			}
			s.found.Add(pattern)
			return true
		}
		var last automaton.State
		for _, state := range block.States {
			if state.Matches() && state != last {
				a.Each(state, note)
				last = state
			}
		}
	case visitAll:
		for i := block.NextMatch(0); i >= 0; i = block.NextMatch(i + 1) {
			visit := func(pattern, length int) bool {
				return yield(algorithms.Match{Pattern: pattern, Start: start + i, End: start + i + length})
			}
			if !a.Each(block.States[i], visit) {
				s.next = len(s.text)
				return
			}
		}
	}
}
