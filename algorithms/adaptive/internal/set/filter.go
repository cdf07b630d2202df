package set

import (
	"math/bits"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
)

// A filter finds the matches of some of the patterns. It proposes offsets by
// vector lookups in groups of buckets, or if it has none, by a Bloom filter.
type filter struct {
	// Each pattern is entered under Stride neighbouring grams, so that looking at
	// every Stride'th offset meets exactly one gram of every match.
	kernel.GramFilter
	// The grams lie at these offsets of their patterns.
	minOffset, maxOffset int

	groups []kernel.Group
	depth  int

	// recheck thins out the proposals of a Bloom filter that was kept small to stay in cache.
	recheck kernel.Bloom

	// Slot i of the index is entries[slots[i]:slots[i+1]].
	slotShift uint
	slots     []uint32
	entries   []entry
}

// An entry says that a pattern has a gram at an offset.
type entry struct {
	pattern uint32
	check   uint16 // more bits of the gram's hash
	offset  uint8
}

const maxOffset = 255

func (f *filter) slotOf(hash uint64) (slot uint64, check uint16) {
	const checkBits = 16
	both := hash >> ((f.slotShift - checkBits) % 64)
	return both >> checkBits, uint16(both)
}

// A window is where a pattern's first gram lies.
type window struct {
	pattern uint32
	offset  int32
}

// eachGram goes backward, so that filling the index leaves each slot in order.
func (f *filter) eachGram(p *patterns, windows []window, use func(hash uint64, pattern uint32, offset int)) {
	for i := len(windows) - 1; i >= 0; i-- {
		w := windows[i]
		for offset := int(w.offset); offset < int(w.offset)+f.Stride; offset++ {
			use(f.At(p.bytes, int(p.starts[w.pattern])+offset), w.pattern, offset)
		}
	}
}

func (f *filter) buildIndex(p *patterns, windows []window) {
	const roomy = 1 << 12 // a small index has slots to spare, so that few proposals meet an entry
	entries := len(windows) * f.Stride
	slotBits := bitsFor(max(entries/2, min(4*entries, roomy)))
	f.slotShift, f.minOffset = 64-slotBits, maxOffset
	f.slots, f.entries = make([]uint32, 1<<slotBits+1), make([]entry, entries)
	f.eachGram(p, windows, func(hash uint64, _ uint32, offset int) {
		slot, _ := f.slotOf(hash)
		f.slots[slot]++
		f.minOffset, f.maxOffset = min(f.minOffset, offset), max(f.maxOffset, offset)
	})
	for slot := range len(f.slots) - 1 {
		f.slots[slot+1] += f.slots[slot]
	}
	f.eachGram(p, windows, func(hash uint64, pattern uint32, offset int) {
		slot, check := f.slotOf(hash)
		f.slots[slot]--
		f.entries[f.slots[slot]] = entry{pattern: pattern, check: check, offset: uint8(offset)}
	})
}

// bitsFor returns how many bits it takes to number so many slots.
func bitsFor(slots int) uint { return uint(bits.Len(uint(max(2, slots) - 1))) }
