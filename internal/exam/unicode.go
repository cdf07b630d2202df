package exam

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/names"
)

// foldingAlphabets each have letters that are the same when folded, and one that only seems so.
var foldingAlphabets = [][]string{
	{"k", "K", "\u212a", "\xe2\x84"},            // the Kelvin sign is three bytes wide
	{"s", "\u017f", "ß", "\u1e9e"},              // the long s, and one that only full folding takes for ss
	{"σ", "ς", "Σ", "\xcf"},                     // lowering leaves the final sigma as it is
	{"i", "I", "\u0130", "\u0131"},              // simple folding leaves the Turkish two alone
	{"\u023a", "\u2c65", "a", "\xff"},           // this small letter is wider than its capital
	{"å", "Å", "\u212b", "a\u030a"},             // the Angstrom sign, and the same shape in two characters
	{"\U00010400", "\U00010428", "в", "\u1c80"}, // four bytes, and an old Cyrillic form
	{"ǆ", "ǅ", "Ǆ", "\ufffd"},                   // a title case
}

// foldedLetters has every small input of those, and pairs in which the shorter pattern has more bytes.
func foldedLetters() (all []Trial) {
	for _, letters := range foldingAlphabets {
		texts := words(letters, 3)
		all = append(all, eachInEach(words(letters, 2)[1:], texts)...)
		for _, first := range words(letters[:3], 2)[1:] {
			for _, second := range words(letters[:3], 2)[1:] {
				all = append(all, Trial{
					Patterns: []string{first, second}, Texts: Spaced(texts, 24), NeverStopped: true,
				})
			}
		}
	}
	return append(all, Trial{Patterns: []string{"\ufffd"}, Texts: []string{"\xff", "a\xef\xbf", "\ufffd\xff"}})
}

// everyCase searches for each character that has another case, among its neighbours and their other cases.
func everyCase() (all []Trial) {
	var cased []rune
	for _, some := range unicode.CaseRanges {
		for r := rune(some.Lo); r <= rune(some.Hi); r++ {
			cased = append(cased, r)
		}
	}
	const neighbours = 16
	for letters := range slices.Chunk(cased, neighbours) {
		own := string(letters)
		once := strings.Map(unicode.SimpleFold, own)
		text := own + " " + once + " " + strings.Map(unicode.SimpleFold, once)
		all = append(all,
			Trial{Patterns: []string{own}, Texts: []string{text}, NeverStopped: true},
			Trial{Patterns: lettersOf(own), Texts: []string{text}, NeverStopped: true})
	}
	return all
}

// driftingOffsets have matches after, and made of, many characters that change their width when folded.
func driftingOffsets() (all []Trial) {
	for _, count := range []int{30, 100, 700, 6000, 25_000} {
		wide := strings.Repeat("\u212a\u2c65", count)
		long := strings.Repeat("k\u023a", count/4) + "!"
		text := wide + "! Пароль " + wide[:len(wide)/2] + " паРОль\u017f"
		all = append(all,
			Trial{Patterns: []string{"пароль"}, Texts: []string{text}, Large: count > 100},
			Trial{Patterns: []string{long, "ьs", "!"}, Texts: []string{text}, Large: count > 100})
	}
	return all
}

// inUTF8 drops the patterns that cannot be folded. A trial with none left has no use.
func (t Trial) inUTF8() (valid Trial, hasUse bool) {
	isInvalid := func(pattern string) bool { return !utf8.ValidString(pattern) }
	if !slices.ContainsFunc(t.Patterns, isInvalid) {
		return t, true
	}
	t.Patterns, t.PatternsCode = slices.DeleteFunc(slices.Clone(t.Patterns), isInvalid), ""
	return t, len(t.Patterns) > 0
}

// inOtherCases gives a small trial's wide letters their next case in the text.
func (t Trial) inOtherCases() Trial {
	if !t.Large {
		t.Texts = names.Of(t.Texts,
			strings.NewReplacer("é", "É", "š", "Š", "Ã", "ã", "K", "\u212a", "S", "\u017f").Replace)
	}
	return t
}

// canonical writes each character as the least of its cases. It also gives the
// offset in s of each of its own that starts a character, or nil if those are the same.
func canonical(s string) (least string, offsets []int) {
	if !strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return strings.ToUpper(s), nil
	}
	var out []byte
	for at, r := range s {
		if _, size := utf8.DecodeRuneInString(s[at:]); r == utf8.RuneError && size == 1 {
			out = append(out, s[at])
		} else {
			for unicode.SimpleFold(r) > r { // a class is a ring that rises, and then falls to its least
				r = unicode.SimpleFold(r)
			}
			out = utf8.AppendRune(out, unicode.SimpleFold(r))
		}
		for len(offsets) < len(out) {
			offsets = append(offsets, at)
		}
	}
	return string(out), append(offsets, len(s))
}
