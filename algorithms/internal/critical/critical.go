// Package critical finds the split on which Two-Way search rests.
package critical

import "bytes"

// A Factorization cuts a pattern where no repetition shorter than the pattern's
// period fits across the cut. A mismatch at index i ≥ Split therefore allows a
// shift of i-Split+1.
type Factorization struct {
	Split int
	// Shift is safe once pattern[Split:] has matched.
	Shift int
	// Known is how many leading bytes still match after that shift. If it is
	// positive, Shift is the pattern's period.
	Known int
}

// Factor takes O(m) time and no space. The pattern must not be empty.
func Factor(pattern []byte) Factorization {
	split, period := greatestSuffix(pattern, 0)
	if other, otherPeriod := greatestSuffix(pattern, 0xff); other > split {
		split, period = other, otherPeriod
	}
	if bytes.Equal(pattern[:split], pattern[period:period+split]) {
		return Factorization{split, period, len(pattern) - period}
	}
	return Factorization{Split: split, Shift: max(split, len(pattern)-split) + 1}
}

// greatestSuffix returns the start and the period of the suffix that sorts
// last. A flip of 0xff reverses the order of the alphabet.
func greatestSuffix(pattern []byte, flip byte) (start, period int) {
	period = 1
	for rival, k := 1, 0; rival+k < len(pattern); {
		ours, theirs := pattern[start+k]^flip, pattern[rival+k]^flip
		switch {
		case theirs > ours:
			start, rival, k, period = rival, rival+1, 0, 1
		case theirs < ours:
			rival, k = rival+k+1, 0
			period = rival - start
		case k+1 == period:
			rival, k = rival+period, 0
		default:
			k++
		}
	}
	return start, period
}
