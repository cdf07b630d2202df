package adaptive

import (
	"math/bits"
	"unsafe"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
)

type goal uint8

const (
	findFirst goal = iota
	countAll
	countDisjoint
	visitAll
	visitDisjoint
)

// An outcome is what a search found.
type outcome struct {
	first, count int
	work         int // an upper bound on the byte comparisons, which tests hold to a multiple of n
}

// A search is one pass of a finder over a text. It lives on the stack.
//
// The time is O(n+m) and nothing is allocated, whatever the filter has learned:
//
//   - A block gets at most 64 probes, and each call of the filter moves on by
//     most of a block.
//   - A pattern of up to 64 bytes is probed whole, so its survivors are matches. While
//     most survivors match, as a log's messages do, each is compared instead.
//   - A longer pattern's survivors are compared by Two-Way, whose shifts pay for
//     its comparisons. The filter only skips ahead, and only when Two-Way
//     remembers nothing, so that bound stands. The probes always include the 32
//     bytes that Two-Way would compare first, which keeps each shift long.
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

// search needs a text that is not short. yield is for the goals that visit.
func (f *finder) search(text []byte, from int, g goal, yield func(algorithms.Match) bool) outcome {
	last := len(text) - len(f.Pattern)
	if !f.exact() && from <= last && last-from < nearby { // so few alignments would not pay for setting up the filter
		skipped := kernel.IndexShort(text[from+f.window:last+f.window+windowSize],
			f.Pattern[f.window:][:windowSize], f.Fold)
		if skipped < 0 {
			return outcome{first: -1}
		}
		from += skipped
	}
	var s search
	s.finder, s.text, s.goal, s.first = f, text, g, -1
	s.next, s.last = from, last
	// Too few alignments for a block leave Two-Way on its own.
	for !f.exact() && s.next <= s.last && (s.next == 0 || s.last < kernel.BlockSize-1) {
		s.compare(yield)
	}
	if s.next > s.last {
		return s.outcome
	}
	s.scan.Len, s.scan.Hot = copy(s.scan.Probes[:], f.probes[:f.probeCount]), f.hot
	s.scan.Fold, s.scan.Room = f.Fold, kernel.MaxRoom
	if g == findFirst || !f.exact() {
		s.scan.Room = 1
	}
	s.scan.Credit, s.allowance = firstAllowance, firstAllowance
	for s.next <= s.last {
		s.filter(yield)
	}
	s.count += s.scan.Count
	return s.outcome
}

// filter makes one call of the kernel, and deals with its result.
func (s *search) filter(yield func(algorithms.Match) bool) {
	if m := len(s.Pattern); m >= 2*kernel.BlockSize {
		for s.next <= s.last && !s.holds.has(s.text[s.next+m-1]) {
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
	scan.Pos, scan.Found = start, 0
	isWhole := scan.Len == len(s.Pattern) && s.exact()
	switch counts := s.goal == countAll && isWhole; {
	case counts && start == s.next && address%64 == 0:
		scan.Counting = 1
	case counts || address%64 != 0 && start == 0:
		scan.Last = start // one block, to get in step
	case s.goal >= visitAll: // whoever stops early should not have paid for much more of the text
		scan.Last = min(scan.Last, 2*start+firstReach)
	}
	kernel.Filter(s.text, scan)
	s.work += (scan.Pos - start) * scan.Len

	words := scan.Words[:scan.Found]
	if len(words) > 0 && !s.exact() { // its comparisons are charged instead
		scan.Credit += kernel.HitCost + scan.Len - scan.Hot
	}
	if scan.Credit < 0 {
		s.retune()
	}
	switch {
	case !s.exact():
		s.compareSurvivors(words, yield)
	case isWhole:
		s.takeMatches(words, yield)
	case s.probingIsCheaper(words, (scan.Pos-start)/kernel.BlockSize):
		scan.Len, s.needed = len(s.Pattern), len(s.Pattern)
		return // to go over those blocks again, which can happen only once
	default:
		s.verify(words)
		s.takeMatches(words, yield)
	}
	s.next = max(s.next, scan.Pos)
}

const firstReach = 4 << 10

// open drops the alignments before next from a word.
func (s *search) open(word kernel.Word) uint64 {
	return word.Mask & (^uint64(0) << uint(max(0, s.next-word.Start)))
}

func (s *search) compareSurvivors(words []kernel.Word, yield func(algorithms.Match) bool) {
	for _, word := range words {
		for mask := s.open(word); mask != 0; mask = s.open(word) {
			s.next = word.Start + bits.TrailingZeros64(mask)
			s.compare(yield)
		}
	}
}

// verify drops the survivors that are no matches, of a pattern that has not been probed whole.
func (s *search) verify(words []kernel.Word) {
	m := len(s.Pattern)
	for i, word := range words {
		for mask := word.Mask; mask != 0; mask &= mask - 1 {
			window := s.text[word.Start+bits.TrailingZeros64(mask):][:m]
			s.work += m
			if !s.Fold && string(window) == string(s.Pattern) {
				continue
			}
			if agreed := s.agree(window, s.Pattern); agreed < m {
				words[i].Mask &^= mask & -mask
				s.learn(agreed)
			}
		}
	}
}

// takeMatches is for survivors that are all matches.
func (s *search) takeMatches(words []kernel.Word, yield func(algorithms.Match) bool) {
	m := len(s.Pattern)
	for _, word := range words {
		switch mask := s.open(word); {
		case mask == 0:
		case s.goal == findFirst:
			s.first, s.next = word.Start+bits.TrailingZeros64(mask), s.last+1
		case s.goal == countAll:
			s.count += bits.OnesCount64(mask)
		case s.goal == countDisjoint:
			count, taken := 0, mask
			for ; mask != 0; mask &= (mask ^ -mask) << (uint(m-1) % 64) { // drops the lowest match and what overlaps it
				count, taken = count+1, mask
			}
			s.count, s.next = s.count+count, word.Start+bits.TrailingZeros64(taken)+m
		default:
			s.visitMatches(words, yield)
			return
		}
	}
}

// visitMatches is one flat loop, which keeps all that it needs in registers.
func (s *search) visitMatches(words []kernel.Word, yield func(algorithms.Match) bool) {
	m, step, next := len(s.Pattern), 1, s.next
	if s.goal == visitDisjoint {
		step = m
	}
	for _, word := range words {
		for mask := word.Mask; mask != 0; mask &= mask - 1 {
			at := word.Start + bits.TrailingZeros64(mask)
			if at < next {
				continue
			}
			next = at + step
			if !yield(algorithms.Match{Start: at, End: at + m}) {
				s.next = s.last + 1
				return
			}
		}
	}
	s.next = next
}

// take accepts a run of a long pattern's matches, a period apart, from next on. It leaves
// next just past the last one that it used, or past last if the search is over.
func (s *search) take(matches, period int, yield func(algorithms.Match) bool) {
	at, m, step := s.next, len(s.Pattern), 1
	if s.goal == countDisjoint || s.goal == visitDisjoint {
		step = m
	}
	if step > 1 && matches > 1 {
		periods := (m + period - 1) / period
		matches, period = (matches-1)/periods+1, periods*period
	}
	s.count += matches
	s.next += (matches-1)*period + step

	if s.goal == findFirst {
		s.first, s.next = at, s.last+1
	}
	for i := 0; s.goal >= visitAll && i < matches; i++ {
		if start := at + i*period; !yield(algorithms.Match{Start: start, End: start + m}) {
			s.next = s.last + 1
			return
		}
	}
}
