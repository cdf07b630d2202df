package set

import (
	"math/bits"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
)

const (
	// longestLine is the longest text that takes the short path.
	longestLine = 512
	// A Bloom filter makes this many lookups at a time there, so that an early match ends the search early.
	lookupsInStep = 32
)

// containsShort sets up no search unless a filter proposes something. It is not
// sure if it ran out of credit.
func (s *Set) containsShort(text []byte) (found, sure bool) {
	var room [longestLine / 64]uint64
	credit := startCredit + shortTextCost*len(text)
	for i := range s.filters {
		f := &s.filters[i]
		from, to := f.minOffset, len(text)-f.Length+1
		for from < to {
			var summary uint64
			span := to - from
			if f.groups != nil {
				summary = kernel.Buckets(text[from:], f.groups, f.depth, room[:(span+63)>>6])
			} else {
				span = min(span, lookupsInStep*f.Stride)
				summary = kernel.Lookups(text[from:], &f.GramFilter, room[:], f.lookupsIn(span))
			}
			if summary != 0 {
				if found, credit = s.confirmShort(text, f, from, room[:], summary, credit); found || credit < 0 {
					return found, found
				}
			}
			from += span
		}
	}
	return false, true
}

// confirmShort is confirm for a search that has no chunks, and wants any match.
func (s *Set) confirmShort(text []byte, f *filter, from int, proposals []uint64, summary uint64, credit int) (found bool, creditLeft int) {
	for ; summary != 0; summary &= summary - 1 {
		i := bits.TrailingZeros64(summary)
		for word := proposals[i]; word != 0 && credit >= 0; word &= word - 1 {
			at := from + (64*i+bits.TrailingZeros64(word))*f.Stride
			if at >= len(text) {
				break
			}
			entries, checks := f.lookUp(text, at)
			if credit -= proposalCost + entryCost*len(entries); credit < 0 {
				break
			}
			for _, e := range entries {
				if start := at - int(e.offset); e.passes(checks) && start >= 0 && credit >= 0 {
					pattern := s.get(e.pattern)
					if s.startsAt(text, start, pattern) {
						return true, credit
					}
					credit -= comparisonCost + min(len(pattern), len(text))/bytesForOne
				}
			}
		}
	}
	return false, credit
}
