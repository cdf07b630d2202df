package set

import (
	"encoding/binary"
	"math/bits"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/internal/word"
	"github.com/needlebench/needlebench/internal/ascii"
)

// scan gives s the matches that start in its chunk, unless its credit runs out.
func (f *filter) scan(s *search, proposals []uint64) {
	step := 64 * len(proposals) * f.Stride
	for from := s.next + f.minOffset; s.end > s.next; from += step {
		to := min(s.end+f.maxOffset, len(s.text)-f.Length+1) // a search for the first match shortens its chunk
		span := min(to-from, step)
		if span <= 0 || !s.pay(callCost+span*f.costOf64/64) {
			return
		}

		summary := f.propose(s.text[from:], span, proposals)
		goesOn := summary == 0 || f.confirm(s, from, to, proposals, summary)
		if !goesOn || span < step {
			return
		}
	}
}

// propose sets a bit for each of the first span offsets at which a gram may lie. It
// returns a bit for each word that has any.
func (f *filter) propose(text []byte, span int, proposals []uint64) (summary uint64) {
	switch words := proposals[:min(len(proposals), (span+63)>>6)]; {
	case f.kind == fdr:
		return f.shifts.Propose(text, span, words)
	case f.kind == bloom:
		return kernel.Lookups(text, &f.GramFilter, proposals, f.lookupsIn(span))
	default:
		return kernel.Buckets(text, f.groups, f.depth, words)
	}
}

func (f *filter) lookupsIn(span int) int {
	if f.Stride == 1 { // saves a division on a short line
		return span
	}
	return int(uint32(span+f.Stride-1) / uint32(f.Stride))
}

// lookUp returns the entries in a part of the index whose grams may lie at an
// offset, and the check that each tier's must have there, in 16 bits each.
func (f *filter) lookUp(text []byte, at, part int) (entries []entry, checks uint64) {
	head := kernel.WordAt(text, at)
	if part > 0 {
		slot, check := f.slotInPart(part, f.longer[part-1].OfWord(head))
		return f.entries[f.slots[slot]:f.slots[slot+1]], uint64(check) << (16 * part % 64)
	}
	hash := f.OfWord(head)
	if f.Length > 8 {
		hash = f.At(text, at)
	}
	slot, check := f.slotOf(hash)
	checks = uint64(check) | uint64(checkOf(f.longer[0].OfWord(head)))<<16 | uint64(checkOf(f.longer[1].OfWord(head)))<<32
	return f.entries[f.slots[slot]:f.slots[slot+1]], checks
}

func (e entry) passes(checks uint64) bool { return e.check == uint16(checks>>(16*e.tier%64)) }

// confirm compares the patterns that have the proposed grams. It reports whether to go on.
func (f *filter) confirm(s *search, from, to int, proposals []uint64, summary uint64) bool {
	for ; summary != 0; summary &= summary - 1 {
		i := bits.TrailingZeros64(summary)
		for left := proposals[i]; left != 0; left &= left - 1 {
			at := from + (64*i+bits.TrailingZeros64(left))*f.Stride
			if at >= min(to, s.end+f.maxOffset) || s.end == s.next {
				return false
			}
			if !s.pay(proposalCost) {
				return false
			}
			for part := range f.parts {
				if entries, checks := f.lookUp(s.text, at, part); len(entries) > 0 && !s.compare(entries, checks, at) {
					return false
				}
			}
		}
	}
	return s.end > s.next
}

// compare takes the entries for the gram at an offset. It reports whether the credit lasted.
func (s *search) compare(entries []entry, checks uint64, at int) bool {
	if !s.pay(entryCost * len(entries)) {
		return false
	}
	for _, e := range entries {
		start := at - int(e.offset)
		if !e.passes(checks) || start < s.next || start >= s.end {
			continue
		}
		if s.goal == FindFirst && s.matches > 0 && start == s.first.Start && int(e.pattern) > s.first.Pattern {
			continue
		}
		pattern := s.get(e.pattern)
		if !s.pay(comparisonCost + len(pattern)/bytesForOne) {
			return false
		}
		if s.startsAt(s.text, start, pattern) && (!s.words || word.IsWhole(s.text, start, start+len(pattern))) {
			s.take(e.pattern, start, len(pattern))
		}
	}
	return true
}

// startsAt is for one of p's own patterns, at which a whole word can be read.
func (p *Patterns) startsAt(text []byte, start int, pattern []byte) bool {
	if len(pattern) > len(text)-start {
		return false
	}
	// The first word settles most, with no call.
	head := kernel.WordAt(text, start)
	if p.fold {
		head = ascii.LowerWord(head)
	}
	if (head^binary.LittleEndian.Uint64(pattern[:8]))<<(uint(64-8*min(8, len(pattern)))%64) != 0 {
		return false
	}
	if len(pattern) <= 8 {
		return true
	}
	rest := text[start+8 : start+len(pattern)]
	if p.fold {
		return ascii.EqualFold(rest, pattern[8:])
	}
	return string(rest) == string(pattern[8:])
}
