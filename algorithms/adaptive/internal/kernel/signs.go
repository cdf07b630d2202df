package kernel

import (
	"bytes"
	"unicode/utf8"
	"unsafe"
)

// Signs are a few bytes to skip to, of which no two have the same low half. The assembly knows the layout.
type Signs struct {
	// byHalf has each at its low half. Every other entry has another low half, and so equals no byte that looks it up.
	byHalf [16]byte
	// ignored has the bits to set in a text's byte before comparing.
	ignored  byte
	hasASCII bool
	list     []byte
}

// HasSigns reports whether the active kernel finds Signs in one pass, and can ignore bits.
func HasSigns() bool { return Active >= AVX2 }

// NewSigns has none yet. The ignored bits must be in a byte's high half.
func NewSigns(ignored byte) *Signs {
	s := &Signs{ignored: ignored}
	for half := range s.byHalf {
		s.byHalf[half] = byte(half ^ 1)
	}
	return s
}

// Has reports whether Index would stop at b.
func (s *Signs) Has(b byte) bool { return s.byHalf[b&15] == b|s.ignored }

// Fits reports whether b can be added.
func (s *Signs) Fits(b byte) bool { return s.byHalf[b&15]&15 != b&15 }

// Add takes a byte that Fits.
func (s *Signs) Add(b byte) {
	s.byHalf[b&15], s.list = b|s.ignored, append(s.list, b)
	s.hasASCII = s.hasASCII || b < utf8.RuneSelf
}

// Index returns the offset of the first sign, or if there is none, the text's length.
func (s *Signs) Index(text []byte) int {
	if HasSigns() {
		return signsAVX2(s, unsafe.SliceData(text), len(text))
	}
	for _, b := range s.list {
		if at := bytes.IndexByte(text, b); at >= 0 {
			text = text[:at]
		}
	}
	return len(text)
}
