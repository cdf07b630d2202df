package kernel

import (
	"encoding/binary"

	"github.com/needlebench/needlebench/internal/ascii"
)

// MaxGram is the length of the longest gram, which is a few neighbouring bytes.
const MaxGram = 16

// A GramHash hashes the gram that starts at an offset. Its top bits are the good
// ones. The assembly knows its layout.
type GramHash struct {
	Length int
	// The multipliers of the gram's two words are shifted up, so that other bytes fall off the top.
	low, high uint64
	// fold is ORed into each word. It merges some bytes that are not letters too, which a comparison later undoes.
	fold uint64
}

// NewGramHash with fold gives capitals the hash of small letters.
func NewGramHash(length int, fold bool) GramHash {
	const first, second = 0x9e3779b97f4a7c15, 0xd6e8feb86659fd93
	h := GramHash{Length: length, low: first << (64 - 8*min(8, length))}
	if length > 8 {
		h.high = second << (128 - 8*length)
	}
	if fold {
		h.fold = ascii.CaseBit * 0x0101010101010101
	}
	return h
}

// At reads nothing past the end of the text.
func (h *GramHash) At(text []byte, offset int) uint64 {
	if rest := text[offset:]; len(rest) >= MaxGram {
		return h.OfWhole((*[MaxGram]byte)(rest))
	}
	return (WordAt(text, offset)|h.fold)*h.low + (WordAt(text, offset+8)|h.fold)*h.high
}

// OfWhole is At for a gram that is far from the end. The compiler inlines it.
func (h *GramHash) OfWhole(gram *[MaxGram]byte) uint64 {
	return (binary.LittleEndian.Uint64(gram[:])|h.fold)*h.low + (binary.LittleEndian.Uint64(gram[8:])|h.fold)*h.high
}

// OfWord is At for a gram of up to 8 bytes.
func (h *GramHash) OfWord(word uint64) uint64 { return (word | h.fold) * h.low }

// WordAt returns eight bytes, with zeros for those past the end.
func WordAt(text []byte, offset int) uint64 {
	if last := len(text) - 8; last >= 0 {
		from := min(offset, last)
		return binary.LittleEndian.Uint64(text[from:]) >> (8 * uint(offset-from))
	}
	var word uint64
	for i := len(text) - 1; i >= offset; i-- {
		word = word<<8 | uint64(text[i])
	}
	return word
}
