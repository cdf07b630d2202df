package plaintext

import (
	"bytes"
	"encoding/binary"
	"unicode"
	"unicode/utf16"
)

// UTF16 returns utf-16le or utf-16be if content looks like it, with or without
// a mark. Otherwise it returns "".
func UTF16(content []byte) string {
	head := content[:min(len(content), 4096)]
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe")):
		return "utf-16le"
	case bytes.HasPrefix(head, []byte("\xfe\xff")):
		return "utf-16be"
	}
	little, big := evidenceOfUTF16(head, binary.LittleEndian), evidenceOfUTF16(head, binary.BigEndian)
	switch {
	case little > big:
		return "utf-16le"
	case big > little:
		return "utf-16be"
	}
	return ""
}

// evidenceOfUTF16 is 0 unless head reads as clean text in that byte order, and has
// line ends or an alphabet that text in single bytes would not give by chance.
func evidenceOfUTF16(head []byte, order binary.ByteOrder) int {
	if !bytes.ContainsFunc(head, func(r rune) bool { return r < ' ' && !unicode.IsSpace(r) }) {
		return 0
	}
	var units []uint16
	for ; len(head) >= 2; head = head[2:] {
		units = append(units, order.Uint16(head))
	}
	lineEnds, alphabetic, odd := 0, 0, 0
	for _, r := range utf16.Decode(units) {
		page := r >> 8
		switch {
		case r == '\n' || r == '\r':
			lineEnds++
		case r == unicode.ReplacementChar || r != '\t' && !unicode.In(r, unicode.L, unicode.M, unicode.N, unicode.P, unicode.S, unicode.Z, unicode.Cf):
			odd++
		case page < ' ':
			alphabetic++ // in single bytes, its high byte would be a control character
		}
	}
	const oddShare = 32 // a log may hold an escape code, and the head may end within a character
	if odd*oddShare > len(units) || lineEnds == 0 && 2*alphabetic <= len(units) {
		return 0
	}
	return len(units)*lineEnds + alphabetic
}
