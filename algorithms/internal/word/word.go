// Package word says where whole words start and end.
//
// A word character is _, or a Unicode letter, digit or mark in valid UTF-8, but no variation selector. A match
// must have none just before or just after it. Scripts such as Chinese have no spaces to say where
// their words end, so there is a boundary on both sides of each of their letters.
package word

import (
	"unicode"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/ascii"
)

// Context is how many bytes on each side of a match decide whether it is a whole word.
const Context = utf8.UTFMax

// IsWhole reports whether text[start:end] has a boundary at each end.
func IsWhole(text []byte, start, end int) bool {
	return MayStart(text, start) && MayEnd(text, start, end)
}

// MayStart reports whether a word may start at an offset within the text.
func MayStart(text []byte, at int) bool {
	if at > 0 && text[at-1]|text[at] < utf8.RuneSelf {
		return !isASCII[text[at-1]]
	}
	before, _ := utf8.DecodeLastRune(text[:at])
	first, _ := utf8.DecodeRune(text[at:])
	return classOf(before) != spaced || classOf(first) == unspaced
}

// MayEnd reports whether a word may end where text[start:end] does. It reads nothing before
// start, so for a prefix of a pattern, the pattern's own bytes give the answer.
func MayEnd(text []byte, start, end int) bool {
	if end < len(text) && text[end-1]|text[end] < utf8.RuneSelf {
		return !isASCII[text[end]]
	}
	last, _ := utf8.DecodeLastRune(text[start:end])
	after, _ := utf8.DecodeRune(text[end:])
	return classOf(after) != spaced || classOf(last) == unspaced
}

var isASCII = func() (is [utf8.RuneSelf]bool) {
	for b := range byte(utf8.RuneSelf) {
		is[b] = ascii.IsLetter(b) || '0' <= b && b <= '9' || b == '_'
	}
	return is
}()

// A class says whether a character is part of a word, and if so, whether its script has spaces.
type class uint8

const (
	other class = iota // as is utf8.RuneError, which stands for an invalid byte and for no byte
	spaced
	unspaced
)

var unspacedScripts = []*unicode.RangeTable{
	unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Bopomofo, unicode.Yi, unicode.Thai, unicode.Lao, unicode.Khmer,
	unicode.Myanmar, unicode.Tibetan, unicode.Tai_Le, unicode.New_Tai_Lue, unicode.Tai_Tham, unicode.Tai_Viet, unicode.Javanese, unicode.Balinese,
	// Unicode gives no script to the signs that the two kana share, such as the long vowel ー.
	{R16: []unicode.Range16{
		{Lo: 0x3006, Hi: 0x3006, Stride: 1}, {Lo: 0x3031, Hi: 0x3035, Stride: 1}, {Lo: 0x3099, Hi: 0x309a, Stride: 1},
		{Lo: 0x30fc, Hi: 0x30fc, Stride: 1}, {Lo: 0xff70, Hi: 0xff70, Stride: 1}, {Lo: 0xff9e, Hi: 0xff9f, Stride: 1},
	}},
}

// inBasicPlane has the class of each character below 2^16, as package unicode takes many binary searches for one.
var inBasicPlane [1 << 16]class

func init() {
	change := func(from, to class, tables ...*unicode.RangeTable) {
		for _, table := range tables {
			for _, some := range table.R16 {
				for r := int(some.Lo); r <= int(some.Hi); r += int(some.Stride) {
					if inBasicPlane[r] == from {
						inBasicPlane[r] = to
					}
				}
			}
		}
	}
	change(other, spaced, unicode.Letter, unicode.Mark)
	change(spaced, unspaced, unspacedScripts...)
	change(spaced, other, unicode.Variation_Selector)
	change(other, spaced, unicode.Digit)
	inBasicPlane['_'] = spaced
}

func classOf(r rune) class {
	switch {
	case r < 1<<16:
		return inBasicPlane[r]
	case unicode.IsDigit(r):
		return spaced
	case !unicode.In(r, unicode.Letter, unicode.Mark), unicode.Is(unicode.Variation_Selector, r):
		return other
	case unicode.In(r, unspacedScripts...):
		return unspaced
	}
	return spaced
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
