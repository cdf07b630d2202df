package adaptive

import "github.com/needlebench/needlebench/internal/ascii"

// A byteSet has a bit for each byte value.
type byteSet [4]uint64

func (s *byteSet) has(b byte) bool { return s[b/64]>>(b%64)&1 != 0 }

// add takes both cases of each letter, with fold.
func (s *byteSet) add(text []byte, fold bool) {
	for _, b := range text {
		s[b/64] |= 1 << (b % 64)
	}
	if fold { // the letters of both cases lie in one word
		const smallLetters = (1<<26 - 1) << ('a' % 64)
		s['a'/64] |= s['a'/64] & smallLetters >> ascii.CaseBit
	}
}
