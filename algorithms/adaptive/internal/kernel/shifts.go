package kernel

const (
	// ShiftGram is the length of the grams in a ShiftTable, and ShiftWindow how many bytes it sees for each offset.
	ShiftGram, ShiftWindow = 4, 8
	// LastShiftGram is the furthest past an offset that one of its grams starts. The first may start up to a stride before.
	LastShiftGram = ShiftWindow - ShiftGram

	shiftSlots = 1 << (4 * ShiftGram)
)

// ShiftStrides are those that a ShiftTable can have.
var ShiftStrides = [...]int{1, 2, 4}

// A ShiftTable is Shift-Or for eight buckets of patterns, over grams in place of bytes, as Hyperscan's FDR is.
// It makes one lookup for each stride, however many the patterns are and however their lengths differ.
//
// That has grams of two bytes, and this the low halves of four. A gram that sticks out of a pattern
// is entered with every half that could be there. So a stride may be as long as the shortest pattern.
type ShiftTable struct {
	stride int
	// An entry has a byte for each place that a gram can have, last first, with a bit for each bucket that
	// rejects it there. Zero bytes follow, so a load that starts early gives the entry already shifted.
	// The first entry is only there for that.
	entries *[1 + shiftSlots][8]byte
}

// HasShifts reports whether the active kernel can use a ShiftTable.
func HasShifts() bool { return Active >= AVX2 }

// A PartGram has the low halves of a gram's bytes, as a slot of the table does, and a mask of those that are known.
type PartGram struct{ Halves, Known uint16 }

// PartGramAt takes an offset that may lie outside the pattern.
func PartGramAt(pattern []byte, offset int) (g PartGram) {
	for i := max(0, -offset); i < min(ShiftGram, len(pattern)-offset); i++ {
		g.Halves |= uint16(pattern[offset+i]&15) << (4 * i)
		g.Known |= 15 << (4 * i)
	}
	return g
}

// NewShiftTable takes, for each place of a gram from the first on, the buckets that reject all of them.
func NewShiftTable(stride int, rejecting []byte) *ShiftTable {
	t := &ShiftTable{stride: stride, entries: new([1 + shiftSlots][8]byte)}
	var entry [8]byte
	for i, buckets := range rejecting {
		entry[len(rejecting)-1-i] = buckets
	}
	for slot := range t.entries {
		t.entries[slot] = entry
	}
	return t
}

// Allow lets the bucket accept a gram at a place, which is how far past the proposed offset it starts.
func (t *ShiftTable) Allow(bucket, place int, g PartGram) {
	for unknown := ^g.Known; ; unknown = (unknown - 1) &^ g.Known {
		t.entries[1+int(g.Halves|unknown)][LastShiftGram-place] &^= 1 << bucket
		if unknown == 0 {
			return
		}
	}
}

// Propose is as Buckets, for so many offsets.
func (t *ShiftTable) Propose(text []byte, size int, out []uint64) (summary uint64) {
	words := (size + 63) / 64
	whole := wordsInPlace(text, words)
	if whole > 0 {
		summary = shiftsAVX2(&text[0], &t.entries[1][0], t.stride, &out[:whole][0], min(size, 64*whole))
	}
	if whole < words {
		var padded [64 + reach]byte
		copy(padded[:], text[64*whole:])
		summary |= shiftsAVX2(&padded[0], &t.entries[1][0], t.stride, &out[whole:words][0], size-64*whole) << whole
	}
	return summary
}
