package set

import (
	"bytes"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/rarity"
	"github.com/needlebench/needlebench/internal/ascii"
)

// An anchor is a sign that every pattern holds, such as the dot of a domain. The windows
// then all have it at one place, so the buckets propose only where the text does too.
// The Bloom filter sifts those few offsets, and need not look at the rest.
type anchor struct {
	sign byte
	// lead is its offset in a window, and gram the length of that.
	lead, gram int
}

const (
	// A text is taken to have at least this share of the sign, and this share of those to start a gram of the set.
	leastShare, likeGrams = 0.02, 0.2
	siftNs, entryNs       = 3, 8
	siftCost              = 10
)

// findAnchor reports false if the patterns share no sign.
func findAnchor(p *Patterns) (best anchor, found bool) {
	if p.count() == 0 {
		return best, false
	}
	for b := byte('!'); b <= '~'; b++ {
		isSign := !ascii.IsLetter(b) && (b < '0' || b > '9')
		if !isSign || found && rarity.Share(b) >= rarity.Share(best.sign) {
			continue
		}
		before, after := kernel.MaxDepth-1, kernel.MaxGram
		for id := uint32(0); id < uint32(p.count()) && after > 0; id++ {
			pattern := p.get(id)
			at := bytes.IndexByte(pattern[:min(len(pattern), maxOffset)], b)
			before, after = min(before, at), min(after, len(pattern)-at)
			if at < 0 {
				after = 0
			}
		}
		if after > 0 {
			best, found = anchor{sign: b, lead: before, gram: min(kernel.MaxGram, before+after)}, true
		}
	}
	return best, found
}

func (a anchor) depth() int {
	if a.lead < 2 {
		return 3
	}
	return kernel.MaxDepth
}

// build also returns the filter's time for a byte of text.
func (a anchor) build(p *Patterns) (f filter, ns float64) {
	windows := make([]window, p.count())
	for id := range windows {
		windows[id] = window{pattern: uint32(id), offset: int32(bytes.IndexByte(p.get(uint32(id)), a.sign) - a.lead)}
	}
	f = filter{kind: anchored, anchor: &a, depth: a.depth(), costOf64: int(64 * bucketsNs(1, a.depth()) / unitNs)}
	f.GramHash, f.Stride = kernel.NewGramHash(a.gram, p.fold), 1
	f.buildBuckets(p, windows, 1)
	f.buildBloom(p, windows)
	f.checkLonger(8, p.fold)
	f.buildIndex(p, windows)

	// A gram that many patterns have is the likeliest in the text too, and has the most entries.
	var entriesMet float64
	for slot := range len(f.slots) - 1 {
		entries := float64(f.slots[slot+1] - f.slots[slot])
		entriesMet += entries * entries / float64(len(windows))
	}
	share := max(leastShare, rarity.Share(a.sign))
	return f, passNs + bucketsNs(1, a.depth()) + share*(siftNs+likeGrams*(confirmNs+entryNs*entriesMet))
}

// propose stands in for the buckets in portable Go, as the standard library finds one byte with vectors.
func (a *anchor) propose(text []byte, out []uint64) (summary uint64) {
	clear(out)
	signs := text[min(a.lead, len(text)):min(len(text), a.lead+64*len(out))]
	for at := 0; ; at++ {
		skipped := bytes.IndexByte(signs[at:], a.sign)
		if skipped < 0 {
			return summary
		}
		at += skipped
		out[at/64] |= 1 << (at % 64)
		summary |= 1 << (at / 64)
	}
}
