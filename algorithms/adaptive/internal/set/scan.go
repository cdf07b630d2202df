package set

import (
	"encoding/binary"
	"math/bits"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/internal/ascii"
)

// scan gives s the matches that start in its chunk, unless its credit runs out.
func (f *filter) scan(s *search) {
	from, to := s.next+f.minOffset, min(s.end+f.maxOffset, len(s.text)-f.Length+1)
	if s.end == s.next {
		return
	}
	var proposals kernel.Proposals
	for ; from < to; from += 64 * len(proposals) * f.Stride {
		span := min(to-from, 64*len(proposals)*f.Stride)
		s.work += span / 8
		var summary uint64
		if f.groups != nil {
			summary = kernel.Buckets(s.text[from:], f.groups, f.depth, &proposals, (span+63)/64)
		} else {
			summary = kernel.Lookups(s.text[from:], &f.GramFilter, &proposals, int(uint32(span+f.Stride-1)/uint32(f.Stride)))
		}
		if summary == 0 {
			continue
		}
		if f.recheck.IsMade() {
			f.thin(s.text[from:], &proposals, summary)
		}
		if !f.confirm(s, from, to, &proposals, summary) {
			return
		}
	}
}

// Costs, in the units of credit.
const proposalCost, entryCost, comparisonCost, bytesForOne = 12, 1, 8, 16

// confirm compares the patterns that have the proposed grams. It reports whether to go on.
func (f *filter) confirm(s *search, from, to int, proposals *kernel.Proposals, summary uint64) bool {
	text := s.text
	for ; summary != 0; summary &= summary - 1 {
		i := bits.TrailingZeros64(summary) % 64
		for word := proposals[i]; word != 0; word &= word - 1 {
			at := from + (64*i+bits.TrailingZeros64(word))*f.Stride
			var hash uint64
			if at+kernel.MaxGram <= to {
				hash = f.OfWhole((*[kernel.MaxGram]byte)(text[at:]))
			} else if at < to {
				hash = f.At(text, at)
			} else {
				return false
			}
			slot, check := f.slotOf(hash)
			entries := f.entries[f.slots[slot]:f.slots[slot+1]]
			if !s.pay(proposalCost + entryCost*len(entries)) {
				return false
			}
			for _, e := range entries {
				if e.check == check && !s.compare(e.pattern, at-int(e.offset)) {
					return false
				}
			}
			if at >= s.end+f.maxOffset { // a search for the first match has shortened its chunk
				return false
			}
		}
	}
	return true
}

// compare takes the pattern if it starts there. It reports whether to go on.
func (s *search) compare(id uint32, start int) bool {
	first, length := s.starts[id], int(s.starts[id+1]-s.starts[id])
	if start < s.next || start >= s.end || length > len(s.text)-start {
		return true
	}
	if !s.pay(comparisonCost) {
		return false
	}
	// The first word settles most, with no call.
	head := kernel.WordAt(s.text, start)
	if s.fold {
		head = ascii.LowerWord(head)
	}
	if (head^binary.LittleEndian.Uint64(s.bytes[first:first+8]))<<(uint(64-8*min(8, length))%64) != 0 {
		return true
	}
	if length > 8 {
		if !s.pay(length / bytesForOne) {
			return false
		}
		found, pattern := s.text[start+8:start+length], s.bytes[first+8:][:length-8]
		if s.fold && !ascii.EqualFold(found, pattern) || !s.fold && string(found) != string(pattern) {
			return true
		}
	}
	if s.goal == countAll {
		s.matches++
		return true
	}
	s.take(id, start, length)
	return s.end > s.next
}
