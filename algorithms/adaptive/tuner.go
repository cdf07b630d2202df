package adaptive

import (
	"math/bits"
	"slices"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
)

// A tuner rations changes to the probes. Wasted work uses up an allowance, and
// each allowance is larger than the last, so where no choice of probes is good
// the search soon stops looking for one.
type tuner struct {
	allowance int
	since     int // the alignment at which the allowance was granted
	// needed is the fewest probes that may tell a short pattern from this text.
	needed int
}

const (
	firstAllowance, maxAllowance = 12, 2048
	// Waste of less than one unit of credit in this many bytes is cheaper than another hot probe.
	tolerableWaste = 2 * kernel.BlockSize
	// A full comparison that fails costs about as much as this many probes.
	comparisonCost = 16
	// Verifying a survivor costs about as much as this many probes, and has to spare at least so many.
	verifyingCost, leastSpared = 2, 4
	// The room for probes outside a long pattern's window.
	maxLearned = 12
)

// renew grants the next allowance, and reports whether the last went too fast.
func (s *search) renew() bool {
	reached := max(s.next, s.scan.Pos)
	wasteful := reached-s.since < tolerableWaste*s.allowance
	if wasteful {
		s.allowance = min(s.allowance+s.allowance/2, maxAllowance)
	}
	s.scan.Credit, s.since = s.allowance, reached
	return wasteful
}

// retune makes hot the probe that had to finish the hot ones' job.
func (s *search) retune() {
	scan := &s.scan
	switch {
	case !s.renew():
	case scan.Killer < scan.Len:
		s.promote(scan.Killer)
	case scan.Len <= kernel.MaxHot: // matches are frequent, so count them without branches
		scan.Hot = scan.Len
	case s.exact() && s.goal != findFirst && scan.Len >= max(scan.Hot, s.needed)+leastSpared:
		// Matches are frequent, and comparing one is cheaper than the rest of the probes.
		scan.Hot = max(scan.Hot, 2)
		scan.Len = max(scan.Hot, s.needed)
	}
}

// probingIsCheaper weighs verifying some blocks' survivors against probing the whole pattern there.
func (s *search) probingIsCheaper(words []kernel.Word, blocks int) bool {
	survivors := 0
	for _, word := range words {
		survivors += bits.OnesCount64(word.Mask)
	}
	return survivors*verifyingCost > min(blocks, len(words))*(len(s.Pattern)-s.scan.Len)
}

func (s *search) promote(index int) {
	scan := &s.scan
	probe := scan.Probes[index]
	copy(scan.Probes[1:], scan.Probes[:index])
	scan.Probes[0], scan.Hot = probe, min(scan.Hot+1, kernel.MaxHot, scan.Len)
}

// learn notes that a comparison failed at offset, and in time makes that a probe.
// It reports whether the filter is worth another try.
func (s *search) learn(offset int) bool {
	scan := &s.scan
	if scan.Len == 0 { // there is no filter yet
		return true
	}
	if scan.Credit -= comparisonCost; scan.Credit >= 0 {
		return false
	}
	s.renew()
	probe := kernel.NewProbe(s.Pattern, offset, s.Fold)
	index := slices.Index(scan.Probes[:max(scan.Len, s.probeCount)], probe)
	if s.exact() && index >= scan.Len {
		scan.Len++
		s.needed = scan.Len
	} else if index < 0 {
		if index = scan.Len; index < windowSize+maxLearned {
			scan.Len++
		} else { // replace the coldest probe that the bound does not need
			for index--; uint(scan.Probes[index].Offset()-s.window) < windowSize; {
				index--
			}
		}
		scan.Probes[index] = probe
	}
	s.promote(index)
	return true
}
