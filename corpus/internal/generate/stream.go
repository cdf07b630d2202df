package generate

import (
	"hash/crc32"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// A stream draws straight from PCG, whose output is fixed on every platform.
type stream struct{ source *rand.PCG }

func newStream(seed uint64, purpose string) stream {
	return stream{rand.NewPCG(seed, uint64(crc32.ChecksumIEEE([]byte(purpose))))}
}

func (s stream) below(limit int) int {
	value, _ := bits.Mul64(s.source.Uint64(), uint64(limit))
	return int(value)
}

// choose returns k of the items. A larger k extends a smaller one's choice.
func (s stream) choose(items [][]byte, k int) [][]byte {
	items = slices.Clone(items)
	for i := range k {
		j := i + s.below(len(items)-i)
		items[i], items[j] = items[j], items[i]
	}
	return slices.Clone(items[:k]) // lets go of the rest
}
