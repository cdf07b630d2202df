package function

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/judge/problem"
)

// A spelling is how a language writes values.
type spelling struct {
	none   string
	truths [2]string
	// list has the two brackets, and repeat is the format of a string that is repeated.
	list, repeat string
}

func cSpelling(none, list, repeat string) spelling {
	return spelling{none: none, truths: [2]string{"false", "true"}, list: list, repeat: repeat}
}

// Spell writes a value as the file's language does, and cuts a long one short.
func (f *File) Spell(v problem.Value) string {
	const mostItems, mostCharacters = 16, 300
	l := f.language
	switch v.Tag {
	case problem.None:
		return l.none
	case problem.Bool:
		return l.truths[v.Number]
	case problem.Number:
		return strconv.Itoa(v.Number)
	case problem.Other:
		return v.Text
	case problem.String:
		written := exam.Abridged(v.Text, l.quote, l.repeat, " + ")
		if utf8.RuneCountInString(written) > mostCharacters {
			return fmt.Sprintf("%.*s…\" (%d bytes in all)", mostCharacters/2, written, len(v.Text))
		}
		return written
	}

	items := names.Of(v.Items[:min(len(v.Items), mostItems)], f.Spell)
	if v.Tag == problem.Map {
		for i := range len(items) / 2 {
			items[i] = items[2*i] + ": " + items[2*i+1]
		}
		items = items[:len(items)/2]
	}
	if len(v.Items) > mostItems {
		items = append(items, fmt.Sprintf("… %d in all", len(v.Parts())))
	}
	brackets := map[problem.Tag]string{problem.List: l.list, problem.Tuple: "()", problem.Set: "{}", problem.Map: "{}"}[v.Tag]
	return brackets[:1] + strings.Join(items, ", ") + brackets[1:]
}

// quote escapes what cannot be seen, or would join its neighbour.
func (l *language) quote(s string) string {
	var out strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		isByte := size == 1 && (r > '~' || r < ' ')
		switch {
		case strings.ContainsRune("\n\r\t\"\\", r):
			out.WriteString(strconv.Quote(s[:1])[1:3])
		case isByte && !l.isScript: // in C, a hex escape would run on into the next letter
			fmt.Fprintf(&out, `\%03o`, s[0])
		case isByte:
			fmt.Fprintf(&out, `\x%02x`, s[0])
		case unicode.IsPrint(r) && !unicode.IsMark(r):
			out.WriteRune(r)
		case l.unit == engine.UTF16 || r <= 0xffff:
			for _, unit := range utf16.Encode([]rune{r}) {
				fmt.Fprintf(&out, `\u%04x`, unit)
			}
		default:
			fmt.Fprintf(&out, `\U%08x`, r)
		}
		s = s[size:]
	}
	return `"` + out.String() + `"`
}
