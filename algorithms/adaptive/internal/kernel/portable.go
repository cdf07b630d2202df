package kernel

import (
	"encoding/binary"
	"math/bits"
)

const (
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
	// gatherBits moves the low bit of each byte into the top byte.
	gatherBits = 0x0102040810204080
)

// differences has a byte for each alignment of a block, zero while all probes have matched.
type differences [BlockSize / 8]uint64

// apply reports whether any alignment survives the probe.
func (d *differences) apply(block []byte, probe Probe) bool {
	window, wanted := (*[BlockSize]byte)(block[probe.Offset():]), uint64(byte(probe))*lowBits
	ignored := uint64(probe>>ignoredShift) * lowBits
	var zeros uint64
	for i := range d {
		word := d[i] | ((binary.LittleEndian.Uint64(window[8*i:]) | ignored) ^ wanted)
		d[i] = word
		zeros |= (word - lowBits) &^ word
	}
	return zeros&highBits != 0
}

func (d *differences) masks() (masks [BlockSize / 64]uint64) {
	for i, word := range d {
		zeros := ^(word&^highBits + ^uint64(highBits) | word) & highBits
		masks[i/8] |= (zeros >> 7 * gatherBits) >> 56 << (i % 8 * 8)
	}
	return masks
}

// filterPortable works a 64-bit word at a time.
func filterPortable(text []byte, s *Scan) {
	for s.Pos <= s.Last && s.Credit >= 0 && s.Found < s.Room {
		var d differences
		killer := 0
		for killer < s.Len && d.apply(text[s.Pos:], s.Probes[killer]) {
			killer++
		}
		if killer == s.Len {
			s.keep(d.masks())
		}

		s.Pos += BlockSize
		if killer >= s.Hot {
			s.Killer, s.Credit = killer, s.Credit-HitCost-(killer-s.Hot)
		}
	}
}

func (s *Scan) keep(masks [BlockSize / 64]uint64) {
	for i, mask := range masks {
		if s.Counting != 0 {
			s.Count += bits.OnesCount64(mask)
		} else if mask != 0 {
			s.Words[s.Found] = Word{Start: s.Pos + 64*i, Mask: mask}
			s.Found++
		}
	}
}
