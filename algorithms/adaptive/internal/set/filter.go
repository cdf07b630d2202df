package set

import (
	"math/bits"
	"slices"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
)

// A kind is how a filter proposes offsets.
type kind uint8

const (
	// bloom looks up every Stride'th gram in a Bloom filter.
	bloom kind = iota
	// teddy looks up each byte in vector tables of buckets, as Hyperscan's Teddy does.
	// Ours takes any window of a pattern.
	teddy
	// fdr is Shift-Or for buckets, as Hyperscan's FDR is. See kernel.ShiftTable.
	fdr
)

// A filter finds the matches of some of the patterns.
type filter struct {
	kind kind
	// Each pattern is entered under Stride neighbouring grams, so that looking at
	// every Stride'th offset meets exactly one gram of every match.
	kernel.GramFilter
	// The grams lie at these offsets of their patterns.
	minOffset, maxOffset int
	// longer are two longer grams, by which the index tells apart the patterns that have room for them. Both may be zero.
	longer [2]kernel.GramHash

	costOf64 int // of scanning 64 bytes, in the units of credit

	groups []kernel.Group // for teddy
	depth  int
	shifts *kernel.ShiftTable // for fdr

	// Slot i of the index is entries[slots[i]:slots[i+1]].
	slotShift uint
	// parts is 1, unless so many grams start alike that each tier has a part of its own, by its whole grams.
	parts   int
	slots   []uint32
	entries []entry
}

// An entry says that a pattern has a gram at an offset.
type entry struct {
	pattern uint32
	check   uint16 // more bits of the gram's hash
	offset  uint8
	tier    uint8 // see tierOf
}

const maxOffset = 255

func (f *filter) slotOf(hash uint64) (slot uint64, check uint16) {
	const checkBits = 16
	both := hash >> ((f.slotShift - checkBits) % 64)
	return both >> checkBits, uint16(both)
}

// placeOf returns a gram's slot and check.
func (f *filter) placeOf(g gram) (slot uint64, check uint16) {
	switch {
	case g.tier == 0:
		return f.slotOf(g.hash)
	case f.parts == 1:
		slot, _ = f.slotOf(g.hash)
		return slot, checkOf(g.own)
	}
	return f.slotInPart(int(g.tier), g.own)
}

func (f *filter) slotInPart(part int, hash uint64) (slot uint64, check uint16) {
	slot, check = f.slotOf(hash)
	return uint64(part)<<((64-f.slotShift)%64) + slot, check
}

// A window is where a pattern's first gram lies.
type window struct {
	pattern uint32
	offset  int32
	chance  float32 // that an offset of the text holds one of its grams
}

// A gram is one that a pattern is entered under.
type gram struct {
	entry
	hash uint64 // of its first Length bytes
	own  uint64 // of all of it, if it is longer
}

// tierOf returns 0, or 1 more than the longest of the longer grams for which a pattern has room.
func (f *filter) tierOf(length int) (tier uint8) {
	for _, longer := range &f.longer {
		if longer.Length > 0 && longer.Length+f.Stride-1 <= length {
			tier++
		}
	}
	return tier
}

// checkLonger makes the index choosier about patterns that go on past the gram.
func (f *filter) checkLonger(longest int, fold bool) {
	if f.Length < longest {
		f.longer = [2]kernel.GramHash{kernel.NewGramHash(min(f.Length+2, longest), fold), kernel.NewGramHash(longest, fold)}
	}
}

func checkOf(own uint64) uint16 { return uint16(own >> 48) }

// eachGram goes backward, so that filling the index leaves each slot in order.
func (f *filter) eachGram(p *Patterns, windows []window, use func(gram)) {
	for _, w := range slices.Backward(windows) {
		g := gram{entry: entry{pattern: w.pattern, tier: f.tierOf(len(p.get(w.pattern)) - int(w.offset))}}
		for offset := int(w.offset); offset < int(w.offset)+f.Stride; offset++ {
			at := int(p.starts[w.pattern]) + offset
			g.offset, g.hash = uint8(offset), f.At(p.bytes, at)
			if g.tier > 0 {
				g.own = f.longer[g.tier-1].At(p.bytes, at)
			}
			use(g)
		}
	}
}

func (f *filter) buildIndex(p *Patterns, windows []window) {
	const (
		roomy   = 1 << 12 // a small index has slots to spare, so that few proposals meet an entry
		crowded = 32      // entries, which take as long to pass as two more lookups
	)
	entries := len(windows) * f.Stride
	f.slotShift, f.minOffset = 64-bitsFor(max(entries/2, min(4*entries, roomy))), maxOffset
	f.entries = make([]entry, entries)
	if f.countEntries(p, windows, 1); f.longer[0].Length > 0 && slices.Max(f.slots) > crowded {
		f.countEntries(p, windows, 1+len(f.longer))
	}
	for slot := range len(f.slots) - 1 {
		f.slots[slot+1] += f.slots[slot]
	}
	f.eachGram(p, windows, func(g gram) {
		var slot uint64
		slot, g.check = f.placeOf(g)
		f.slots[slot]--
		f.entries[f.slots[slot]] = g.entry
	})
}

func (f *filter) countEntries(p *Patterns, windows []window, parts int) {
	f.parts, f.slots = parts, make([]uint32, parts<<(64-f.slotShift)+1)
	f.eachGram(p, windows, func(g gram) {
		slot, _ := f.placeOf(g)
		f.slots[slot]++
		f.minOffset, f.maxOffset = min(f.minOffset, int(g.offset)), max(f.maxOffset, int(g.offset))
	})
}

// worstCost returns the most that comparing can cost for a byte of text. That is if each lookup meets the fullest gram.
func (f *filter) worstCost(p *Patterns) (worst int) {
	const fewEntries, mostEntries = 4, 256
	perEntry := entryCost + comparisonCost + p.longest/bytesForOne
	worst = fewEntries * perEntry
	for slot := range len(f.slots) - 1 {
		entries := f.entries[f.slots[slot]:f.slots[slot+1]]
		if len(entries) > mostEntries {
			return f.parts * len(entries) * perEntry
		}
		if len(entries)*perEntry <= worst {
			continue
		}
		cost := 0
		for _, e := range entries {
			cost += entryCost + comparisonCost + len(p.get(e.pattern))/bytesForOne
		}
		worst = max(worst, cost)
	}
	return f.parts * worst / f.Stride
}

// bitsFor returns how many bits it takes to number so many slots.
func bitsFor(slots int) uint { return uint(bits.Len(uint(max(2, slots) - 1))) }
