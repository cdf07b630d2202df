package casefold

import (
	"encoding/binary"
	"slices"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/ascii"
)

// A Copy is a folded text, with the way back to the original's offsets.
type Copy struct {
	Text []byte
	// Few characters get narrower. ends has where each of those ends in
	// Text, and lost how many bytes Text has lost up to there.
	ends, lost []int
}

// Reset empties the Copy, and keeps its memory.
func (c *Copy) Reset() { c.Text, c.ends, c.lost = c.Text[:0], c.ends[:0], c.lost[:0] }

// Reserve makes room, so that a text of this size can be appended with no allocation.
func (c *Copy) Reserve(size int) {
	const narrowestChanged = 2 // bytes
	c.Text = slices.Grow(c.Text, size)
	c.ends, c.lost = slices.Grow(c.ends, size/narrowestChanged), slices.Grow(c.lost, size/narrowestChanged)
}

const highBits = 0x8080808080808080

// Append takes text that was not cut inside a character.
func (c *Copy) Append(text []byte) {
	t, size := sharedTable(), len(c.Text)
	out := slices.Grow(c.Text, len(text))[:size+len(text)]
	for at := 0; at < len(text); {
		if at+8 <= len(text) {
			if word := binary.LittleEndian.Uint64(text[at:]); word&highBits == 0 {
				binary.LittleEndian.PutUint64(out[size:], ascii.LowerWord(word))
				at, size = at+8, size+8
				continue
			}
		}
		if text[at] < utf8.RuneSelf {
			out[size] = ascii.Lower(text[at])
			at, size = at+1, size+1
			continue
		}
		if r, isPair := decodePair(text[at:]); isPair && t.fold(r) >= utf8.RuneSelf {
			r = t.fold(r)
			out[size], out[size+1] = 0xc0|byte(r>>6), 0x80|byte(r&0x3f)
			at, size = at+2, size+2
			continue
		}
		r, width := utf8.DecodeRune(text[at:])
		if width == 1 {
			out[size] = text[at]
			at, size = at+1, size+1
			continue
		}
		written := utf8.EncodeRune(out[size:], t.fold(r))
		at, size = at+width, size+written
		if written < width {
			c.ends, c.lost = append(c.ends, size), append(c.lost, c.Original(size)-size+width-written)
		}
	}
	c.Text = out[:size]
}

// decodePair takes the characters of two bytes, as most cased scripts have, with no call.
func decodePair(text []byte) (r rune, isPair bool) {
	if len(text) < 2 || text[0] < 0xc2 || text[0] > 0xdf || utf8.RuneStart(text[1]) {
		return 0, false
	}
	return rune(text[0]&0x1f)<<6 | rune(text[1]&0x3f), true
}

// Original returns the original text's offset for one between two characters of Text.
func (c *Copy) Original(offset int) int {
	if len(c.ends) == 0 {
		return offset
	}
	return offset + c.lostBy(offset)
}

// KeepsOffsets reports whether those are the same as the original's.
func (c *Copy) KeepsOffsets() bool { return len(c.ends) == 0 }

func (c *Copy) lostBy(offset int) int {
	before := len(c.ends)
	if offset < c.ends[before-1] {
		before, _ = slices.BinarySearch(c.ends, offset+1)
	}
	if before == 0 {
		return 0
	}
	return c.lost[before-1]
}
