// Package shiftor tracks every partial match at once, one bit each: bit j is
// clear while the last j+1 bytes equal the pattern's first j+1. Reading a byte
// is a shift and an or, with no branch to mispredict.
//
// A word holds 64 bits, so a longer pattern is found by its first 64 bytes and
// then compared: O(n) time up to that length and O(nm) past it, in 2 KiB.
// Choose it for short patterns over small alphabets.
package shiftor

import (
	"bytes"

	"github.com/needlebench/needlebench/algorithms"
)

// Algorithm is the Shift-Or search of Baeza-Yates and Gonnet.
var Algorithm = algorithms.Algorithm{
	Name:      "shift-or",
	Compile:   algorithms.Lift(prepare),
	Summary:   "all partial matches as bits of one word",
	Bounds:    "O(n) to m = 64, then O(nm)",
	WorstCase: "run-then-b",
}

const noPartialMatch = ^uint64(0)

type searcher struct {
	head int    // how many pattern bytes the word tracks
	tail []byte // the rest
	// differs[b] has bit j set unless pattern[j] is b. For "aba", differs['a'] ends in 010.
	differs   [256]uint64
	afterHead uint64 // the state on having read the head
}

func prepare(pattern []byte) *searcher {
	head := min(len(pattern), 64)
	s := &searcher{head: head, tail: pattern[head:], afterHead: noPartialMatch}
	for b := range s.differs {
		s.differs[b] = noPartialMatch
	}
	for j, b := range pattern[:head] {
		s.differs[b] &^= 1 << j
	}
	for _, b := range pattern[:head] {
		s.afterHead = s.afterHead<<1 | s.differs[b]
	}
	return s
}

func (s *searcher) Index(text []byte, from int) int { return s.search(text, from, noPartialMatch) }

func (s *searcher) Next(text []byte, previous int) int {
	return s.search(text, previous+s.head, s.afterHead)
}

func (s *searcher) search(text []byte, i int, state uint64) int {
	whole := uint64(1) << (s.head - 1)
	for stop := len(text) - len(s.tail); i < stop; i++ {
		state = state<<1 | s.differs[text[i]]
		if state&whole == 0 && bytes.HasPrefix(text[i+1:], s.tail) {
			return i + 1 - s.head
		}
	}
	return -1
}
