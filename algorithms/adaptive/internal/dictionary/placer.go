package dictionary

import "math/bits"

// A placer finds room in a double array. No two nodes get the same base, and none gets 0.
type placer struct {
	// These have a bit for each base and each slot that is taken.
	bases, slots []uint64
	// reach is how many words a node's children may lie after its base's.
	reach int
	// Nodes with few children fit where others did not, so each size has its own word
	// to start from. Those only move on, which keeps the time linear.
	starts [17]int
}

func newPlacer(symbols int) *placer {
	return &placer{bases: []uint64{1}, slots: []uint64{0}, reach: symbols/64 + 2}
}

// place takes a base after which the slot of each symbol is free.
func (p *placer) place(symbols []uint16) int {
	const wordsTriedAgain = 4
	start := &p.starts[bits.Len(uint(len(symbols)))]
	for word := *start; ; word++ {
		for len(p.bases) <= word+p.reach {
			p.bases, p.slots = append(p.bases, 0), append(p.slots, 0)
		}
		open := ^p.bases[word]
		for i := 0; i < len(symbols) && open != 0; i++ {
			first, shift := word+int(symbols[i]/64), symbols[i]%64
			open &^= p.slots[first]>>shift | p.slots[first+1]<<(64-shift)
		}
		if open == 0 {
			continue
		}

		base := 64*word + bits.TrailingZeros64(open)
		p.bases[word] |= open & -open
		for _, symbol := range symbols {
			at := base + int(symbol)
			p.slots[at/64] |= 1 << (at % 64)
		}
		*start = max(*start, word-wordsTriedAgain)
		return base
	}
}

// size returns enough slots for any symbol after any base.
func (p *placer) size() int { return 64 * len(p.slots) }
