package kernel

import "encoding/binary"

const (
	// ShiftGram is the length of the grams in a ShiftTable, and ShiftDepth how many it looks at for each offset.
	ShiftGram, ShiftDepth = 3, 5
	// ShiftSlots is the number of its entries. They fit the nearest cache.
	ShiftSlots    = 1 << shiftSlotBits
	shiftSlotBits = 12
)

// A ShiftTable is Shift-Or for eight buckets of patterns, over hashed grams in place of bytes.
// It makes one lookup for each Stride bytes, however many the patterns are and however their lengths differ.
type ShiftTable struct {
	Stride int // 1 or 2

	// An entry has a byte for each gram of a window, last first, with a bit for each bucket that
	// rejects this gram there. Three zero bytes follow. So a load that starts up to three bytes
	// early gives the entry already shifted. The first entry is only there for that.
	entries [1 + ShiftSlots][8]byte
}

// HasShifts reports whether the active kernel can use a ShiftTable.
func HasShifts() bool { return Active >= AVX2 }

// Reset makes each bucket look at so many grams, and reject all of them.
func (t *ShiftTable) Reset(depths [8]int) {
	var entry [8]byte
	for bucket, depth := range depths {
		for offset := range depth {
			entry[ShiftDepth-1-offset] |= 1 << bucket
		}
	}
	for slot := range t.entries {
		t.entries[slot] = entry
	}
}

// Allow lets the bucket accept the window's gram at an offset, in either case. The assembly knows the hash.
func (t *ShiftTable) Allow(bucket int, window []byte, offset int) {
	const caseBits, first, second = 0x2020, 0x9e37, 0x6c8b
	front := binary.LittleEndian.Uint16(window[offset:]) | caseBits
	back := binary.LittleEndian.Uint16(window[offset+1:]) | caseBits
	slot := (front*first + back*second) >> (16 - shiftSlotBits)
	t.entries[1+slot][ShiftDepth-1-offset] &^= 1 << bucket
}

// Propose is as Buckets.
func (t *ShiftTable) Propose(text []byte, out []uint64) (summary uint64) {
	whole := wordsInPlace(text, len(out))
	if whole > 0 {
		summary = shiftsWhole(text, t, out[:whole])
	}
	if whole < len(out) {
		var padded [64 + reach]byte
		copy(padded[:], text[64*whole:])
		summary |= shiftsWhole(padded[:], t, out[whole:]) << whole
	}
	return summary
}
