package set

import (
	"bytes"
	"slices"
)

// A stream must hold back the end of its text for as long as that may be the start of a match.

// contenders keeps those of the sorted ranks that can be a leftmost match. One
// that begins with a lower rank's pattern cannot, as that matches wherever it does.
func (p *Patterns) contenders(sorted []uint32) []uint32 {
	kept := sorted[:0]
	var prefixes []uint32 // the kept patterns that begin the current one, of which the longest has the lowest rank
	for _, rank := range sorted {
		for len(prefixes) > 0 && !bytes.HasPrefix(p.get(rank), p.get(prefixes[len(prefixes)-1])) {
			prefixes = prefixes[:len(prefixes)-1]
		}
		if len(prefixes) == 0 || rank < prefixes[len(prefixes)-1] {
			kept, prefixes = append(kept, rank), append(prefixes, rank)
		}
	}
	return kept
}

// Begins reports whether text, spelt as the patterns are, is all of one that can
// be a leftmost match, and whether it is the start of a longer one.
func (s *Set) Begins(text []byte) (isWhole, isStart bool) {
	at, isWhole := slices.BinarySearchFunc(s.sorted, text, func(rank uint32, text []byte) int {
		return bytes.Compare(s.get(rank), text)
	})
	if isWhole {
		at++
	}
	return isWhole, at < len(s.sorted) && bytes.HasPrefix(s.get(s.sorted[at]), text)
}

// Folds reports whether the patterns are lowered.
func (p *Patterns) Folds() bool { return p.fold }

// Bytes returns the patterns end to end, for the caller to read.
func (p *Patterns) Bytes() []byte { return p.bytes }
