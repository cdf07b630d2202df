package corpus

import (
	"bytes"
	"fmt"
	"unicode"
	"unicode/utf8"
)

// ignoringCase makes a case fold ASCII letters. Its name then differs from the exact one's.
func (c Case) ignoringCase() Case {
	load := c.Load
	c.Name += " (caseless)"
	c.Load = func() (Workload, error) {
		w, err := load()
		return w.changed(func(draw *Workload) { draw.IgnoreCase = true }), err
	}
	return c
}

// unfoldedWarning names a letter whose other case will not be found.
func unfoldedWarning(patterns [][]byte) string {
	isOtherLetter := func(r rune) bool { return r >= utf8.RuneSelf && unicode.SimpleFold(r) != r }
	for _, pattern := range patterns {
		if at := bytes.IndexFunc(pattern, isOtherLetter); at >= 0 {
			letter, _ := utf8.DecodeRune(pattern[at:])
			return fmt.Sprintf("only the ASCII letters A to Z are folded; others in the patterns, such as %c, are not folded", letter)
		}
	}
	return ""
}
