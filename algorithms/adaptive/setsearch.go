package adaptive

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/internal/seen"
)

// A setSearch is one pass of a set over a text.
type setSearch struct {
	*set
	text  []byte
	goal  goal
	next  int // the first offset that is still open
	first algorithms.Match
	count int
	found seen.Set
	work  int // in bytes' worth of automaton time, which tests hold to a multiple of n
}

const (
	chunkWords = 32
	// The filters and the index read this far past a chunk.
	lookahead = 32
	// Costs, in the time that the automaton takes for a byte.
	candidateCost, entryCost = 16, 2
	maxCredit                = 4096
	// After the filter has failed again and again, the automaton takes this many blocks at a time.
	maxStretch = 32
)

func (set *set) search(text []byte, g goal, yield func(algorithms.Match) bool) setSearch {
	s := setSearch{set: set, text: text, goal: g}
	// Blocks start small for a search that may end early.
	size, full := set.automaton.BlockSize(), set.automaton.BlockSize()
	if g == findFirst || g == visitAll {
		size = max(32, set.longest)
	}
	for stretch := 1; s.next < len(text); stretch = min(2*stretch, maxStretch) {
		if from := s.next; set.index != nil {
			if s.filter(yield); s.next-from > full {
				stretch = 1
			}
		}
		for i := 0; i < stretch && s.next < len(text); i++ {
			s.walk(min(len(text), s.next+size), yield)
			size = min(4*size, full)
		}
	}
	return s
}

// filter goes on until its credit is spent or the text is nearly over.
func (s *setSearch) filter(yield func(algorithms.Match) bool) {
	var proposed [chunkWords]uint64
	ceiling := maxCredit + s.longest
	credit := ceiling / 4
	for width := 4; ; width = chunkWords {
		start := s.next
		words := proposed[:max(0, min(width, (len(s.text)-lookahead-start)/64))]
		if len(words) == 0 {
			return
		}
		if s.buckets != nil {
			kernel.Buckets(s.text[start:], s.buckets, words)
		} else {
			s.hashed.propose(s.text[start:], words)
		}
		s.work += 64 * len(words)
		credit = min(credit+64*len(words), ceiling)
		for i, word := range words {
			for ; word != 0; word &= word - 1 {
				if at := start + 64*i + bits.TrailingZeros64(word); at >= s.next {
					if credit = s.verify(at, credit, yield); credit < 0 {
						return
					}
				}
			}
		}
		s.next = max(s.next, start+64*len(words))
	}
}

// verify settles the offset at and returns the credit that is left. If that is
// negative, it has done nothing, and next is at.
func (s *setSearch) verify(at, credit int, yield func(algorithms.Match) bool) int {
	rest := s.text[at:]
	head := binary.LittleEndian.Uint64(rest)
	chain := s.index.chain(head)
	s.next = at
	if credit -= candidateCost + entryCost*len(chain); credit < 0 {
		return credit
	}
	s.work += candidateCost + entryCost*len(chain)
	if s.longest > 8 { // pay first, so that All never yields half of an offset's matches
		cost := 0
		for i := range chain {
			if e := &chain[i]; head&e.mask == e.head {
				cost += int(e.length) / 8
			}
		}
		if credit -= cost; credit < 0 {
			return credit
		}
		s.work += cost
	}
	s.next++
	for i := range chain {
		e := &chain[i]
		if head&e.mask != e.head || e.length > 8 && !bytes.HasPrefix(rest, s.index.patterns[e.pattern]) {
			continue
		}
		if !s.take(algorithms.Match{Pattern: int(e.pattern), Start: at, End: at + int(e.length)}, yield) {
			break
		}
	}
	return credit
}

// take reports whether more matches at the same offset are wanted.
func (s *setSearch) take(match algorithms.Match, yield func(algorithms.Match) bool) bool {
	switch s.count++; {
	case s.goal == listPatterns:
		s.found.Add(match.Pattern)
		return true
	case s.goal == countDisjoint:
		s.next = match.End
	case s.goal == findFirst || s.goal == visitAll && !yield(match):
		s.first, s.next = match, len(s.text)
	default:
		return true
	}
	return false
}

// walk settles the offsets from next up to end with the automaton.
func (s *setSearch) walk(end int, yield func(algorithms.Match) bool) {
	a, start := s.automaton, s.next
	block := a.Label(s.text, start, end)
	defer block.Release()
	s.next, s.work = end, s.work+end-start+s.longest
	switch s.goal {
	case countAll:
		s.count += block.Count()
	case countDisjoint:
		count, resume := block.CountDisjoint()
		s.count, s.next = s.count+count, start+resume
	case listPatterns:
		for i := block.NextMatch(0); i >= 0; i = block.NextMatch(i + 1) {
			a.Each(block.States[i], func(pattern, _ int) bool { return s.found.Add(pattern) })
		}
	default:
		for i := block.NextMatch(0); i >= 0; i = block.NextMatch(i + 1) {
			take := func(pattern, length int) bool {
				return s.take(algorithms.Match{Pattern: pattern, Start: start + i, End: start + i + length}, yield)
			}
			if s.goal == findFirst {
				take(a.Preferred(block.States[i]))
				return
			}
			if !a.Each(block.States[i], take) {
				return
			}
		}
	}
}
