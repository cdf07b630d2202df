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

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/unicode/norm"

	"github.com/needlebench/needlebench/corpus/internal/textfile"
	"github.com/needlebench/needlebench/internal/plaintext"
)

const encodingAdvice = "it is searched as exact bytes; convert it with --encoding "

// Encoding warns of a text and patterns that seem to be in different encodings.
func Encoding(text []byte, patterns [][]byte) string {
	some := func(test func([]byte) bool) bool { return slices.ContainsFunc(patterns, test) }
	if name := plaintext.UTF16(text); name != "" && !some(func(p []byte) bool { return bytes.IndexByte(p, 0) >= 0 }) {
		return "the text looks like UTF-16 and the patterns do not: " + encodingAdvice + name
	}
	patternsValid := !some(func(p []byte) bool { return !utf8.Valid(p) })
	switch textValid := utf8.Valid(text); {
	case !textValid && patternsValid && !bytes.Contains(text[:min(len(text), 4096)], []byte{0}):
		return "the text is not UTF-8 and may be in a legacy code page: " + encodingAdvice + "NAME, such as windows-1252"
	case textValid && !patternsValid:
		return "the text is UTF-8 and some patterns are not: if they are in a legacy code page or UTF-16, save them as UTF-8"
	}
	return ""
}

// Lookalike names a pattern that misses for a reason which does not show in an editor.
func Lookalike(text []byte, patterns [][]byte) string {
	m := newMiss(text, patterns)
	for _, change := range []struct {
		apply func([]byte) []byte
		why   string
	}{
		{bytes.TrimSpace, "without the spaces around it, which are part of a pattern"},
		{norm.NFC.Bytes, "with its accents composed, and patterns are exact bytes"},
		{norm.NFD.Bytes, "with its accents decomposed, and patterns are exact bytes"},
	} {
		if pattern := m.occursAs(change.apply); pattern != nil {
			return fmt.Sprintf("%+q occurs only %s", keepEnds(string(pattern)), change.why)
		}
	}
	return ""
}

// A miss is the start of a workload, in which to look for why patterns do not match.
type miss struct {
	text     []byte
	patterns [][]byte
}

func newMiss(text []byte, patterns [][]byte) miss {
	const enoughText, enoughPatterns = 8 << 20, 32
	return miss{text: text[:min(len(text), enoughText)], patterns: patterns[:min(len(patterns), enoughPatterns)]}
}

// NoMatch says why nothing matches, or returns "". What can be shown on the
// text comes before what only looks so.
func NoMatch(text []byte, patterns [][]byte) string {
	m := newMiss(text, patterns)
	if packing := textfile.Packing(text); packing != "" {
		return fmt.Sprintf("the text is packed with %s, and was searched as it is", packing)
	}
	return cmp.Or(m.fileName(), m.otherEncoding(), m.nearMiss(), m.otherCase(), m.expression())
}

func (m miss) fileName() string {
	for _, pattern := range m.patterns {
		if info, err := os.Stat(string(pattern)); err == nil && info.Mode().IsRegular() {
			return fmt.Sprintf("the pattern %s is the name of a file; to search for its lines, give it with --patterns", quote(string(pattern)))
		}
	}
	return ""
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

func (m miss) otherEncoding() string {
	if utf8.Valid(m.text) && plaintext.UTF16(m.text) == "" {
		return ""
	}
	for _, name := range []string{
		cmp.Or(plaintext.UTF16(m.text), "utf-16le"), "utf-16be", "windows-1252", "windows-1251", "koi8-r", "windows-1250", "shift_jis", "gbk", "euc-kr",
	} {
		known, _ := htmlindex.Get(name) // all are in the index
		encode := func(pattern []byte) []byte {
			encoded, _ := known.NewEncoder().Bytes(pattern) // nil if it has no such letters
			return encoded
		}
		if m.occursAs(encode) != nil {
			return fmt.Sprintf("the text holds a pattern in another encoding: %s%s", encodingAdvice, name)
		}
	}
	return ""
}

func (m miss) nearMiss() string {
	unhex := func(pattern []byte) []byte {
		decoded, _ := textfile.DecodeHex(string(pattern)) // nil if it is not hex
		return decoded
	}
	if pattern := m.occursAs(func(p []byte) []byte { return bytes.Trim(p, " \t\"',") }); pattern != nil {
		return fmt.Sprintf("%s occurs only without the spaces, quotes or commas around it", quote(string(pattern)))
	}
	if pattern := m.occursAs(unhex); pattern != nil {
		return fmt.Sprintf("%s occurs only as the bytes that it spells in hex; add --hex", quote(string(pattern)))
	}
	return ""
}

func (m miss) otherCase() string {
	lowered := bytes.ToLower(m.text)
	for _, pattern := range m.patterns {
		if utf8.Valid(pattern) && !bytes.Contains(m.text, pattern) && bytes.Contains(lowered, bytes.ToLower(pattern)) {
			flag := "--ignore-case folds A to Z"
			if Unfolded([][]byte{pattern}) != "" {
				flag = "--unicode folds every letter"
			}
			return fmt.Sprintf("%s occurs only in another letter case; %s", quote(string(pattern)), flag)
		}
	}
	return ""
}

var operator = regexp.MustCompile(`[|*+?]|^\^|\$$|\[.+\]|\{\d+,?\d*\}|\\[dwsb.]`)

func (m miss) expression() string {
	for _, pattern := range m.patterns {
		if at := operator.FindIndex(pattern); at != nil && utf8.Valid(pattern) {
			return fmt.Sprintf("%s looks like a regular expression for its %s, but patterns are literal; "+
				"give each alternative its own --pattern", quoteAround(string(pattern), at[0]), quote(string(pattern[at[0]:at[1]])))
		}
	}
	return ""
}

// Unfolded names a letter whose other case will not be found.
func Unfolded(patterns [][]byte) string {
	isOtherLetter := func(r rune) bool { return r >= utf8.RuneSelf && unicode.SimpleFold(r) != r }
	for _, pattern := range patterns {
		if at := bytes.IndexFunc(pattern, isOtherLetter); at >= 0 {
			letter, _ := utf8.DecodeRune(pattern[at:])
			return fmt.Sprintf("only the ASCII letters A to Z are folded; others in the patterns, such as %c, are not folded without --unicode", letter)
		}
	}
	return ""
}
