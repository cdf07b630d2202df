package exam

import (
	"math/rand/v2"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/names"
)

// LowerCase and ASCII are letters that a matcher may be kept to. The second has those that print.
const (
	LowerCase = "abcdefghijklmnopqrstuvwxyz"
	ASCII     = LowerCase + "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~\t\n\r"
)

// InLetters turns each other character of a trial into a letter that it does not use. It
// reports whether there were enough of those.
func (t Trial) InLetters(letters string) (changed Trial, fits bool) {
	var isUsed [utf8.RuneSelf]bool
	others := map[string]bool{}
	var order []string
	for _, list := range [][]string{t.Patterns, t.Texts} {
		for _, s := range list {
			for at := 0; at < len(s); {
				_, size := utf8.DecodeRuneInString(s[at:])
				switch character := s[at : at+size]; {
				case at > 0 && size == 1 && s[at] == s[at-1]:
				case strings.Contains(letters, character):
					isUsed[s[at]] = true
				case !others[character]:
					others[character], order = true, append(order, character)
				}
				at += size
			}
		}
	}

	// A lone byte must not be taken out of a wide character.
	slices.SortStableFunc(order, func(a, b string) int { return len(b) - len(a) })
	var pairs []string
	for _, letter := range letters {
		if !isUsed[letter] && len(order) > 0 {
			pairs, order = append(pairs, order[0], string(letter)), order[1:]
		}
	}
	change := strings.NewReplacer(pairs...).Replace
	t.Texts, t.Patterns = names.Of(t.Texts, change), names.Of(t.Patterns, change)
	return t, len(order) == 0
}

// Words returns every string of up to so many of the letters, shortest first, after the empty one.
func Words(letters string, longest int) []string { return words(lettersOf(letters), longest) }

// RandomWords returns random, periodic and nearly periodic words of 11 to 90 lower-case letters.
func RandomWords(count int) (all []string) {
	g := generator{rand.New(rand.NewPCG(5, 6))}
	for range count {
		all = append(all, g.pattern(LowerCase[:2+g.IntN(3)], 11+g.IntN(80)))
	}
	return all
}

// AroundLetter has every tiny input that is made of an a and the letter, which may be any string.
func AroundLetter(letter string) []Trial {
	return eachInEach(words([]string{"a", letter}, 2)[1:], words([]string{"a", letter}, 4))
}

// FewSmall is for a search whose every call is dear. It has the tiniest inputs, and then each way in which a short pattern
// can overlap itself. The texts with no match are joined, as one call then shows a false match in any.
func FewSmall() []Trial {
	all := eachInEach(Words("ab", 2)[1:], Words("ab", 4))
	patterns := slices.Concat(Words("ab", 7)[7:], Words("abc", 5))
	for _, pattern := range patterns {
		if rest := strings.TrimLeft(pattern, "a"); rest == pattern || strings.HasPrefix(rest, "c") || len(pattern) < 3 {
			continue // its letters could be renamed to make another
		}
		t := Trial{Patterns: []string{pattern}, Texts: []string{pattern[1:]}}
		var joined [2][]string
		for prefix := range len(pattern) {
			t.Texts = append(t.Texts, pattern[:prefix]+pattern)
			for cut := range len(pattern) {
				text := pattern[:prefix+1] + pattern[cut:]
				if joined[0] = append(joined[0], text); !strings.Contains(text, pattern) {
					joined[1] = append(joined[1], text)
				}
			}
		}
		t.Texts = append(t.Texts, strings.Join(joined[0], "z"), strings.Join(joined[1], "z"))
		if !slices.ContainsFunc(all, func(other Trial) bool { return other.Patterns[0] == pattern }) {
			all = append(all, t)
		}
	}
	return all
}

// Thinned keeps the first texts of a trial, which are the smallest, and at most so many of the others, evenly spaced.
func (t Trial) Thinned(first, others int) Trial {
	if first = min(first, len(t.Texts)); len(t.Texts) > first+others {
		t.Texts = append(t.Texts[:first:first], Spaced(t.Texts[first:], others)...)
	}
	return t
}
