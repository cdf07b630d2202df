package oracle

import (
	"sort"
	"unicode"
	"unicode/utf8"
)

// A spelling is a text in which each character is the least of its cases, so that an exact search ignores case.
type spelling struct {
	text []byte
	// marks has an entry after each character that changed its width.
	marks []mark
}

// A mark is one place, as an offset of the spelling and of the original.
type mark struct{ spelt, original int }

func spell(original []byte) spelling {
	s := spelling{text: make([]byte, 0, len(original))}
	for at := 0; at < len(original); {
		r, size := utf8.DecodeRune(original[at:])
		switch {
		case 'a' <= r && r <= 'z':
			s.text = append(s.text, byte(r-'a'+'A'))
		case size == 1:
			s.text = append(s.text, original[at])
		default:
			least := leastCase(r)
			if s.text = utf8.AppendRune(s.text, least); utf8.RuneLen(least) != size {
				s.marks = append(s.marks, mark{spelt: len(s.text), original: at + size})
			}
		}
		at += size
	}
	return s
}

func leastCase(r rune) rune {
	least := r
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		least = min(least, other)
	}
	return least
}

func (s spelling) original(offset int) int {
	before := sort.Search(len(s.marks), func(i int) bool { return s.marks[i].spelt > offset })
	if before == 0 {
		return offset
	}
	return s.marks[before-1].original + offset - s.marks[before-1].spelt
}
