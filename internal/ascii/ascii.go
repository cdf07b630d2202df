// Package ascii folds the letters A to Z, and no other byte.
package ascii

import "encoding/binary"

// CaseBit is set in a small letter, and clear in its capital.
const CaseBit = 0x20

// IsLetter reports whether b has another case.
func IsLetter(b byte) bool { return (b|CaseBit)-'a' < 26 }

// Lower returns the small letter for a capital, and any other byte as it is.
func Lower(b byte) byte {
	if b-'A' < 26 {
		return b | CaseBit
	}
	return b
}

// LowerWord lowers eight bytes at once.
func LowerWord(word uint64) uint64 {
	const each = 0x0101010101010101
	low := word & (0x7f * each)
	// A sum reaches a byte's top bit where the byte is at least A, and where it is past Z.
	capitals := (low + (0x80-'A')*each) &^ (low + (0x7f-'Z')*each) &^ word & (0x80 * each)
	return word | capitals>>2
}

// AppendLower appends text, lowered.
func AppendLower(to, text []byte) []byte {
	start := len(to)
	to = append(to, text...)
	rest := to[start:]
	for ; len(rest) >= 8; rest = rest[8:] {
		binary.LittleEndian.PutUint64(rest, LowerWord(binary.LittleEndian.Uint64(rest)))
	}
	for i, b := range rest {
		rest[i] = Lower(b)
	}
	return to
}

// EqualFold reports whether a and b, which are equally long, differ only in case.
func EqualFold(a, b []byte) bool {
	b = b[:len(a)]
	for ; len(a) >= 8; a, b = a[8:], b[8:] {
		if LowerWord(binary.LittleEndian.Uint64(a)) != LowerWord(binary.LittleEndian.Uint64(b)) {
			return false
		}
	}
	for i := range a {
		if Lower(a[i]) != Lower(b[i]) {
			return false
		}
	}
	return true
}
