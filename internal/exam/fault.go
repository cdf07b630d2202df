package exam

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/names"
)

// A Fault is a wrong answer, a crash or a hang, with the input that shows it.
type Fault struct {
	Text     string
	Patterns []string
	Problem  string
	Hung     bool
	// Asleep says that it Hung with no work to do. It may have been about to go on, so that proves nothing.
	Asleep bool
	// ByChance says that it needs calls to overlap, so that its input alone may not show it again.
	ByChance bool
	// PatternsCode builds Patterns, if they are many.
	PatternsCode string
}

// Describe gives the problem, and its input on a second line. A large input appears as Go that builds it.
func (f *Fault) Describe(in mode.Mode) string {
	patterns := f.PatternsCode
	if patterns == "" {
		patterns = "[" + strings.Join(names.Of(f.Patterns, Expression), " ") + "]"
	}
	if flags := mode.Flags(in); flags != nil {
		patterns += ", with " + strings.Join(flags, " ")
	}
	return fmt.Sprintf("%s\ntext %s, patterns %s", f.Problem, Expression(f.Text), patterns)
}

// Arguments returns the text and the patterns as those of a call in Go.
func (f *Fault) Arguments() string {
	if f.PatternsCode != "" {
		return Expression(f.Text) + ", " + f.PatternsCode + "..."
	}
	return strings.Join(names.Of(append([]string{f.Text}, f.Patterns...), Expression), ", ")
}

// CompareLists describes how two results of a call differ. It shows long ones only from where they part.
func CompareLists[T comparable](call, order string, got, want []T) error {
	if slices.Equal(got, want) {
		return nil
	}
	const shown = 6
	if max(len(got), len(want)) <= shown {
		return fmt.Errorf("got %s = %+v, want %+v (%s)", call, got, want, order)
	}
	same := 0
	for same < min(len(got), len(want)) && got[same] == want[same] {
		same++
	}
	got, want = got[same:min(len(got), same+2)], want[same:min(len(want), same+2)]
	return fmt.Errorf("got %s = %+v…, want %+v… (%s, after the first %d)", call, got, want, order, same)
}

// Expression writes s in Go, with strings.Repeat for each long stretch that repeats.
func Expression(s string) string { return Abridged(s, Quote, "strings.Repeat(%s, %d)", "+") }

// Abridged is Expression for any language. repeat is the format of a stretch, which takes its period and a count.
func Abridged(s string, quote func(string) string, repeat, plus string) string {
	const longestPeriod, shortestStretch = 8, 48
	var parts []string
	plain := 0 // where the bytes that are not yet written start
	for at := 0; at < len(s); at++ {
		for period := 1; period <= longestPeriod; period++ {
			end := at + period
			for end < len(s) && s[end] == s[end-period] {
				end++
			}
			if end-at < shortestStretch {
				continue
			}
			if plain < at {
				parts = append(parts, quote(s[plain:at]))
			}
			times := (end - at) / period
			parts = append(parts, fmt.Sprintf(repeat, quote(s[at:at+period]), times))
			plain = at + times*period
			at = plain - 1
			break
		}
	}
	if plain < len(s) || parts == nil {
		parts = append(parts, quote(s[plain:]))
	}
	return strings.Join(parts, plus)
}

// Quote writes s as a Go string, and escapes what a reader could take for another character, as
// the Kelvin sign for a K. Beyond ASCII that is all but Chinese characters and emoji.
func Quote(s string) string {
	var out strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if isHan, isEmoji := 0x4E00 <= r && r <= 0x9FFF, 0x1F400 <= r && r <= 0x1F6C5; isHan || isEmoji {
			out.WriteRune(r)
		} else {
			quoted := strconv.QuoteToASCII(s[:size])
			out.WriteString(quoted[1 : len(quoted)-1])
		}
		s = s[size:]
	}
	return `"` + out.String() + `"`
}
