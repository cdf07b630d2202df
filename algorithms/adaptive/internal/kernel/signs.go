package kernel

import (
	"bytes"
	"unsafe"
)

// Signs are a few bytes to skip to. None is ASCII, and no two have the same low half. The assembly knows the layout.
type Signs struct {
	// byHalf has each at its low half. Every other entry has another low half, and so equals no byte that looks it up.
	byHalf [16]byte
	list   []byte
}

// NewSigns has none yet.
func NewSigns() *Signs {
	s := new(Signs)
	for half := range s.byHalf {
		s.byHalf[half] = byte(half ^ 1)
	}
	return s
}

// Add does nothing for a sign that it has.
func (s *Signs) Add(b byte) {
	if s.byHalf[b&15] != b {
		s.byHalf[b&15], s.list = b, append(s.list, b)
	}
}

// Index returns the offset of the first sign, or if there is none, the text's length.
func (s *Signs) Index(text []byte) int {
	if Active >= AVX2 {
		return signsAVX2(s, unsafe.SliceData(text), len(text))
	}
	for _, b := range s.list {
		if at := bytes.IndexByte(text, b); at >= 0 {
			text = text[:at]
		}
	}
	return len(text)
}
