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

// isWide is false for utf8.RuneError, which stands for an invalid byte and for no byte.
func isWide(r rune) bool {
	return r != utf8.RuneError && (unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r))
}
