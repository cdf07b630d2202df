package set

import (
	"slices"
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/rarity"
	"github.com/needlebench/needlebench/internal/ascii"
)

// If each pattern holds one of a few rare bytes, a search skips to those. Whether they are rare
// in this text shows as it goes: where they are not, the chunks grow, and it seldom tries again.

const (
	// A sign is among so many of a pattern's first bytes.
	signReach = 64
	// A shorter skip saves less than the small chunks after it cost.
	worthwhileSkip = 512
)

// chooseSigns returns nil if they would all together be common.
func chooseSigns(p *Patterns) *kernel.Signs {
	const mostPatterns, mostShare = 256, 0.03
	if !kernel.HasSigns() || p.count() == 0 || p.count() > mostPatterns {
		return nil
	}
	signs, total := kernel.NewSigns(0), 0.0
	if p.fold {
		signs = kernel.NewSigns(ascii.CaseBit)
	}

	var uncovered [][]byte
	for _, pattern := range p.list() {
		uncovered = append(uncovered, pattern[:min(len(pattern), signReach)])
	}
	for len(uncovered) > 0 {
		sign, found := bestSign(uncovered, signs)
		if total += rarity.Share(sign); !found || total > mostShare {
			return nil
		}
		signs.Add(sign)
		uncovered = slices.DeleteFunc(uncovered, func(head []byte) bool { return slices.ContainsFunc(head, signs.Has) })
	}
	return signs
}

// bestSign returns the byte that is in most of the heads for its share of a text.
func bestSign(heads [][]byte, signs *kernel.Signs) (sign byte, found bool) {
	var holders, lastHolder [256]int
	for i, head := range heads {
		for _, b := range head {
			if lastHolder[b] != i+1 {
				holders[b], lastHolder[b] = holders[b]+1, i+1
			}
		}
	}
	best := 0.0
	for b := range byte(utf8.RuneSelf) { // a text in another script is full of the others
		if worth := float64(holders[b]) / rarity.Share(b); worth > best && signs.Fits(b) {
			best, sign, found = worth, b, true
		}
	}
	return sign, found
}

// skipToSign reports whether that was worthwhile.
func (s *search) skipToSign() bool {
	skipped := max(0, s.signs.Index(s.text[s.next:s.to])-signReach)
	s.next, s.work = s.next+skipped, s.work+1+skipped/bytesForOne
	return skipped >= worthwhileSkip
}
