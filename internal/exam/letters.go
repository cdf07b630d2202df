package exam

import (
	"math/rand/v2"
	"strings"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/names"
)

// LowerCase and ASCII are the Letters that a Remote may be kept to. The second has those that print.
const (
	LowerCase = "abcdefghijklmnopqrstuvwxyz"
	ASCII     = LowerCase + "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~\t\n\r"
)

// inLetters turns each other character of a trial into a letter that it does not use.
// Past the last such letter, they stay.
func (t Trial) inLetters(letters string) Trial {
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

	var pairs []string
	for _, letter := range letters {
		if !isUsed[letter] && len(order) > 0 {
			pairs, order = append(pairs, order[0], string(letter)), order[1:]
		}
	}
	change := strings.NewReplacer(pairs...).Replace
	t.Texts, t.Patterns = names.Of(t.Texts, change), names.Of(t.Patterns, change)
	return t
}

// TablePatterns are those on which a function that makes KMP's table is checked, the shortest first.
func TablePatterns() []string {
	g := generator{rand.New(rand.NewPCG(5, 6))}
	two, three := words(lettersOf("ab"), 10), words(lettersOf("abc"), 6)
	patterns := append(two[1:len(two):len(two)], three[1:]...)
	for range 100 {
		patterns = append(patterns, g.pattern(LowerCase[:2+g.IntN(3)], 11+g.IntN(80)))
	}
	return patterns
}
