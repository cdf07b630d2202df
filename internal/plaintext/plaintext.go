// Package plaintext undoes what editors and shells do to a text file.
package plaintext

import (
	"bytes"
	"errors"

	"golang.org/x/text/encoding/htmlindex"
)

// Clean drops the byte-order mark, turns UTF-16 into UTF-8, and ends every line in \n.
func Clean(content []byte) (_ []byte, err error) {
	if bytes.HasPrefix(content, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(content, []byte("\x00\x00\xfe\xff")) {
		return nil, errors.New("is UTF-32; save it as UTF-8")
	}

	if name := UTF16(content); name != "" {
		if len(content)%2 != 0 {
			return nil, errors.New("looks like UTF-16, but has an odd number of bytes; save it as UTF-8")
		}
		known, _ := htmlindex.Get(name) // both names are in the index
		if content, err = known.NewDecoder().Bytes(content); err != nil {
			return nil, err
		}
	}

	content = bytes.TrimLeft(content, "\ufeff")
	if !bytes.Contains(content, []byte("\r")) { // spares two copies
		return content, nil
	}
	content = bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n"))
	return bytes.ReplaceAll(content, []byte("\r"), []byte("\n")), nil
}
