package problem

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/names"
)

// Table is KMP's table, in any style.
var Table = &Kind{
	Name:  "table",
	Names: regexp.MustCompile(`^(get|build|make|create|compute|calc|calculate|construct)?(lps|lpsarray|lpstable|prefixfunction)$`),
	Forms: tableForms(),
	Problem: &Problem{
		Takes: string(Pattern),
		// Few of their entries fall back, so that a table with a bug there still gets most of them right.
		Samples: names.Of(strings.Fields("abc aaaa abab abca abcab abcabc aabb abcdabc abba aab abcabd abaab"), func(word string) Input { return pair("", word) }),
		Groups: func(hints Hints) []Group {
			each := func(words []string) Group {
				return groupOf("short patterns", names.Of(words, func(word string) exam.Trial {
					return exam.Trial{Patterns: []string{word}, Texts: []string{""}}
				})...)
			}
			more := each(shortWords(11, 7))
			more.IsMany = true
			return []Group{each(shortWords(8, 5)), more, largeGroup(hostilePatterns(hints), 300)}
		},
		Hostile: hostilePatterns,
	},
}

func hostilePatterns(Hints) []Hostile {
	return names.Of(hostileWords, func(recipe string) Hostile { return Hostile{Pattern: recipe} })
}

// A style is a way to write down a pattern's borders.
type style struct {
	name string
	// With isBefore, entry i is about the letters before i, and there may be an entry for the whole pattern.
	isBefore bool
	// Each entry is the border's length plus add, but at least floor.
	add, floor int
	// isRefined skips the borders that must fail on the same letter again.
	isRefined bool
}

var styles = []style{
	{name: "an LPS array"},
	{name: "a failure function", add: -1, floor: -1},
	{name: "a next array", isBefore: true, floor: -1},
	{name: "a nextval array", isBefore: true, floor: -1, isRefined: true},
	{name: "a next array that starts with 0", isBefore: true},
	{name: "a next array, counted from 1", isBefore: true, add: 1},
	{name: "a nextval array, counted from 1", isBefore: true, add: 1, isRefined: true},
}

// longestBorder goes by the definition, and takes only those that next does not
// follow, unless that is 0. It returns -1 if there is none.
func longestBorder(s string, next byte) int {
	for length := len(s) - 1; length >= 0; length-- {
		if s[:length] == s[len(s)-length:] && s[length] != next {
			return length
		}
	}
	return -1
}

func tableForms() (forms []*Form) {
	for _, s := range styles {
		if s.isBefore {
			forms = append(forms, s.form(1))
		}
		forms = append(forms, s.form(0))
	}
	return forms
}

// form judges so many entries past one for each letter. Any further ones do not count.
func (s style) form(extra int) *Form {
	return &Form{Says: s.name, Judge: func(in Input, got Value) *Mistake {
		pattern := in.Patterns[0]
		entries := got.Parts()
		for i := range len(pattern) + extra {
			prefix, next := pattern[:min(len(pattern), i+1)], byte(0)
			if s.isBefore {
				prefix = pattern[:i]
			}
			if s.isRefined && i < len(pattern) {
				next = pattern[i]
			}
			border := longestBorder(prefix, next)
			if want := max(s.floor, border+s.add); i >= len(entries) || !entries[i].Equal(NumberOf(want)) {
				return &Mistake{Why: fmt.Sprintf("Entry %d should be %d, as %s.", i, want, explainBorder(prefix, next, border))}
			}
		}
		return nil
	}}
}

func explainBorder(prefix string, next byte, border int) string {
	which := "the longest border of " + exam.Quote(prefix)
	if next != 0 {
		which += fmt.Sprintf(" that %q does not follow", string(next))
	}
	if border < 0 {
		return "there is nothing to take for " + which
	}
	return fmt.Sprintf("%s, %s, has length %d", which, exam.Quote(prefix[:border]), border)
}
