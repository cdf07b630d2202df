package adaptive

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
)

// A bucketFilter sorts the patterns into buckets, and proposes an offset if each
// of the next bytes is one that some pattern of one bucket has there.
type bucketFilter []kernel.Group

// Fuller buckets pass too much; emptier ones need more lookups.
const usualLoad, maxLoad = 3, 5

// load counts a short pattern for more, as fewer bytes must set it apart.
func load(pattern []byte) int { return max(1, min(usualLoad, 6-len(pattern))) }

// newBucketFilter returns nil for a set that is too large.
func newBucketFilter(patterns [][]byte) bucketFilter {
	total := 0
	for _, pattern := range patterns {
		total += load(pattern)
	}
	if total > 8*maxLoad*kernel.MaxGroups() {
		return nil
	}
	groups := make(bucketFilter, min(kernel.MaxGroups(), (total-1)/(8*usualLoad)+1))
	// Patterns that are alike in length and in their first bytes share a bucket best.
	sorted := slices.SortedFunc(slices.Values(patterns), func(a, b []byte) int {
		return cmp.Or(min(len(a), kernel.Depth)-min(len(b), kernel.Depth), bytes.Compare(a, b))
	})
	placed := 0
	for _, pattern := range sorted {
		bucket := placed * 8 * len(groups) / total
		placed += load(pattern)
		for offset := range kernel.Depth {
			if offset < len(pattern) {
				groups[bucket/8].Allow(bucket%8, offset, pattern[offset])
			} else {
				groups[bucket/8].AllowAll(bucket%8, offset)
			}
		}
	}
	return groups
}

// A gramHash hashes the first few bytes of a little-endian word.
type gramHash struct {
	multiplier uint64 // shifted up, so that the other bytes fall off the top
	shift      uint
}

func newGramHash(length, slots int) gramHash {
	return gramHash{0x9e3779b97f4a7c15 << (64 - 8*length), uint(64 - bits.Len(uint(slots-1)))}
}

func (h gramHash) slots() int            { return 1 << (64 - h.shift) }
func (h gramHash) of(word uint64) uint64 { return word * h.multiplier >> (h.shift % 64) }

// headOf returns a pattern's first eight bytes, padded with zeros.
func headOf(pattern []byte) uint64 {
	var head [8]byte
	copy(head[:], pattern)
	return binary.LittleEndian.Uint64(head[:])
}

// A hashFilter looks up a few bytes at every stride'th offset. Each pattern is
// entered at stride offsets, so one lookup lands inside every match.
type hashFilter struct {
	gramHash
	stride int // 1, 2, 4 or 8
	// Bit j of a slot proposes the j'th of the stride offsets that end at the lookup.
	table []byte
}

// newHashFilter returns nil if the shortest pattern is too short to rule out much.
func newHashFilter(patterns [][]byte, shortest int) *hashFilter {
	const minGram = 5
	if shortest < minGram {
		return nil
	}
	f := &hashFilter{stride: 1 << (bits.Len(uint(min(8, max(1, shortest-minGram)))) - 1)}
	f.gramHash = newGramHash(min(8, shortest-f.stride+1), min(256*f.stride*len(patterns), 1<<21))
	f.table = make([]byte, f.slots())
	for _, pattern := range patterns {
		for offset := range f.stride {
			f.table[f.of(headOf(pattern[offset:]))] |= 1 << (f.stride - 1 - offset)
		}
	}
	return f
}

func (f *hashFilter) propose(text []byte, out []uint64) {
	table, hash, stride := f.table, f.gramHash, uint(f.stride)%64
	for i := range out {
		window := (*[64 + 8]byte)(text[64*i:])
		var word uint64
		for at := uint(63); at < 64; at -= stride {
			word = word<<stride | uint64(table[hash.of(binary.LittleEndian.Uint64(window[at:]))])
		}
		out[i] = word
	}
}

// A patternIndex finds the patterns that may start with some bytes.
type patternIndex struct {
	gramHash
	patterns [][]byte
	starts   []int32 // slot i's chain is entries[starts[i]:starts[i+1]], lowest pattern first
	entries  []indexEntry
}

type indexEntry struct {
	head, mask      uint64 // the first eight bytes, and which of them exist
	pattern, length int32
}

func newPatternIndex(patterns [][]byte, shortest int) *patternIndex {
	x := &patternIndex{gramHash: newGramHash(min(8, shortest), 4*len(patterns)), patterns: patterns}
	x.starts, x.entries = make([]int32, x.slots()+1), make([]indexEntry, len(patterns))
	for _, pattern := range patterns {
		x.starts[x.of(headOf(pattern))]++
	}
	for slot := range x.slots() {
		x.starts[slot+1] += x.starts[slot]
	}
	for i, pattern := range slices.Backward(patterns) {
		head := headOf(pattern)
		start := &x.starts[x.of(head)]
		*start--
		x.entries[*start] = indexEntry{head, ^uint64(0) >> (64 - 8*min(8, len(pattern))), int32(i), int32(len(pattern))}
	}
	return x
}

func (x *patternIndex) chain(head uint64) []indexEntry {
	slot := x.of(head)
	return x.entries[x.starts[slot]:x.starts[slot+1]]
}
