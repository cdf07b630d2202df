package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/algorithms/kmp"
	"github.com/needlebench/needlebench/internal/names"
)

// A style is one way to write KMP's table.
type style struct {
	name string
	// aliases are what textbooks call it, and the first is its name in a step.
	aliases []string
	table   func(pattern []byte) []int
	// After so many bytes have matched, a search reads the entry that many less behind. Adding plus to that gives the bytes to keep.
	behind, plus int
}

var styles = []style{
	{name: "length", aliases: []string{"lps", "prefix"}, table: kmp.LengthTable[byte], behind: 1},
	{name: "sentinel", aliases: []string{"next"}, table: kmp.SentinelTable[byte]},
	{name: "index", aliases: []string{"failure"}, table: kmp.IndexTable[byte], behind: 1, plus: 1},
}

// StyleNames returns each style's own name.
func StyleNames() []string { return names.Of(styles, func(s style) string { return s.name }) }

// findStyle also takes an alias, or the name of the contestant that has the style.
func findStyle(name string) (style, error) {
	for _, s := range styles {
		if lower := strings.ToLower(name); lower == "kmp-"+s.name || slices.Contains(s.aliases, lower) {
			return s, nil
		}
	}
	return names.Find("style", name, styles, func(s style) string { return s.name })
}

// step returns what KMP does after so many bytes have matched, and which entry of the table says so.
func (s style) step(table []int, matched int) (shift, keep int, entry string) {
	at := matched - s.behind
	if at < 0 {
		return 1, 0, "Nothing has matched, so no entry is needed"
	}
	border := table[at] + s.plus
	return matched - border, max(0, border), fmt.Sprintf("%s[%d] = %d", s.aliases[0], at, table[at])
}

const stylesText = `A border is a proper prefix that is also a suffix. KMP's table has three styles:
  length    lps[i] is the length of the longest border of pattern[:i+1]. This is
            the LPS array, the prefix function or the partial match table.
  sentinel  next[i] is that of pattern[:i], led by -1. This is the next array.
  index     failure[i] is lps[i]-1, the border's last index. Textbooks call
            this, or either of the others, the failure function.
`

const boundText = `Why at most 2n? A comparison that agrees moves on in the text, which never goes
back. One that differs moves the pattern to the right. Neither can move more
than n times.
`
