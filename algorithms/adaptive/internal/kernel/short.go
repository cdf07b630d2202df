package kernel

import (
	"bytes"
	"math/bits"
	"unsafe"

	"github.com/needlebench/needlebench/internal/ascii"
)

// Up to this size, trying each alignment is quicker than setting up vectors with no masked loads.
const tinyText = 24

// IndexShort is bytes.Index for a pattern of 1 to MaxShort bytes, with no set-up. With fold, it ignores the case of ASCII letters.
func IndexShort(text, pattern []byte, fold bool) int {
	switch {
	case len(text) < len(pattern):
		return -1
	case Active == AVX512:
		return indexShortMasked(text, pattern, fold)
	case Active != Portable && (fold || len(text) > tinyText) && mayReadPast(text, 64):
	case fold:
		return indexShortFoldPortable(text, pattern)
	default:
		return bytes.Index(text, pattern)
	}

	var ignored uint64
	if fold {
		ignored = ascii.CaseBit
	}
	for from, m := 0, len(pattern); from+m <= len(text); from += 64 {
		skipped, mask := candidates(&text[from], len(text)-m+1-from, unsafe.SliceData(pattern), m, ignored)
		if mask == 0 {
			break
		}
		from += skipped
		if at := firstMatch(text, pattern, from, mask, fold); at >= 0 {
			return at
		}
	}
	return -1
}

// firstMatch is apart so that a text with no candidate does not pay for its registers.
//
//go:noinline
func firstMatch(text, pattern []byte, from int, mask uint64, fold bool) int {
	for m := len(pattern); mask != 0; mask &= mask - 1 {
		at := from + bits.TrailingZeros64(mask)
		switch {
		case at+m > len(text):
			return -1
		case fold && ascii.EqualFold(pattern, text[at:]), !fold && (m <= 3 || string(text[at:at+m]) == string(pattern)):
			return at
		}
	}
	return -1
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
