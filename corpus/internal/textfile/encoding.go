package textfile

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// EncodingNamed returns nil for "".
func EncodingNamed(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	known, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("unknown encoding %q; try utf-16le, utf-16be, windows-1252 or shift_jis", name)
	}
	return known, nil
}

// toUTF8 honours a byte-order mark, and else the named encoding, which may be nil. That one name serves a
// text, its list and every file of a folder, so those that are in UTF-8 already stay as they are.
func toUTF8(source *bufio.Reader, named encoding.Encoding) (decoded io.Reader, isChanged bool) {
	head, _ := source.Peek(source.Size()) // reading meets any error again
	if named != nil && !isPlainlyUTF8(head, named) {
		return transform.NewReader(source, unicode.BOMOverride(named.NewDecoder())), true
	}
	for _, mark := range []string{"\ufeff", "\xff\xfe", "\xfe\xff"} {
		if bytes.HasPrefix(head, []byte(mark)) {
			return transform.NewReader(source, unicode.BOMOverride(transform.Nop)), true
		}
	}
	return source, false
}

// isPlainlyUTF8 is false for plain ASCII if the named encoding has the same, as other letters may follow.
func isPlainlyUTF8(head []byte, named encoding.Encoding) bool {
	if bytes.ContainsFunc(head, func(r rune) bool { return r < '\t' }) {
		return false
	}
	if bytes.ContainsFunc(head, func(r rune) bool { return r >= utf8.RuneSelf }) {
		_, _, err := encoding.UTF8Validator.Transform(make([]byte, len(head)), head, len(head) < peekSize)
		return err != encoding.ErrInvalidUTF8
	}
	letter, _ := named.NewDecoder().String("a")
	return letter != "a"
}
