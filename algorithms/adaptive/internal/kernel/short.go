package kernel

import (
	"bytes"
	"math/bits"

	"github.com/needlebench/needlebench/internal/ascii"
)

// A Needle is a pattern of 1 to MaxShort bytes, for a search with no set-up. The assembly knows its layout.
type Needle struct {
	Pattern []byte
	// Probes are the offsets of the bytes that the AVX2 kernel filters on.
	Probes [3]int
	// Fold ignores the case of ASCII letters.
	Fold bool
}

// IndexShort is Needle.Index for a pattern that has not been studied.
func IndexShort(text, pattern []byte, fold bool) int {
	var n Needle // a literal would be built and then copied
	n.Pattern, n.Fold = pattern, fold
	n.Probes[1], n.Probes[2] = len(pattern)/2, len(pattern)-1
	return n.Index(text)
}

func (n *Needle) indexPortable(text []byte) int {
	if n.Fold {
		return indexShortFoldPortable(text, n.Pattern)
	}
	return bytes.Index(text, n.Pattern)
}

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
