package adaptive

import (
	"bytes"
	"slices"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/rarity"
	"github.com/needlebench/needlebench/algorithms/internal/critical"
)

const (
	// maxExact is the longest pattern that is probed whole.
	maxExact = 64
	// windowSize neighbouring bytes of a longer one are always among the probes.
	windowSize = 32
)

// A finder searches for one pattern.
type finder struct {
	// Its Pattern is lowered if Fold is set. It searches only for one that is probed whole.
	kernel.Needle
	critical.Factorization
	window      int // where those bytes start
	probes      [maxExact]kernel.Probe
	probeCount  int
	hot         int
	shortBelow  int // a shorter text cannot fill a block, and goes to the Needle
	lineBelow   int
	selfOverlap bool    // whether two occurrences can overlap; assumed for a long pattern
	holds       byteSet // of a pattern that is long enough to skip by
}

// exact reports whether there is a pattern, and the probes cover all of it.
func (f *finder) exact() bool { return 0 < len(f.Pattern) && len(f.Pattern) <= maxExact }

func (f *finder) study() {
	pattern, m := f.Pattern, len(f.Pattern)
	probed := m
	if f.exact() {
		for shift := 1; shift < m && !f.selfOverlap; shift++ {
			f.selfOverlap = pattern[shift] == pattern[0] && bytes.HasPrefix(pattern, pattern[shift:])
		}
	} else {
		f.Factorization, f.selfOverlap = critical.Factor(pattern), true
		f.window, probed = min(f.Split, m-windowSize), windowSize
		if m >= 2*kernel.BlockSize {
			f.holds.add(pattern, f.Fold)
		}
	}
	if m <= kernel.MaxShort {
		f.shortBelow, f.lineBelow = m+kernel.BlockSize-1, m+nearby
	}
	var room [kernel.MaxHot]int
	rare := rarity.Offsets(pattern, room[:])
	if m <= kernel.MaxShort {
		f.Probes = [...]int{0, m / 2, m - 1}
		copy(f.Probes[:], rare)
	}
	probes := f.probes[:0]
	for _, offset := range rare {
		probes = append(probes, kernel.NewProbe(pattern, offset, f.Fold))
	}
	for offset := f.window; offset < f.window+probed; offset++ {
		if !slices.Contains(rare, offset) {
			probes = append(probes, kernel.NewProbe(pattern, offset, f.Fold))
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

// Setting up a search costs about as much as trying so many alignments without one.
const nearby = 2048

// isLine reports whether a text is searched without that for as long as nothing matches.
func (f *finder) isLine(text []byte) bool { return len(text) < f.lineBelow }

func (f *finder) Index(text []byte, from int) int {
	if at := f.index(text[from:]); at >= 0 {
		return from + at
	}
	return -1
}

func (f *finder) index(text []byte) int {
	m, from := len(f.Pattern), 0
	switch {
	case m == 1 && !f.Fold:
		return bytes.IndexByte(text, f.Pattern[0])
	case f.isLine(text):
		return f.Needle.Index(text)
	case m <= kernel.MaxShort: // a match close by should not wait for a search to be set up
		from = nearby
		if at := f.Needle.Index(text[:nearby+m-1]); at >= 0 {
			return at
		}
	}
	return f.search(text, from, findFirst, nil).first
}

func (f *finder) Count(text []byte) int { return f.tally(text, countAll, 1) }

func (f *finder) CountDisjoint(text []byte) int {
	if f.selfOverlap {
		return f.tally(text, countDisjoint, len(f.Pattern))
	}
	return f.tally(text, countAll, len(f.Pattern))
}

// fewMatches are found by the Needle in a line. After those, a search is worth setting up.
const fewMatches = 4

// tally resumes step bytes after the start of each match.
func (f *finder) tally(text []byte, g goal, step int) (count int) {
	if len(f.Pattern) == 1 && !f.Fold && f.isLine(text) {
		return bytes.Count(text, f.Pattern)
	}
	for ; f.short(text) || f.isLine(text) && count < fewMatches; count++ {
		at := f.Needle.Index(text)
		if at < 0 {
			return count
		}
		text = text[at+step:]
	}
	return count + f.search(text, 0, g, nil).count
}

func (f *finder) visit(text []byte, from int, isDisjoint bool, yield func(algorithms.Match) bool) {
	g, step := visitAll, 1
	if isDisjoint {
		g, step = visitDisjoint, len(f.Pattern)
	}
	for seen := 0; f.short(text) || f.isLine(text) && seen < fewMatches; seen++ {
		at := f.Needle.Index(text[from:])
		if at < 0 || !yield(algorithms.Match{Start: from + at, End: from + at + len(f.Pattern)}) {
			return
		}
		from += at + step
	}
	f.search(text, from, g, yield)
}
