package adaptive

import (
	"math/bits"
	"unsafe"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
)

type goal uint8

const (
	findFirst goal = iota
	countAll
	countDisjoint
	visitAll
)

// An outcome is what a search found.
type outcome struct {
	first, count int
	work         int // an upper bound on the byte comparisons, which tests hold to a multiple of n
}

// A search is one pass of a finder over a text. It lives on the stack.
type search struct {
	*finder
	outcome
	text []byte
	goal goal
	// next is the first alignment that is still open. Past last, the search is over.
	next, last int
	scan       kernel.Scan
	tuner
}

// search needs a text that is not short. visit is for visitAll.
func (f *finder) search(text []byte, from int, g goal, visit func(int) bool) outcome {
	var s search
	s.finder, s.text, s.goal, s.first = f, text, g, -1
	s.next, s.last = from, len(text)-len(f.pattern)
	// Too few alignments for a block leave Two-Way on its own.
	for !f.exact() && s.next <= s.last && (s.next == 0 || s.last < kernel.BlockSize-1) {
		s.compare(visit)
	}
	if s.next > s.last {
		return s.outcome
	}
	s.scan.Len, s.scan.Hot = copy(s.scan.Probes[:], f.probes[:f.probeCount]), f.hot
	s.scan.Fold = f.fold
	s.scan.Credit, s.allowance = firstAllowance, firstAllowance
	for s.next <= s.last {
		s.filter(visit)
	}
	s.count += s.scan.Count
	return s.outcome
}

// filter makes one call of the kernel, and deals with its result.
func (s *search) filter(visit func(int) bool) {
	if m := len(s.pattern); m >= 2*kernel.BlockSize {
		for s.next <= s.last && s.holds[s.text[s.next+m-1]/64]>>(s.text[s.next+m-1]%64)&1 == 0 {
			s.next += m
		}
		if s.next > s.last {
			return
		}
	}
	scan := &s.scan
	// Step back so that the first probe's loads do not straddle cache lines.
	address := uintptr(unsafe.Pointer(unsafe.SliceData(s.text))) + uintptr(s.next+scan.Probes[0].Offset())
	scan.Last, scan.Counting = s.last-kernel.BlockSize+1, 0
	start := max(0, min(s.next-int(address%64), scan.Last))
	if scan.Pos = start; s.goal == countAll && s.exact() && start == s.next && address%64 == 0 {
		scan.Counting = 1
	} else if s.goal == countAll && s.exact() || address%64 != 0 && start == 0 {
		scan.Last = start // one block, to get in step
	}
	stop := kernel.Filter(s.text, scan)
	s.work += (scan.Pos - start) * scan.Len
	if stop == kernel.Survivors {
		s.work += kernel.BlockSize * scan.Len
		for word, mask := range &scan.Masks {
			if mask != 0 {
				s.takeSurvivors(scan.Pos+64*word, mask, visit)
			}
		}
		scan.Pos += kernel.BlockSize
	}
	if s.next = max(s.next, scan.Pos); stop == kernel.Spent {
		s.retune()
	}
}

// open drops the alignments before next from a mask that starts at base.
func (s *search) open(base int, mask uint64) uint64 {
	return mask & (^uint64(0) << uint(max(0, s.next-base)))
}

func (s *search) takeSurvivors(base int, mask uint64, visit func(int) bool) {
	mask = s.open(base, mask)
	switch {
	case s.exact() && s.goal == countAll:
		s.count += bits.OnesCount64(mask)
	case s.exact() && s.goal == countDisjoint && mask != 0:
		rest, count, taken := uint(len(s.pattern)-1)%64, 0, mask
		for ; mask != 0; mask &= (mask ^ -mask) << rest { // drops the lowest match and what overlaps it
			count, taken = count+1, mask
		}
		s.count, s.next = s.count+count, base+bits.TrailingZeros64(taken)+len(s.pattern)
	default:
		for ; mask != 0; mask = s.open(base, mask) {
			if s.next = base + bits.TrailingZeros64(mask); s.exact() {
				s.take(1, 1, visit)
			} else {
				s.compare(visit)
			}
		}
	}
}

// take accepts a run of matches, a period apart, from next on. It leaves next
// just past the last one that it used, or past last if the search is over.
func (s *search) take(matches, period int, visit func(int) bool) {
	at := s.next
	s.next += (matches-1)*period + 1
	switch s.goal {
	case findFirst:
		s.first, s.next = at, s.last+1
	case countAll:
		s.count += matches
	case countDisjoint:
		stride, used := len(s.pattern), 1
		if matches > 1 {
			periods := (stride + period - 1) / period
			stride, used = periods*period, (matches-1)/periods+1
		}
		s.count, s.next = s.count+used, at+(used-1)*stride+len(s.pattern)
	case visitAll:
		for i := range matches {
			if !visit(at + i*period) {
				s.next = s.last + 1
				return
			}
		}
	}
}
