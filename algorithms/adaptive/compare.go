package adaptive

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// compare runs Two-Way from next for as long as it remembers part of a match or makes long shifts.
func (s *search) compare(visit func(int) bool) {
	pattern, m := s.pattern, len(s.pattern)
	for known := 0; s.next <= s.last; {
		at := s.next
		window := s.text[at : at+m]
		right := max(s.Split, known)
		if right += s.agree(window[right:], pattern[right:]); right < m {
			s.next += right - s.Split + 1
			// A long shift is faster than the filter was, so go on until that has learned more.
			if s.learn(right) || right-s.Split < windowSize-1 {
				return
			}
			known = 0
			continue
		}
		left := min(known, s.Split)
		if left += s.agree(window[left:s.Split], pattern[left:]); left == s.Split {
			s.takeMatch(visit)
			return
		}
		s.next, known = s.next+s.Shift, s.Known
		if s.learn(left); s.Known == 0 {
			return
		}
	}
}

// takeMatch takes the match at next. If the pattern is periodic, it takes all that
// follow for as long as the text keeps the period, comparing only the new bytes.
func (s *search) takeMatch(visit func(int) bool) {
	at, period := s.next, s.Shift
	end := at + len(s.pattern)
	if s.Known == 0 || s.goal == findFirst {
		s.take(1, period, visit)
		s.next = max(s.next, at+s.Shift)
		return
	}
	kept, matches := s.agree(s.text[end:], s.text[end-period:]), 1
	if kept >= period {
		matches += kept / period
	}
	s.take(matches, period, visit)
	// One period after the last match, Two-Way would fail where the period breaks.
	s.next = max(s.next, end+kept-s.Split+1, at+matches*period)
}

// agree returns how many leading bytes of a equal those of b, which is at least as long.
func (s *search) agree(a, b []byte) int {
	const stride = 256
	n := 0
	for b = b[:len(a)]; len(a) >= 8; n, a, b = n+8, a[8:], b[8:] {
		if difference := binary.LittleEndian.Uint64(a) ^ binary.LittleEndian.Uint64(b); difference != 0 {
			s.work += n + 8
			return n + bits.TrailingZeros64(difference)/8
		}
		if n == 64 { // a long agreement is worth the call of a vector comparison
			for len(a) >= stride+8 && bytes.Equal(a[8:][:stride], b[8:][:stride]) {
				n, a, b = n+stride, a[stride:], b[stride:]
			}
			s.work += stride
		}
	}
	for i := 0; i < len(a) && a[i] == b[i]; i++ {
		n++
	}
	s.work += n + 1
	return n
}
