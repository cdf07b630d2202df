package engine

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"
)

// A Form is how a runner of rebar's protocol reads a pattern. The protocol does not say, and runners differ.
type Form string

// The forms. The zero Form is sent as Escaped.
const (
	Escaped Form = `literals with \xDD escapes`
	Raw     Form = "raw literals"
	Regex   Form = "regular expressions"
	// UnicodeRegex is a Regex runner that takes other letters than ASCII only in its Unicode mode.
	UnicodeRegex Form = "regular expressions, in Unicode mode"
	// ASCIIRegex is one that gets them wrong in either mode.
	ASCIIRegex Form = "regular expressions, in ASCII only"
	// Unknown is a runner whose answers fit no form. It is sent Escaped patterns.
	Unknown Form = `an unknown form, sent as literals with \xDD escapes`
)

// findForm takes a function that counts with the runner, or returns -1.
func findForm(count func(form Form, pattern, haystack string) int) Form {
	const asEscaped, asWildcard, asRaw = 2, 5, 11
	haystack := strings.Repeat("qA.z ", asEscaped) + strings.Repeat("qA-z ", asWildcard) + strings.Repeat(`q\x41.z `, asRaw)
	switch count(Raw, `q\x41.z`, haystack) {
	case asEscaped:
		return Escaped
	case asRaw:
		return Raw
	case asEscaped + asWildcard:
	default:
		if count(Raw, "qA.z", haystack) != asEscaped+asWildcard { // not every syntax has \x41
			return Unknown
		}
	}
	for _, form := range []Form{Regex, UnicodeRegex} {
		if count(form, "ï", "ï i ï") == 2 {
			return form
		}
	}
	return ASCIIRegex
}

// encode returns the values of the pattern records.
func (f Form) encode(patterns [][]byte) (values []string, err error) {
	for _, pattern := range patterns {
		if !f.carries(pattern) {
			return nil, fmt.Errorf("%w: it takes %s, which cannot carry the pattern %.40q", ErrUnsupported, f, pattern)
		}
		switch {
		case f == Raw:
			values = append(values, string(pattern))
		case f.isRegex():
			values = append(values, regexp.QuoteMeta(string(pattern)))
		default:
			values = append(values, escape(pattern))
		}
	}
	if f.isRegex() && len(values) > 1 { // most take one expression, whose first alternative wins a tie, as ours does
		values = []string{strings.Join(values, "|")}
	}
	return values, nil
}

func (f Form) isRegex() bool { return f == Regex || f == UnicodeRegex || f == ASCIIRegex }

// carries holds to the protocol's rule that a record's pattern is UTF-8. In a
// regular expression, \xFF and U+FFFD mean other things to different libraries.
func (f Form) carries(pattern []byte) bool {
	switch {
	case f == Raw:
		return utf8.Valid(pattern)
	case f == ASCIIRegex:
		return !bytes.ContainsFunc(pattern, func(r rune) bool { return r >= utf8.RuneSelf })
	case f.isRegex():
		return !bytes.ContainsRune(pattern, utf8.RuneError) // true for invalid bytes too
	}
	return true
}

func escape(pattern []byte) string {
	var out strings.Builder
	for _, b := range pattern {
		if b < ' ' || b > '~' || b == '\\' {
			fmt.Fprintf(&out, `\x%02X`, b)
		} else {
			out.WriteByte(b)
		}
	}
	return out.String()
}
