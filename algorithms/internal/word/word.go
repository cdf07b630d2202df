// Package word says where whole words start and end. A word character is _, or
// a Unicode letter, digit or mark in valid UTF-8.
package word

import (
	"unicode"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/ascii"
)

// Context is how many bytes on each side of a match decide whether it is a whole word.
const Context = utf8.UTFMax

// IsWhole reports whether text[start:end] has no word character just before or just after it.
func IsWhole(text []byte, start, end int) bool { return MayStart(text, start) && MayEnd(text, end) }

// MayStart reports whether no word character ends at the offset.
func MayStart(text []byte, at int) bool {
	if at > 0 && text[at-1] < utf8.RuneSelf {
		return !isASCII[text[at-1]]
	}
	before, _ := utf8.DecodeLastRune(text[:at])
	return !isWide(before)
}

// MayEnd reports whether no word character starts at the offset.
func MayEnd(text []byte, at int) bool {
	if at < len(text) && text[at] < utf8.RuneSelf {
		return !isASCII[text[at]]
	}
	after, _ := utf8.DecodeRune(text[at:])
	return !isWide(after)
}

var isASCII = func() (is [utf8.RuneSelf]bool) {
	for b := range byte(utf8.RuneSelf) {
		is[b] = ascii.IsLetter(b) || '0' <= b && b <= '9' || b == '_'
	}
	return is
}()

// inBasicPlane has a bit for each word character below 2^16, as package unicode takes a binary search for each.
var inBasicPlane = func() (bits [1 << 16 / 64]uint64) {
	for _, table := range []*unicode.RangeTable{unicode.Letter, unicode.Digit, unicode.Mark} {
		for _, some := range table.R16 {
			for r := int(some.Lo); r <= int(some.Hi); r += int(some.Stride) {
				bits[r/64] |= 1 << (r % 64)
			}
		}
	}
	return bits
}()

// isWide is false for utf8.RuneError, which stands for an invalid byte and for no byte.
func isWide(r rune) bool {
	if r < 1<<16 {
		return inBasicPlane[r/64]>>(r%64)&1 != 0
	}
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

// WholeCharacters returns the text's length, less a last character that is cut short.
func WholeCharacters(text []byte) int {
	for at := len(text) - 1; at >= max(0, len(text)-utf8.UTFMax+1); at-- {
		if utf8.RuneStart(text[at]) && !utf8.FullRune(text[at:]) {
			return at
		}
	}
	return len(text)
}
