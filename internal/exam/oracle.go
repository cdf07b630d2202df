package exam

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/mode"
)

// A Match converts to and from an algorithms.Match, whose package this one cannot import.
type Match struct{ Pattern, Start, End int }

func lowered(s string) string {
	changed := []byte(s)
	for i, b := range changed {
		if b >= 'A' && b <= 'Z' {
			changed[i] = b - 'A' + 'a'
		}
	}
	return string(changed)
}

// unspacedScripts are written with no spaces. kanaSigns are too, but belong to no script.
var unspacedScripts = strings.Fields("Han Hiragana Katakana Bopomofo Yi Thai Lao Khmer Myanmar Tibetan Tai_Le New_Tai_Lue Tai_Tham Tai_Viet Javanese Balinese")

const kanaSigns = "〆〱〲〳〴〵\u3099\u309aーｰﾞﾟ"

func isUnspaced(r rune) bool {
	isOfScript := func(name string) bool { return unicode.Is(unicode.Scripts[name], r) }
	return r >= utf8.RuneSelf && (unicode.IsLetter(r) || unicode.IsMark(r)) && (strings.ContainsRune(kanaSigns, r) || slices.ContainsFunc(unspacedScripts, isOfScript))
}

// standsAlone takes an invalid byte, and the text's end, for U+FFFD, which is no letter.
func standsAlone(text string, start, end int) bool {
	joins := func(outside, inside rune) bool {
		isOfWord := outside == '_' || unicode.In(outside, unicode.Letter, unicode.Digit, unicode.Mark) && !unicode.Is(unicode.Variation_Selector, outside)
		return isOfWord && !isUnspaced(outside) && !isUnspaced(inside)
	}
	before, _ := utf8.DecodeLastRuneInString(text[:start])
	first, _ := utf8.DecodeRuneInString(text[start:])
	last, _ := utf8.DecodeLastRuneInString(text[start:end])
	after, _ := utf8.DecodeRuneInString(text[end:])
	return !joins(before, first) && !joins(after, last)
}

// Occurrences is the oracle: every match by definition, ordered as Find prefers them.
func Occurrences(text string, patterns []string, in mode.Mode) (matches []Match) {
	spell := func(s string) (spelt string, offsets []int) { return s, nil }
	if in.Unicode {
		spell = canonical
	} else if in.IgnoreCase {
		spell = func(s string) (string, []int) { return lowered(s), nil }
	}
	spelt, offsets := spell(text)
	for i, pattern := range patterns {
		pattern, _ = spell(pattern)
		for start := 0; start < len(spelt); start++ {
			skip := strings.IndexByte(spelt[start:], pattern[0])
			if skip < 0 {
				break
			}
			if start += skip; !strings.HasPrefix(spelt[start:], pattern) {
				continue
			}
			match := Match{Pattern: i, Start: start, End: start + len(pattern)}
			if offsets != nil {
				match.Start, match.End = offsets[match.Start], offsets[match.End]
			}
			if !in.Words || standsAlone(text, match.Start, match.End) {
				matches = append(matches, match)
			}
		}
	}
	return Leftmost(matches, in)
}

// Leftmost sorts matches as Find prefers them.
func Leftmost(matches []Match, in mode.Mode) []Match {
	slices.SortFunc(matches, func(a, b Match) int {
		if in.Longest {
			return cmp.Or(a.Start-b.Start, b.End-a.End, a.Pattern-b.Pattern)
		}
		return cmp.Or(a.Start-b.Start, a.Pattern-b.Pattern)
	})
	return matches
}

// Disjoint keeps those of the Occurrences that a search meets if it resumes at the end of each.
func Disjoint(matches []Match) (apart []Match) {
	resume := 0
	for _, match := range matches {
		if match.Start >= resume {
			apart, resume = append(apart, match), match.End
		}
	}
	return apart
}
