package adaptive

import (
	"bytes"
	"iter"
	"slices"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/rarity"
	"github.com/needlebench/needlebench/algorithms/internal/critical"
	"github.com/needlebench/needlebench/internal/ascii"
	"github.com/needlebench/needlebench/internal/trait"
)

const (
	// maxExact is the longest pattern that is probed whole.
	maxExact = 64
	// windowSize neighbouring bytes of a longer one are always among the probes.
	windowSize = 32
)

// A finder is the Matcher for one pattern.
type finder struct {
	pattern []byte // lowered, if fold is set
	fold    bool
	critical.Factorization
	window      int // where those bytes start
	probes      [maxExact]kernel.Probe
	probeCount  int
	hot         int
	shortBelow  int       // a shorter text cannot fill a block, and goes to kernel.IndexShort
	selfOverlap bool      // whether two occurrences can overlap; assumed for a long pattern
	holds       [4]uint64 // a bit for each byte value in a long pattern
}

// exact reports whether the probes cover the whole pattern.
func (f *finder) exact() bool { return len(f.pattern) <= maxExact }

func (f *finder) study() {
	pattern, m := f.pattern, len(f.pattern)
	probed := m
	if f.exact() {
		for shift := 1; shift < m && !f.selfOverlap; shift++ {
			f.selfOverlap = pattern[shift] == pattern[0] && bytes.HasPrefix(pattern, pattern[shift:])
		}
	} else {
		f.Factorization, f.selfOverlap = critical.Factor(pattern), true
		f.window, probed = min(f.Split, m-windowSize), windowSize
		for _, b := range pattern {
			f.holds[b/64] |= 1 << (b % 64)
			if f.fold && ascii.IsLetter(b) {
				f.holds[b/64] |= 1 << ((b ^ ascii.CaseBit) % 64)
			}
		}
	}
	if m <= kernel.MaxShort {
		f.shortBelow = m + kernel.BlockSize - 1
	}
	var room [kernel.MaxHot]int
	rare := rarity.Offsets(pattern, room[:])
	probes := f.probes[:0]
	for _, offset := range rare {
		probes = append(probes, kernel.NewProbe(pattern, offset, f.fold))
	}
	for offset := f.window; offset < f.window+probed; offset++ {
		if !slices.Contains(rare, offset) {
			probes = append(probes, kernel.NewProbe(pattern, offset, f.fold))
		}
	}
	f.probeCount, f.hot = len(probes), min(m, 2)
	if rarity.Commonness(pattern[rare[0]]) <= rareEnoughAlone {
		f.hot = 1
	}
}

// A byte this rare gets the first try alone: one probe runs at the speed of memory.
const rareEnoughAlone = 45

// short reports whether a text is too small to fill a block.
func (f *finder) short(text []byte) bool { return len(text) < f.shortBelow }

func (f *finder) Index(text []byte, from int) int {
	if at := f.index(text[from:]); at >= 0 {
		return from + at
	}
	return -1
}

func (f *finder) index(text []byte) int {
	m, from := len(f.pattern), 0
	switch {
	case m == 1 && !f.fold:
		return bytes.IndexByte(text, f.pattern[0])
	case f.short(text):
		return f.indexShort(text)
	case m <= kernel.MaxShort: // a match close by should not wait for a search to be set up
		from = 64
		if at := f.indexShort(text[:from+m-1]); at >= 0 {
			return at
		}
	}
	return f.search(text, from, findFirst, nil).first
}

func (f *finder) indexShort(text []byte) int {
	if f.fold {
		return kernel.IndexShortFold(text, f.pattern)
	}
	return kernel.IndexShort(text, f.pattern)
}

func (f *finder) Contains(text []byte) bool {
	if f.short(text) && len(f.pattern) > 1 && !f.fold { // saves a call, which shows on a few bytes
		return kernel.IndexShort(text, f.pattern) >= 0
	}
	return f.index(text) >= 0
}

func (f *finder) Which(text []byte) []int {
	if f.Contains(text) {
		return []int{0}
	}
	return nil
}

func (f *finder) Find(text []byte) (algorithms.Match, bool) {
	if at := f.index(text); at >= 0 {
		return algorithms.Match{Start: at, End: at + len(f.pattern)}, true
	}
	return algorithms.Match{}, false
}

func (f *finder) Count(text []byte) int { return f.tally(text, countAll, 1) }

func (f *finder) CountDisjoint(text []byte) int {
	if f.short(text) && len(f.pattern) > 1 && !f.fold {
		return countShort(text, f.pattern, len(f.pattern))
	}
	if !f.selfOverlap {
		return f.tally(text, countAll, len(f.pattern))
	}
	return f.tally(text, countDisjoint, len(f.pattern))
}

func (f *finder) tally(text []byte, g goal, step int) (count int) {
	switch {
	case !f.short(text):
		return f.search(text, 0, g, nil).count
	case f.fold:
		for at := f.indexShort(text); at >= 0; at = f.indexShort(text) {
			count, text = count+1, text[at+step:]
		}
		return count
	case len(f.pattern) == 1:
		return bytes.Count(text, f.pattern)
	}
	return countShort(text, f.pattern, step)
}

// countShort resumes step bytes after the start of each match.
func countShort(text, pattern []byte, step int) (count int) {
	for at := kernel.IndexShort(text, pattern); at >= 0; at = kernel.IndexShort(text, pattern) {
		count, text = count+1, text[at+step:]
	}
	return count
}

func (f *finder) All(text []byte) iter.Seq[algorithms.Match] {
	return func(yield func(algorithms.Match) bool) {
		visit := func(at int) bool { return yield(algorithms.Match{Start: at, End: at + len(f.pattern)}) }
		if !f.short(text) {
			f.search(text, 0, visitAll, visit)
			return
		}
		for at := f.Index(text, 0); at >= 0 && visit(at); {
			at = f.Index(text, at+1)
		}
	}
}

var _ trait.FindAller[algorithms.Match] = (*finder)(nil)

// FindAll passes over the matches that overlap an earlier one, as those of one pattern come in order.
func (f *finder) FindAll(text []byte) iter.Seq[algorithms.Match] {
	return func(yield func(algorithms.Match) bool) {
		resume := 0
		for match := range f.All(text) {
			if match.Start < resume {
				continue
			}
			if !yield(match) {
				return
			}
			resume = match.End
		}
	}
}
