package set

import (
	"bytes"
	"slices"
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

// Begins reports whether text, spelt as the patterns are, is all of one that matters
// to the goal, and whether it is the start of a longer one.
func (s *Set) Begins(text []byte, goal Goal) (isWhole, isStart bool) {
	ranks := s.sorted
	if goal.IsLeftmost() {
		ranks = s.contenders
	}
	at, isWhole := slices.BinarySearchFunc(ranks, text, func(rank uint32, text []byte) int {
		return bytes.Compare(s.get(rank), text)
	})
	if isWhole {
		at++
	}
	return isWhole, at < len(ranks) && bytes.HasPrefix(s.get(ranks[at]), text)
}

// Folds reports whether the patterns are lowered.
func (p *Patterns) Folds() bool { return p.fold }

// Bytes returns the patterns end to end, for the caller to read.
func (p *Patterns) Bytes() []byte { return p.bytes }
