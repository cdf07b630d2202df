package function

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/operation"
)

// A style is a way to write down a pattern's borders.
type style struct {
	name string
	// entry returns entry i, and the border that it stands for, of pattern[:upTo]. It has none where that is -1.
	entry func(pattern string, i int) (value, border, upTo int)
	// extra is how many entries it may have past one for each byte.
	extra int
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

func including(add int) func(string, int) (int, int, int) {
	return func(pattern string, i int) (value, border, upTo int) {
		border = longestBorder(pattern[:i+1], 0)
		return border + add, border, i + 1
	}
}

// excluding gives at least floor, and if refined skips the borders that must fail on the same byte again.
func excluding(add, floor int, refined bool) func(string, int) (int, int, int) {
	return func(pattern string, i int) (value, border, upTo int) {
		var next byte
		if refined && i < len(pattern) {
			next = pattern[i]
		}
		border = longestBorder(pattern[:i], next)
		return max(floor, border+add), border, i
	}
}

var styles = []style{
	{"an LPS array", including(0), 0},
	{"a failure function", including(-1), 0},
	{"a next array", excluding(0, -1, false), 1},
	{"a nextval array", excluding(0, -1, true), 1},
	{"a next array that starts with 0", excluding(0, 0, false), 1},
	{"a next array, counted from 1", excluding(1, 0, false), 1},
	{"a nextval array, counted from 1", excluding(1, 0, true), 1},
}

// A Table is a function that has been found to make KMP's table.
type Table struct {
	binding
	style style
	file  *File
	// hasExtra says that it has the entry for the whole pattern, in a style that need not.
	hasExtra bool
}

// firstWrong returns the first entry that is wrong or missing, or -1. Any past the style's own do not count.
func (t *Table) firstWrong(pattern string, got []int) int {
	entries := len(pattern)
	if t.hasExtra {
		entries += t.style.extra
	}
	for i := range entries {
		if want, _, _ := t.style.entry(pattern, i); i >= len(got) || got[i] != want {
			return i
		}
	}
	return -1
}

// tableSamples have few entries that fall back, so that a table with a bug there still gets most of them right.
var tableSamples = strings.Fields("abc aaaa abab abca abcab abcabc aabb abcdabc abba aab abcabd abaab")

var tableName = regexp.MustCompile(`(?i)lps|next|nxt|table|^pi$|fail|prefix|border|partial|preprocess`)

// recognizeTables fills in the file's Tables. It returns whatever a search may need to
// have been called with the pattern.
func (f *File) recognizeTables(c *caller) (setups []binding) {
	const mostSetups = 4
	for number, s := range f.signatures {
		var best *Table
		bestScore := 0
		for _, roles := range s.roleChoices(false) {
			b := binding{signature: s, number: number, roles: roles, isTable: true}
			got, _ := c.call(b, "-", tableSamples...)
			if len(got) == len(tableSamples) && s.Built == 0 && (best == nil || bestScore == 0) {
				setups = append(slices.DeleteFunc(setups, func(other binding) bool { return other.number == number && !b.has(roleBuffer) }), b)
			}
			for _, style := range styles {
				for _, hasExtra := range []bool{true, false} {
					t, score := &Table{binding: b, style: style, file: f, hasExtra: hasExtra}, 0
					for i := range got {
						if t.firstWrong(tableSamples[i], got[i]) < 0 {
							score++
						}
					}
					if score > bestScore {
						best, bestScore = t, score
					}
				}
			}
		}
		isKnown := slices.ContainsFunc(f.Tables, func(t *Table) bool { return t.Name == s.Name })
		isSure := 4*bestScore >= 3*len(tableSamples) ||
			2*bestScore >= len(tableSamples) && tableName.MatchString(s.shortName())
		if isSure && !isKnown {
			f.Tables = append(f.Tables, best)
			setups = slices.Insert(slices.DeleteFunc(setups, func(b binding) bool { return b.number == number }),
				0, best.binding)
		}
	}
	return setups[:min(len(setups), mostSetups)]
}

// Describe says what it was found to be.
func (t *Table) Describe() string { return fmt.Sprintf("%s, %s", t.signature, t.style.name) }

// Style names that.
func (t *Table) Style() string { return t.style.name }

// Command starts a runner, built for speed, whose search makes the table of its text.
func (t *Table) Command() []string {
	return t.file.command(t.file.fast, t.spec(), operation.Which, "plain")
}

// Spell writes its call on a pattern.
func (t *Table) Spell(pattern string) string {
	var arguments []string
	for i, role := range t.roles {
		arguments = append(arguments, map[rune]string{
			rolePattern: exam.Expression(pattern), rolePatternLength: fmt.Sprint(len(pattern)),
			roleBuffer: t.Params[i].Name, roleEmpty: t.Params[i].Name,
		}[role])
	}
	return t.spell(arguments)
}

// A TableFault is a pattern whose table is wrong.
type TableFault struct {
	Pattern string
	// Problem explains a wrong entry, or else Err is why there is no table.
	Problem string
	Err     error
}

// FirstFault returns that of the first of the patterns that has one, or nil.
func (t *Table) FirstFault(ctx context.Context, patterns []string) *TableFault {
	const atOnce = 256
	c := t.file.newCaller(ctx)
	defer c.Stop()
	for some := range slices.Chunk(patterns, atOnce) {
		got, err := c.call(t.binding, "-", some...)
		if err != nil && len(some) > 1 { // a crash may lose the answers before it
			got = nil
			for err = nil; err == nil && len(got) < len(some); {
				var one [][]int
				one, err = c.call(t.binding, "-", some[len(got)])
				got = append(got, one...)
			}
		}
		for i, table := range got {
			if wrong := t.firstWrong(some[i], table); wrong >= 0 {
				return &TableFault{Pattern: some[i], Problem: t.explain(some[i], table, wrong)}
			}
		}
		if err != nil {
			return &TableFault{Pattern: some[len(got)], Err: err}
		}
	}
	return nil
}

// explain gives the border that an entry should stand for.
func (t *Table) explain(pattern string, got []int, i int) string {
	want, border, upTo := t.style.entry(pattern, i)
	has := fmt.Sprintf("has no entry %d", i)
	if i < len(got) {
		has = fmt.Sprintf("has %d at index %d", got[i], i)
	}
	which := "the longest border of " + exam.Quote(pattern[:upTo])
	if strings.Contains(t.style.name, "nextval") && upTo < len(pattern) {
		which += fmt.Sprintf(" that %q does not follow", pattern[upTo:upTo+1])
	}
	reason := fmt.Sprintf("%s, %s, has length %d", which, exam.Quote(pattern[:max(0, border)]), border)
	if border < 0 {
		reason = "there is nothing to take for " + which
	}
	return fmt.Sprintf("%s %s. That should be %d, as %s", t.Spell(pattern), has, want, reason)
}
