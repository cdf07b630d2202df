package adaptive

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/internal/ascii"
)

// Two-Way outruns a filter full of survivors while its steps average this many bytes.
const goodStep = 28

// compare runs Two-Way from next, for as long as it remembers part of a match or
// moves fast. It also gives the filter another try whenever that has learned something.
func (s *search) compare(yield func(algorithms.Match) bool) {
	pattern, m := s.Pattern, len(s.Pattern)
	for known, lead := 0, 0; s.next <= s.last; {
		at, learned := s.next, false
		window := s.text[at : at+m]
		left, right := min(known, s.Split), max(known, s.Split)
		if right += s.agree(window[right:], pattern[right:]); right < m {
			s.next, known, learned = at+right-s.Split+1, 0, s.learn(right)
		} else if left += s.agree(window[left:s.Split], pattern[left:]); left < s.Split {
			s.next, known, learned = at+s.Shift, s.Known, s.learn(left)
		} else {
			s.takeMatch(yield)
			known = 0
		}
		lead = min(lead+s.next-at-goodStep, 4*goodStep)
		filtered := s.next < s.scan.Pos // this block's survivors are known already
		if known == 0 && (filtered || learned || lead < 0) {
			return
		}
	}
}

// takeMatch takes the match at next. If the pattern is periodic, it takes all that
// follow for as long as the text keeps the period, comparing only the new bytes.
func (s *search) takeMatch(yield func(algorithms.Match) bool) {
	at, period := s.next, s.Shift
	end := at + len(s.Pattern)
	if s.Known == 0 || s.goal == findFirst {
		s.take(1, period, yield)
		s.next = max(s.next, at+s.Shift)
		return
	}
	kept, matches := s.agree(s.text[end:], s.text[end-period:]), 1
	if kept >= period {
		matches += kept / period
	}
	s.take(matches, period, yield)
	// One period after the last match, Two-Way would fail where the period breaks.
	s.next = max(s.next, end+kept-s.Split+1, at+matches*period)
}

// agree returns how many leading bytes of a equal those of b, which is at least as long.
func (s *search) agree(a, b []byte) (n int) {
	if s.Fold {
		return s.agreeFolded(a, b)
	}
	const stride = 256
	lastWord := len(a) - 8
	if lastWord < 0 {
		for n < len(a) && a[n] == b[n] {
			n++
		}
		s.work += n + 1
		return n
	}
	for b = b[:len(a)]; ; n = min(n+8, lastWord) { // the last word overlaps the one before
		difference := binary.LittleEndian.Uint64(a[n:n+8]) ^ binary.LittleEndian.Uint64(b[n:n+8])
		if difference != 0 || n == lastWord {
			s.work += n + 8
			return n + bits.TrailingZeros64(difference)/8
		}
		if n == 64 { // a long agreement is worth the call of a vector comparison
			for n+stride <= lastWord && bytes.Equal(a[n+8:][:stride], b[n+8:][:stride]) {
				n += stride
			}
			s.work += stride
		}
	}
}

func (s *search) agreeFolded(a, b []byte) (n int) {
	for b = b[:len(a)]; n+8 <= len(a); n += 8 {
		difference := ascii.LowerWord(binary.LittleEndian.Uint64(a[n:])) ^ ascii.LowerWord(binary.LittleEndian.Uint64(b[n:]))
		if difference != 0 {
			s.work += n + 8
			return n + bits.TrailingZeros64(difference)/8
		}
	}
	for n < len(a) && ascii.Lower(a[n]) == ascii.Lower(b[n]) {
		n++
	}
	s.work += n + 1
	return n
}
