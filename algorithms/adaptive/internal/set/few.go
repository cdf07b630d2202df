package set

import (
	"bytes"
	"math"
	"math/bits"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/few"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/internal/word"
	"github.com/needlebench/needlebench/internal/ascii"
)

// A small set needs no filters, as one kernel finds its matches, and in text order.

// planFew returns an infinite time if the patterns do not suit that kernel.
func planFew(p *Patterns, sorted []uint32) (f *kernel.Few, ns float64) {
	if !kernel.HasFew() || p.count() == 0 || p.count() > kernel.MaxFew || shareAHead(p, sorted) {
		return nil, math.Inf(1)
	}
	return few.New(fewPatterns(p))
}

func fewPatterns(p *Patterns) []few.Pattern {
	patterns := make([]few.Pattern, p.count())
	for rank := range patterns {
		pattern := p.get(uint32(rank))
		var ignored [kernel.HeadSize]byte
		for i, b := range pattern[:min(len(pattern), len(ignored))] {
			if p.fold && ascii.IsLetter(b) {
				ignored[i] = ascii.CaseBit
			}
		}
		patterns[rank] = few.Pattern{Head: kernel.NewHead(pattern, ignored[:]), Length: len(pattern)}
	}
	return patterns
}

// shareAHead reports whether some start could need two comparisons besides the kernel's.
func shareAHead(p *Patterns, sorted []uint32) bool {
	for i := 1; i < len(sorted); i++ {
		a, b := p.get(sorted[i-1]), p.get(sorted[i])
		if min(len(a), len(b)) > kernel.HeadSize && bytes.Equal(a[:kernel.HeadSize], b[:kernel.HeadSize]) {
			return true
		}
	}
	return false
}

// firstOfFew is first for such a set.
func (s *Set) firstOfFew(text []byte) (start int, rank uint32, isSettled bool) {
	var scan kernel.FewScan // a literal would be built and then copied
	scan.To, scan.Credit, scan.Room = min(len(text), shortText), startCredit+aloneCost*min(len(text), shortText), 1
	if s.few.Scan(text, &scan); scan.Found == 0 && scan.From < len(text) {
		return scan.From, 0, false
	} else if scan.Found == 0 {
		return noMatch, 0, true
	}
	start, rank = scan.Hits[0].Start, uint32(bits.TrailingZeros64(scan.Hits[0].Patterns))
	return start, rank, s.longest <= kernel.HeadSize && !s.words || s.confirmsHit(text, start, s.get(rank))
}

// ForLines returns a kernel whose hits in a text of fewer bytes than the limit are the matches, or nil and 0.
func (s *Set) ForLines() (f *kernel.Few, limit int) {
	if s.few == nil || s.words || s.longest > kernel.HeadSize || s.matchesOften {
		return nil, 0
	}
	return s.few, longestLine
}

// MatchOf takes one of those hits, and gives the caller's number for the pattern.
func (s *Set) MatchOf(start int, ranks uint64) algorithms.Match {
	rank := uint32(bits.TrailingZeros64(ranks))
	return algorithms.Match{Pattern: s.NumberOf(rank), Start: start, End: start + int(s.starts[rank+1]-s.starts[rank])}
}

// confirmsHit checks what the kernel does not.
func (s *Set) confirmsHit(text []byte, start int, pattern []byte) bool {
	if len(pattern) > kernel.HeadSize && !s.startsAt(text, start, pattern) {
		return false
	}
	return !s.words || word.IsWhole(text, start, start+len(pattern))
}

// scanFew settles the chunk, or as much of it as the credit covers. It reports whether it got to the end.
func (s *search) scanFew(yield func(algorithms.Match) bool) bool {
	var scan kernel.FewScan
	if scan.Room = len(scan.Hits); s.goal.EndsEarly() {
		scan.Room = 1
	}
	for s.next < s.end {
		if s.credit < 0 {
			return false
		}
		scan.From, scan.To, scan.Credit, scan.Found = s.next, s.end, s.credit, 0
		s.few.Scan(s.text, &scan)
		s.pay(s.credit - scan.Credit + 1)
		for _, hit := range scan.Hits[:scan.Found] {
			if hit.Start >= s.next {
				s.takeHit(hit, yield)
			}
		}
		s.next = max(s.next, scan.From)
	}
	return true
}

func (s *search) takeHit(hit kernel.Hit, yield func(algorithms.Match) bool) {
	var longest algorithms.Match
	for ranks := hit.Patterns; ranks != 0; ranks &= ranks - 1 {
		rank := uint32(bits.TrailingZeros64(ranks))
		pattern := s.get(rank)
		s.pay(comparisonCost + len(pattern)/bytesForOne)
		if (len(pattern) > kernel.HeadSize || s.words) && !s.confirmsHit(s.text, hit.Start, pattern) {
			continue
		}

		match := algorithms.Match{Pattern: int(rank), Start: hit.Start, End: hit.Start + len(pattern)}
		switch s.goal {
		case CountAll:
			s.matches += s.weight(rank)
		case ListPatterns:
			s.found.Add(match.Pattern)
		case VisitAll:
			if !yield(match) {
				s.stop()
				return
			}
		case VisitLongest:
			if match.End > longest.End {
				longest = match
			}
		case FindAny, FindFirst:
			s.takeFirst(match)
			s.stop()
			return
		default:
			s.matches, s.next = s.matches+1, match.End
			if yield != nil && !yield(match) {
				s.stop()
			}
			return
		}
	}
	if longest.End > 0 && !yield(longest) {
		s.stop()
	}
}
