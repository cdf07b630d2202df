package algorithms

import (
	"unicode"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/ascii"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/trait"
)

// wholeWords does what a library's users do: it looks at every occurrence, and
// drops those inside a word. Every operation is derived from the rest.
func wholeWords(compile compiler) compiler {
	return func(patterns [][]byte) (Matcher, error) {
		m, err := compile(patterns)
		if err != nil {
			return nil, err
		}
		d := newDeriver(patterns, nil)
		d.anyOrder, d.keep = callsOf(m).Walk, isWholeWord
		d.byEnd = d.sortedByEnd
		calls := d.derive(Calls{Walk: d.visit, Derived: []string{operation.All}})
		return &adapted{calls: calls, passesEach: trait.PassesEach(m)}, nil
	}
}

func isWholeWord(text []byte, start, end int) bool {
	before, _ := utf8.DecodeLastRune(text[:start])
	if isWordCharacter(before) {
		return false
	}
	after, _ := utf8.DecodeRune(text[end:])
	return !isWordCharacter(after)
}

// isWordCharacter is false for utf8.RuneError, which stands for an invalid byte and for no byte.
func isWordCharacter(r rune) bool {
	if r < utf8.RuneSelf {
		return ascii.IsLetter(byte(r)) || '0' <= r && r <= '9' || r == '_'
	}
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}
