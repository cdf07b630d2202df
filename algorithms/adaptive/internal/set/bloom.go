package set

import (
	"math/bits"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
)

// remix makes another hash of a hash.
func remix(hash uint64) uint64 { return (hash ^ hash>>32) * 0xff51afd7ed558ccd }

func (f *filter) buildBlooms(p *patterns, windows []window) {
	// A word for each gram lets few by. Past the size that stays in cache, several share one.
	const leastWords, cachedWords, fewInWord, mostInWord = 1 << 8, 1 << 16, 3, 12
	grams := len(windows) * f.Stride
	wordBits := bitsFor(max(leastWords, min(grams, cachedWords), grams/mostInWord))
	f.Bloom = kernel.NewBloom(wordBits)
	if grams > fewInWord<<wordBits {
		f.recheck = kernel.NewBloom(bitsFor(grams / fewInWord))
	}
	f.eachGram(p, windows, func(hash uint64, _ uint32, _ int) {
		f.Add(hash)
		if f.recheck.IsMade() {
			f.recheck.Add(remix(hash))
		}
	})
}

// thin takes back the proposals that the second Bloom filter does not know. It
// branches on no lookup, so their cache misses overlap.
func (f *filter) thin(text []byte, proposals *kernel.Proposals, summary uint64) {
	for ; summary != 0; summary &= summary - 1 {
		i := bits.TrailingZeros64(summary) % 64
		var kept uint64
		for word := proposals[i]; word != 0; word &= word - 1 {
			bit := bits.TrailingZeros64(word)
			at := min(len(text), (64*i+bit)*f.Stride)
			kept |= f.recheck.Has(remix(f.At(text, at))) << (bit % 64)
		}
		proposals[i] = kept
	}
}
