package diagnose

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

// NotUTF8 is the error for a list or a text, whatever its encoding may be.
func NotUTF8(what string) error {
	return fmt.Errorf("%s is not UTF-8, so matches would be missed. Name its encoding with --encoding, or save it as UTF-8; --raw takes the bytes as they are", what)
}

// An Occurs reports whether any of the patterns is in the text.
type Occurs func(text []byte, patterns [][]byte) bool

// CheckEncoding passes a list that is mostly UTF-8, or that the text shows to be in its own encoding.
func (l List) CheckEncoding(text []byte, occurs Occurs) error {
	var odd [][]byte
	sound, hasZeros := 0, false
	for _, entry := range l.Entries {
		isWide := strings.ContainsFunc(entry.Text, isHighHalf)
		if hasZeros = hasZeros || isWide; isWide || !utf8.ValidString(entry.Text) {
			odd = append(odd, []byte(entry.Text))
		} else if !isASCII(entry.Text) {
			sound++
		}
	}
	if 2*len(odd) > len(l.Entries) && hasZeros {
		return NotUTF8(l.Path)
	}
	hasLetters := bytes.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
	if len(odd) > sound && hasLetters && !occurs(text, odd) {
		return NotUTF8(l.Path)
	}
	return nil
}

// isHighHalf is true of the upper byte of a Latin, Greek, Cyrillic, Hebrew or Arabic letter in UTF-16.
func isHighHalf(r rune) bool { return r < '\t' }

// OtherEncoding returns the first of some files that plainly is not UTF-8 where that hides matches, or -1.
// A binary file is no such text, and nor is one with a few stray bytes.
func OtherEncoding(files [][]byte, patterns [][]byte, occurs Occurs) int {
	accented := slices.DeleteFunc(slices.Clone(patterns), func(p []byte) bool { return isASCII(string(p)) || !utf8.Valid(p) })
	var wide, invalid suspects
	for i, file := range files {
		head := file[:min(len(file), 4<<10)]
		switch {
		case bytes.Contains(head, make([]byte, 8)): // no text has that, in any encoding
		case isMostlyWide(head):
			wide.add(i, file)
		case !isBinary(head):
			if len(accented) > 0 && !utf8.Valid(file) {
				invalid.add(i, file)
			}
		case len(files) == 1 && !occurs(file, patterns) && occurs(withoutZeros(file), widened(patterns)):
			return i
		}
	}

	// One of a folder's many files matters only if a pattern could be in it.
	if wide.text != nil && (len(files) == 1 || occurs(withoutZeros(wide.text), widened(patterns))) {
		return wide.first
	}
	if invalid.text == nil || len(accented) == 0 || occurs(invalid.text, accented) {
		return -1
	}
	const fewStrays = 20 // one byte in so many
	strays := len(invalid.text) - len(bytes.ToValidUTF8(invalid.text, nil))
	if strays > max(fewStrays/4, len(invalid.text)/fewStrays) || occurs(bytes.ToValidUTF8(invalid.text, []byte(gap)), outlines(accented)) {
		return invalid.first
	}
	return -1
}

// suspects are the start of some files, end to end.
type suspects struct {
	first int
	text  []byte
}

func (s *suspects) add(number int, file []byte) {
	const enough = 32 << 20
	if s.text == nil {
		s.first = number
	}
	s.text = append(s.text, file[:min(len(file), enough-len(s.text))]...)
}

// isMostlyWide reports whether a text has such upper bytes at every other offset, or many of them between ASCII's letters.
func isMostlyWide(head []byte) bool {
	var halves [2]int
	letters := 0
	for i, b := range head {
		if isHighHalf(rune(b)) {
			halves[i%2]++
		} else if b <= '\r' || ' ' <= b && b <= '~' {
			letters++
		}
	}
	most, least := max(halves[0], halves[1]), min(halves[0], halves[1])
	alternates := 10*most >= 4*len(head) && 50*least <= len(head)
	return len(head) >= 4 && (alternates || 5*(most+least) >= 2*len(head) && 5*letters >= 4*(len(head)-most-least))
}

// isBinary allows a text a few control characters, and a log its colours.
func isBinary(head []byte) bool {
	const few, escape = 100, 0x1b // one byte in so many
	controls := 0
	for _, b := range head {
		if b < '\t' || '\r' < b && b < ' ' && b != escape {
			controls++
		}
	}
	return controls > len(head)/few
}

// widened returns the patterns as they are in UTF-16 or UTF-32 of either byte order, withoutZeros.
func widened(patterns [][]byte) (all [][]byte) {
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, pattern := range patterns {
			wide, _ := unicode.UTF16(order, unicode.IgnoreBOM).NewEncoder().Bytes(pattern) // it replaces what is invalid
			if wide = withoutZeros(wide); len(wide) > 0 {
				all = append(all, wide)
			}
		}
	}
	return all
}

func withoutZeros(text []byte) []byte { return bytes.ReplaceAll(text, []byte{0}, nil) }

// gap stands for letters outside ASCII, in an unknown encoding.
const gap = "\x00"

// outlines have a gap for each run of such letters, as in "caf\x00". Those with too little else are left out.
func outlines(patterns [][]byte) (all [][]byte) {
	const telling = 4 // bytes
	for _, pattern := range patterns {
		invalid := slices.Clone(pattern)
		for i, b := range invalid {
			if b >= utf8.RuneSelf {
				invalid[i] = 0xff
			}
		}
		if outline := bytes.ToValidUTF8(invalid, []byte(gap)); len(outline) >= telling {
			all = append(all, outline)
		}
	}
	return all
}
