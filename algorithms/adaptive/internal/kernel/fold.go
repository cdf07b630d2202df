package kernel

import (
	"math/bits"

	"github.com/needlebench/needlebench/internal/ascii"
)

// indexShortFoldPortable filters eight alignments at a time on the first and the last byte.
func indexShortFoldPortable(text, pattern []byte) int {
	const caseBits = ascii.CaseBit * lowBits
	m := len(pattern)
	first, last := uint64(pattern[0])*lowBits|caseBits, uint64(pattern[m-1])*lowBits|caseBits
	for at := 0; at+m <= len(text); at += 8 {
		differences := (WordAt(text, at) | caseBits ^ first) | (WordAt(text, at+m-1) | caseBits ^ last)
		for zeros := (differences - lowBits) &^ differences & highBits; zeros != 0; zeros &= zeros - 1 {
			if start := at + bits.TrailingZeros64(zeros)/8; start+m <= len(text) && ascii.EqualFold(pattern, text[start:]) {
				return start
			}
		}
	}
	return -1
}
