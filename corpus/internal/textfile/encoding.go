package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
)

func encodingNamed(name string) (encoding.Encoding, error) {
	known, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("unknown encoding %q; try utf-16le, utf-16be, windows-1252 or shift_jis", name)
	}
	return known, nil
}

// ErrOtherEncoding comes with the content as it was.
var ErrOtherEncoding = errors.New("is in another encoding")

// ToUTF8 converts what Clean returned from the named encoding, if there is one. What
// is UTF-8 already stays so, as a list is often typed on another system than its text.
func ToUTF8(content []byte, name string) ([]byte, error) {
	if name == "" {
		return content, nil
	}
	known, err := encodingNamed(name)
	if err != nil {
		return nil, err
	}
	canonical, _ := htmlindex.Name(known) // it came from there
	isEscaped := canonical == "iso-2022-jp" && bytes.Contains(content, []byte("\x1b$"))
	if utf8.Valid(content) && !isEscaped {
		return content, nil
	}
	converted, err := known.NewDecoder().Bytes(content)
	// Clean has undone any UTF-16.
	if err != nil || bytes.ContainsRune(converted, utf8.RuneError) || strings.HasPrefix(canonical, "utf-") {
		return content, ErrOtherEncoding
	}
	return converted, nil
}
