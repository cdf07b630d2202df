package kernel

// MaxDepth is the most bytes that Buckets looks at for each offset. It also takes 3 and 4.
const MaxDepth = 6

// HasBuckets reports whether the active kernel has them. With AVX2 alone, a Few or a ShiftTable is always as quick.
func HasBuckets() bool { return Active == NEON || WideLookup() }

// A Group holds eight buckets of patterns, one bit each. For each of the bytes
// that Buckets looks at, it has a table in the layout of the active kernel.
type Group [MaxDepth][64]byte

// Allow lets the bucket accept b at offset.
func (g *Group) Allow(bucket, offset int, b byte) {
	table := &g[offset]
	if WideLookup() {
		table[b&63] |= 1 << bucket
		return
	}
	// Tables for the low and the high half of b, each twice over for 32-byte registers.
	for _, entry := range []byte{b & 15, 16 + b&15, 32 + b>>4, 48 + b>>4} {
		table[entry] |= 1 << bucket
	}
}

// AllowAll lets the bucket accept any byte at offset.
func (g *Group) AllowAll(bucket, offset int) {
	for entry := range g[offset] {
		g[offset][entry] |= 1 << bucket
	}
}

// reach is how many bytes a kernel with no masked loads may read for a word.
const reach = 64 + 32 + ShiftWindow

// wordsInPlace returns for how many words that cannot fault. The rest get a copy of the text's end.
func wordsInPlace(text []byte, words int) int {
	if mayReadPast(text, reach) {
		return words
	}
	return min(words, max(0, len(text)-reach+64)/64)
}
