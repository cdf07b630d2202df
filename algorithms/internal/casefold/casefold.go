// Package casefold does Unicode's simple case folding, which takes one character for one.
//
// The characters that strings.EqualFold takes for the same form a class, such as
// k, K and the Kelvin sign. Folding gives each the narrowest of its class, and of
// those the small letter. So a folded text is never longer, and a byte that is
// not valid UTF-8 stays as it is.
package casefold

import (
	"sync"
	"unicode"
	"unicode/utf8"
)

// No character from here on has another case.
const endOfCases = 0x20000

// A page has the folded form of each of 256 neighbouring characters.
type page [256]rune

// A table has no page where nothing changes.
type table [endOfCases / len(page{})]*page

var sharedTable = sync.OnceValue(func() *table {
	t := new(table)
	for _, cased := range unicode.CaseRanges {
		for r := rune(cased.Lo); r <= rune(cased.Hi); r++ {
			t.addClass(r)
		}
	}
	for _, small := range unicode.Lower.R16 { // two small letters may form a class with no capital
		for r := rune(small.Lo); r <= rune(small.Hi); r += rune(small.Stride) {
			t.addClass(r)
		}
	}
	return t
})

func (t *table) addClass(member rune) {
	folded := member
	for r := unicode.SimpleFold(member); r != member; r = unicode.SimpleFold(r) {
		if rank(r) < rank(folded) {
			folded = r
		}
	}
	for r := unicode.SimpleFold(folded); r != folded; r = unicode.SimpleFold(r) {
		if t[r>>8] == nil {
			t[r>>8] = new(page)
			for low := range t[r>>8] {
				t[r>>8][low] = r&^0xff + rune(low)
			}
		}
		t[r>>8][r&0xff] = folded
	}
}

// rank is least for the folded form. That is σ and not ς, as few characters then change in ordinary text.
func rank(r rune) int {
	isUnusual := 0
	if unicode.ToLower(unicode.ToUpper(r)) != r {
		isUnusual = 1
	}
	return (2*utf8.RuneLen(r)+isUnusual)*endOfCases + int(r)
}

func (t *table) fold(r rune) rune {
	if r >= endOfCases || t[r>>8] == nil {
		return r
	}
	return t[r>>8][r&0xff]
}

// Append appends a folded copy of a pattern.
func Append(to, pattern []byte) []byte {
	c := Copy{Text: to}
	c.Append(pattern)
	return c.Text
}

// Widest returns the most bytes that a match of the pattern can have.
func Widest(pattern []byte) (bytes int) {
	for _, member := range string(pattern) {
		widest := member
		for r := unicode.SimpleFold(member); r != member; r = unicode.SimpleFold(r) {
			widest = max(widest, r)
		}
		bytes += utf8.RuneLen(widest)
	}
	return bytes
}

// End returns where a match of so many characters ends.
func End(text []byte, start, characters int) int {
	for range characters {
		_, size := utf8.DecodeRune(text[start:])
		start += size
	}
	return start
}
