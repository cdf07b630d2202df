// Package prose lays out words for a terminal.
package prose

import (
	"strings"
	"unicode/utf8"
)

// Wrap breaks text at its spaces, into lines of up to so many characters. A longer word has a line to itself.
func Wrap(text string, columns int) (lines []string) {
	for word := range strings.SplitSeq(text, " ") {
		if last := len(lines) - 1; last >= 0 && utf8.RuneCountInString(lines[last]+" "+word) <= columns {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
