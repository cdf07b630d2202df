package exam

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/names"
)

func edges() []Trial {
	texts := []string{"", "a", "aaaaa", "abcd", "ushers", "a.b|c\\d\n", "né\xffe \ufffd \xc3"}
	var all []Trial
	for _, patterns := range [][]string{
		{"a"}, nil, {""}, {"a", ""}, {"a", "a"}, {"a", "aa", "aaa"}, {"aaa", "aa", "a"}, {"bc", "abcd"},
		{"he", "she", "his", "hers"}, {".", "|", "\\d", "\n"}, {"é"}, {"\ufffd"}, {"\xc3"}, {"A"},
	} {
		all = append(all, Trial{Patterns: patterns, Texts: texts})
	}
	// A matcher built on a parser may take these for syntax.
	for _, pattern := range []string{`\n`, `\x61`, `\\`, `\E`, "%61", "&#97;", "a*", "a?", "^a", "a$", "[a]", "(a)", "a{1}"} {
		all = append(all, Trial{Patterns: []string{pattern}, Texts: []string{"a\n\\ " + pattern + " a"}})
	}
	return all
}

func byteValues() []string {
	values := make([]string, 256)
	for b := range values {
		values[b] = string([]byte{byte(b)})
	}
	return values
}

func everyByte() []Trial {
	values := byteValues()
	ramp := strings.Join(values, "")
	texts := []string{ramp + ramp, "\xff" + ramp[1:], ramp[:255] + "\x00"}
	var all []Trial
	for _, distinct := range []int{254, 255, 256} { // where a count of byte classes overflows
		all = append(all, Trial{Patterns: values[:distinct], Texts: texts}, Trial{Patterns: []string{ramp[:distinct]}, Texts: texts})
	}
	for b, value := range values {
		all = append(all,
			Trial{Patterns: []string{value}, Texts: texts[:1]},
			Trial{Patterns: []string{(ramp + ramp)[b : b+3]}, Texts: texts[:1]},
			Trial{Patterns: []string{"a" + value + "a"}, Texts: []string{"aa" + value + "a" + value + "aa" + value}})
	}
	return all
}

type generator struct{ *rand.Rand }

func (g generator) alphabet() string {
	return []string{"ab", "ab", "acgt", "\x00\x01", "a\xe1\x80\xff", "etaoin shrdluETAOIN.", strings.Join(byteValues(), "")}[g.IntN(7)]
}

func (g generator) random(alphabet string, length int) string {
	s := make([]byte, length)
	for i := range s {
		s[i] = alphabet[g.IntN(len(alphabet))]
	}
	return string(s)
}

func (g generator) flawed(s, alphabet string) string {
	at := g.IntN(len(s))
	return s[:at] + g.random(alphabet, 1) + s[at+1:]
}

// pattern is random, periodic, or periodic with a flaw.
func (g generator) pattern(alphabet string, length int) string {
	periodic := strings.Repeat(g.random(alphabet, 1+g.IntN(1+g.IntN(length))), length)[:length]
	return []string{g.random(alphabet, length), periodic, g.flawed(periodic, alphabet)}[g.IntN(3)]
}

// text is made of matches, near misses, pieces of patterns and noise.
func (g generator) text(alphabet string, patterns []string, length int) string {
	var text strings.Builder
	for text.Len() < length {
		p := patterns[g.IntN(len(patterns))]
		cut := g.IntN(len(p))
		text.WriteString([]string{
			p, g.flawed(p, alphabet), p[:cut], p[cut:], strings.Repeat(p[:cut], 3), g.random(alphabet, g.IntN(2+length/8)),
		}[g.IntN(6)])
	}
	return text.String()[:length]
}

var boundaryLengths = []int{1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129, 255, 256, 257}

func (g generator) boundaries() []Trial {
	var all []Trial
	for _, m := range boundaryLengths {
		for range 6 {
			alphabet := g.alphabet()
			pattern := g.pattern(alphabet, m)
			t := Trial{Patterns: []string{pattern}}
			for _, n := range slices.Concat(boundaryLengths, []int{511, 512, 513}) {
				t.Texts = append(t.Texts, g.text(alphabet, t.Patterns, n), g.text(alphabet, t.Patterns, n+m),
					strings.Repeat("-", n-1)+pattern, strings.Repeat("-", n)+pattern[:m-1])
			}
			for at := range pattern { // no byte of the pattern may go unchecked
				t.Texts = append(t.Texts, pattern[:at]+"-"+pattern[at+1:])
			}
			all = append(all, t)
		}
	}
	return all
}

func (g generator) patternSet(alphabet string, k, longest int) []string {
	shortest := 1 + g.IntN(min(longest, 10))
	patterns := []string{g.pattern(alphabet, longest)}
	for len(patterns) < k {
		next := g.pattern(alphabet, shortest+g.IntN(longest-shortest+1))
		if other := patterns[g.IntN(len(patterns))]; g.IntN(3) == 0 { // equal or nested
			cut := g.IntN(len(other) - shortest + 1)
			next = []string{other, other[cut:], other[:len(other)-cut]}[g.IntN(3)]
		}
		patterns = slices.Insert(patterns, g.IntN(len(patterns)+1), next)
	}
	return patterns
}

func (g generator) sets() []Trial {
	var all []Trial
	for i := range 150 {
		alphabet := g.alphabet()
		patterns := g.patternSet(alphabet, []int{2, 3, 5, 9, 20, 70}[i%6], 1+g.IntN(24))
		all = append(all, Trial{Patterns: patterns, Texts: []string{g.text(alphabet, patterns, g.IntN(40)), g.text(alphabet, patterns, g.IntN(600))}})
	}
	return all
}

// wide is random input again, with the letters turned into characters of mixed widths.
func (g generator) wide() (all []Trial) {
	const plain = "acde"
	for i := range 120 {
		letters := lettersOf(wideAlphabets[i%len(wideAlphabets)] + "я")
		widen := strings.NewReplacer("a", letters[0], "c", letters[1], "d", letters[2], "e", letters[3]).Replace
		alphabet := plain[:2+g.IntN(3)]
		patterns := g.patternSet(alphabet, []int{1, 1, 2, 4, 1, 12}[i%6], 1+g.IntN(1+g.IntN(40)))
		texts := []string{g.text(alphabet, patterns, g.IntN(30)), g.text(alphabet, patterns, g.IntN(400))}
		all = append(all, Trial{Patterns: names.Of(patterns, widen), Texts: names.Of(texts, widen)})
	}
	return all
}

// long reaches the code that only runs on larger inputs, and shares each Matcher.
func (g generator) long() []Trial {
	all := []Trial{
		{Patterns: []string{strings.Repeat("a", 20) + "b", "a"}, Texts: []string{strings.Repeat("a", 999) + "b"}},
		{Patterns: []string{g.random("acgt", 1100)}},
	}
	all[1].Texts = []string{g.text("acgt", all[1].Patterns, 9000)}
	for i := range 18 {
		alphabet := "etaoin shrdlu"[:2+g.IntN(12)]
		k := []int{1, 1, 1, 4, 1, 12}[i%6]
		patterns := g.patternSet(alphabet, k, 4+g.IntN(70))
		all = append(all, Trial{Patterns: patterns, Texts: []string{g.text(alphabet, patterns, 2000+g.IntN(8000)/k)}, Shared: true})
	}
	alphabet := "etaoin shrdluETAOIN."
	many := make([]string, 400)
	for i := range many {
		many[i] = g.random(alphabet, 5+g.IntN(5))
	}
	return append(all, Trial{Patterns: many, Texts: []string{g.text(alphabet, many, 3000)}})
}
