// Package diagnose says why patterns may not match what their owner meant them to.
package diagnose

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"regexp"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/needlebench/needlebench/corpus/internal/textfile"
	"github.com/needlebench/needlebench/internal/private"
)

// A miss is the start of a workload, in which to look for why patterns do not match.
type miss struct {
	Lists
	text     []byte
	patterns [][]byte
}

// NoMatch says why none of some of the lists' patterns matches, if it can tell. What can be shown on the
// text comes before what only looks so.
func (lists Lists) NoMatch(text []byte, patterns [][]byte) private.Text {
	const enoughText, enoughPatterns = 8 << 20, 32
	m := miss{Lists: lists, text: text[:min(len(text), enoughText)], patterns: patterns[:min(len(patterns), enoughPatterns)]}
	if packing := textfile.Packing(text); packing != "" {
		return private.Sprintf("the text is packed with %s, and was searched as it is", packing)
	}
	return cmp.Or(m.fileName(), m.nearMiss(), m.otherCase(), m.expression())
}

func (m miss) fileName() (why private.Text) {
	for _, pattern := range m.patterns {
		if info, err := os.Stat(string(pattern)); err == nil && info.Mode().IsRegular() {
			return private.Sprintf("%s is the name of a file; to search for its lines, give it with --patterns", m.Name(pattern))
		}
	}
	return why
}

// occursAs returns a pattern that occurs only if it is changed, or nil.
func (m miss) occursAs(change func(pattern []byte) []byte) []byte {
	for _, pattern := range m.patterns {
		changed := change(pattern)
		if len(changed) > 0 && !bytes.Equal(changed, pattern) && bytes.Contains(m.text, changed) && !bytes.Contains(m.text, pattern) {
			return pattern
		}
	}
	return nil
}

func (m miss) nearMiss() (why private.Text) {
	unhex := func(pattern []byte) []byte {
		decoded, _ := textfile.DecodeHex(string(pattern)) // nil if it is not hex
		return decoded
	}
	if pattern := m.occursAs(func(p []byte) []byte { return bytes.Trim(p, " \t\"',") }); pattern != nil {
		return private.Sprintf("%s occurs only without the spaces, quotes or commas around it", m.Name(pattern))
	}
	if pattern := m.occursAs(unhex); pattern != nil {
		return private.Sprintf("%s occurs only as the bytes that it spells in hex; add --hex", m.Name(pattern))
	}
	return why
}

func (m miss) otherCase() (why private.Text) {
	lowered := bytes.ToLower(m.text)
	for _, pattern := range m.patterns {
		if utf8.Valid(pattern) && !bytes.Contains(m.text, pattern) && bytes.Contains(lowered, bytes.ToLower(pattern)) {
			flag := "--ignore-case folds A to Z"
			if NeedsUnicode(pattern) {
				flag = "--unicode folds every letter"
			}
			return private.Sprintf("%s occurs only in another letter case; %s", m.Name(pattern), flag)
		}
	}
	return why
}

var operator = regexp.MustCompile(`[|*+?]|^\^|\$$|\[.+\]|\{\d+,?\d*\}|\\[dwsb.]`)

func (m miss) expression() (why private.Text) {
	for _, pattern := range m.patterns {
		if at := operator.FindIndex(pattern); at != nil && utf8.Valid(pattern) {
			const looks = "%s looks like a regular expression"
			why.Public = fmt.Sprintf(looks, m.Name(pattern).Public)
			why.Full = fmt.Sprintf(looks+" for its %s", quoteAround(string(pattern), at[0]), quote(string(pattern[at[0]:at[1]])))
			return private.Sprintf("%s, but patterns are literal; give each alternative its own --pattern", why)
		}
	}
	return why
}

// NeedsUnicode reports whether the pattern has a letter outside ASCII that has another case.
func NeedsUnicode(pattern []byte) bool {
	return bytes.ContainsFunc(pattern, func(r rune) bool { return r >= utf8.RuneSelf && unicode.SimpleFold(r) != r })
}

// Unfolded names a pattern with a letter whose other case only --unicode finds.
func (lists Lists) Unfolded(patterns [][]byte) (note private.Text) {
	if at := slices.IndexFunc(patterns, NeedsUnicode); at >= 0 {
		return private.Sprintf("only the ASCII letters A to Z are folded; others, as in %s, are not folded without --unicode", lists.Name(patterns[at]))
	}
	return note
}
