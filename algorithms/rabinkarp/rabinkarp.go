// Package rabinkarp slides a polynomial hash over the text, and compares bytes
// only where it equals the pattern's hash.
//
// It takes O(n) time plus O(m) for each match or collision, so O(nm) at worst,
// in constant space. Choose it when the hashes are wanted for something else too.
package rabinkarp

import (
	"bytes"

	"github.com/needlebench/needlebench/algorithms"
)

// Algorithm is Rabin-Karp with a hash modulo 2⁶⁴.
var Algorithm = algorithms.Algorithm{
	Name:      "rabin-karp",
	Compile:   algorithms.Lift(prepare),
	Summary:   "a rolling 64-bit hash, with every hit verified",
	Bounds:    "O(nm)",
	WorstCase: "all-match",
}

// base is odd, so that no byte's weight ever becomes zero.
const base = 0x9e3779b97f4a7c15

type searcher struct {
	pattern []byte
	hash    uint64
	leaving uint64 // base to the power m: the weight of the byte that leaves the window
}

func prepare(pattern []byte) *searcher {
	s := &searcher{pattern, hashOf(pattern), 1}
	for range pattern {
		s.leaving *= base
	}
	return s
}

func hashOf(window []byte) (hash uint64) {
	for _, b := range window {
		hash = hash*base + uint64(b)
	}
	return hash
}

func (s *searcher) Index(text []byte, from int) int {
	if from+len(s.pattern) > len(text) {
		return -1
	}
	window := text[from : from+len(s.pattern)]
	hash := hashOf(window)
	if hash == s.hash && bytes.Equal(window, s.pattern) {
		return from
	}
	return s.roll(text, from, hash)
}

func (s *searcher) Next(text []byte, previous int) int { return s.roll(text, previous, s.hash) }

// roll searches after start, given the hash of the window at start.
func (s *searcher) roll(text []byte, start int, hash uint64) int {
	for end := start + len(s.pattern); end < len(text); end++ {
		hash = hash*base + (uint64(text[end]) - s.leaving*uint64(text[start]))
		start++
		if hash == s.hash && bytes.Equal(text[start:end+1], s.pattern) {
			return start
		}
	}
	return -1
}
