package kernel

import "github.com/needlebench/needlebench/internal/ascii"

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
	// kept has the bits of each byte that count.
	kept uint64

	// An entry has a byte for each gram of a window, last first, with a bit for each bucket that
	// rejects this gram there. Three zero bytes follow. So a load that starts up to three bytes
	// early gives the entry already shifted. The first entry is only there for that.
	entries [1 + ShiftSlots][8]byte
}

// HasShifts reports whether the active kernel can use a ShiftTable.
func HasShifts() bool { return Active >= AVX2 }

// Reset makes each bucket look at so many grams, and reject all of them.
// With fold, a gram is the same in either case.
func (t *ShiftTable) Reset(depths [8]int, fold bool) {
	if t.kept = ^uint64(0); fold {
		t.kept &^= ascii.CaseBit * lowBits
	}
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

// Allow lets the bucket accept the window's gram at an offset. The assembly knows the hash.
func (t *ShiftTable) Allow(bucket int, window []byte, offset int) {
	const multiplier = 0x9e377900 // its low byte is zero, so that a fourth byte falls off the top
	gram := uint32(window[offset]) | uint32(window[offset+1])<<8 | uint32(window[offset+2])<<16
	slot := (gram & uint32(t.kept)) * multiplier >> (32 - shiftSlotBits)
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

// MayLeap reports whether First can take a text that is not empty. It reads a little past the end.
func (t *ShiftTable) MayLeap(text []byte) bool { return mayReadPast(text, 32) }

// First is for a text that ends early. It passes over so many offsets that no bucket accepts, out of size, and
// returns a bit for each of the next sixteen that one does. Those are zero only if it has passed them all.
func (t *ShiftTable) First(text *byte, size int) (skipped int, mask uint64) {
	return firstShiftsAVX2(text, &t.entries[1][0], t.Stride, t.kept, size)
}
