package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/names"
)

// A style is one way to write KMP's table.
type style struct {
	// name follows "kmp-" in its matcher's name. aliases are what textbooks call it, and the first is its name in a step.
	name    string
	aliases []string
	table   func(pattern []byte) []int
	// After so many bytes have matched, a search reads the entry that many less behind. Adding plus to that gives the bytes to keep.
	behind, plus int
	definition   string
}

var (
	lengthStyle = style{
		name: "length", aliases: []string{"lps", "prefix"}, table: lps, behind: 1,
		definition: "In the LPS array, lps[i] is the length of the longest border of the pattern's first i+1 bytes. " +
			"It is also called the prefix function, or the partial match table.",
	}
	sentinelStyle = style{
		name: "sentinel", aliases: []string{"next"}, table: next,
		definition: "In the next array, next[i] is the length of the longest border of the first i bytes. " +
			"It has one entry more than the pattern has bytes, because anything from none of those to all of them may have matched. " +
			"next[0] is -1, which means that nothing has matched, so the search gives up this byte of the text and takes the one after it.",
	}
	indexStyle = style{
		name: "index", aliases: []string{"failure"}, table: failure, behind: 1, plus: 1,
		definition: "In the failure function, failure[i] is the index at which the longest border of the first i+1 bytes ends, or -1 if there is no border. " +
			"Some textbooks give that name to one of the other tables.",
	}
	strongStyle = style{
		name: "strong", aliases: []string{"nextval"}, table: nextval,
		definition: "nextval is the next array without the borders that are sure to fail: if pattern[next[i]] equals " +
			"pattern[i], which has just failed, nextval[i] skips on to nextval[next[i]].",
	}
	styles = []style{lengthStyle, sentinelStyle, indexStyle, strongStyle}
)

func lps(pattern []byte) []int { return next(pattern)[1:] }

func failure(pattern []byte) []int {
	return names.Of(lps(pattern), func(length int) int { return length - 1 })
}

func next(pattern []byte) []int {
	table := []int{-1}
	for at, b := range pattern {
		border := table[at]
		for border >= 0 && pattern[border] != b {
			border = table[border]
		}
		table = append(table, border+1)
	}
	return table
}

func nextval(pattern []byte) []int {
	table := next(pattern)
	for i := 1; i < len(pattern); i++ {
		if pattern[table[i]] == pattern[i] {
			table[i] = table[table[i]]
		}
	}
	return table
}

// StyleNames returns the name that tutorials use for each.
func StyleNames() []string { return names.Of(styles, style.label) }

func (s style) label() string { return s.aliases[0] }

// findStyle also takes an alias, or the name of the matcher that has the style.
func findStyle(name string) (style, error) {
	for _, s := range styles {
		if lower := strings.ToLower(name); strings.TrimPrefix(lower, "kmp-") == s.name || slices.Contains(s.aliases, lower) {
			return s, nil
		}
	}
	return names.Find("style", name, styles, style.label)
}

func (s style) entry(table []int, at int) string {
	return fmt.Sprintf("%s[%d] = %d", s.label(), at, table[at])
}

// step returns what KMP does after so many bytes have matched, and which entry of the table says so.
func (s style) step(table []int, matched int) (shift, keep int, entry string) {
	at := matched - s.behind
	if at < 0 {
		return 1, 0, "Nothing has matched, so no entry is needed"
	}
	border := table[at] + s.plus
	return matched - border, max(0, border), s.entry(table, at)
}

const borderText = "A border of a string is a shorter string that both starts it and ends it, as ab is in abcab. " +
	"KMP's table holds the longest border of each prefix of the pattern, in one of these styles."

func (e *Explanation) boundText() string {
	return fmt.Sprintf("The text has n = %d bytes, so KMP makes at most 2n = %d comparisons. One that agrees moves on in the text, which never "+
		"goes back. One that differs moves the pattern to the right. Neither can move more than n times.", len(e.text), 2*len(e.text))
}
