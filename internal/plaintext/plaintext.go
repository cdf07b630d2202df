// Package plaintext undoes what editors and shells do to a text file.
package plaintext

import (
	"bytes"
	"errors"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Clean decodes a file as its byte-order mark says, and ends every line in \n.
func Clean(content []byte) ([]byte, error) {
	content, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), content)
	if err != nil {
		return nil, err
	}
	const head = 8 // bytes, which hold a zero in UTF-16 and UTF-32
	if bytes.Contains(content[:min(len(content), head)], []byte{0}) {
		return nil, errors.New("is not UTF-8, nor UTF-16 with a byte-order mark; save it as UTF-8")
	}
	return Lines(content), nil
}

// Lines ends every line in \n. It drops the byte-order marks that files which were joined leave at a line's start.
func Lines(content []byte) []byte {
	replace := func(old, with string) {
		if bytes.Contains(content, []byte(old)) { // spares a copy
			content = bytes.ReplaceAll(content, []byte(old), []byte(with))
		}
	}
	replace("\r\n", "\n")
	replace("\r", "\n")
	replace("\n\ufeff", "\n")
	return bytes.TrimLeft(content, "\ufeff")
}
