// Package rarity guesses how often each byte occurs in a text that nobody has seen.
package rarity

import "math"

// commonness is a first guess at how often each byte occurs, from 0 for rarely.
// A wrong guess costs a few blocks, after which the search has better probes.
var commonness = func() (guess [256]uint8) {
	for b := range guess {
		switch {
		case b == 0 || b == 0xff: // padding in binary data, and half of UTF-16
			guess[b] = 90
		case b >= 0xc2 && b <= 0xef: // a script's characters share a few lead bytes
			guess[b] = 95
		case b >= 0x80:
			guess[b] = 45
		case b >= '0' && b <= '9':
			guess[b] = 40
		case b >= ' ':
			guess[b] = 20
		}
	}
	const byFrequency = " etaoinsrhldu\ncmyfwgp.,b\tvk"
	for rank, b := range []byte(byFrequency) {
		guess[b] = uint8(100 - 2*rank)
		if b >= 'a' && b <= 'z' {
			guess[b-'a'+'A'] = uint8(35 - rank/2)
		}
	}
	return guess
}()

// Commonness returns the guess for b, from 0 to 100.
func Commonness(b byte) uint8 { return commonness[b] }

var shares = func() (shares [256]float64) {
	for b, guess := range commonness {
		shares[b] = 0.1 * math.Exp2((float64(guess)-100)/12)
	}
	return shares
}()

// Share returns the guess as a share of a text's bytes.
func Share(b byte) float64 { return shares[b] }

// Offsets fills offsets with those of the rarest different bytes of pattern,
// rarest first, and returns the part that it could fill.
func Offsets(pattern []byte, offsets []int) []int {
	var seen [256]bool
	found := 0
	for offset := len(pattern) - 1; offset >= 0; offset-- {
		b := pattern[offset]
		if seen[b] {
			continue
		}
		seen[b] = true
		place := found
		for place > 0 && commonness[pattern[offsets[place-1]]] > commonness[b] {
			place--
		}
		if place < len(offsets) {
			found = min(found+1, len(offsets))
			copy(offsets[place+1:found], offsets[place:])
			offsets[place] = offset
		}
	}
	return offsets[:found]
}
