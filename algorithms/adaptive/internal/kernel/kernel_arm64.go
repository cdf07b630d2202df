//go:build !purego

package kernel

import (
	"bytes"
	"unsafe"
)

// Available returns the kernels that this machine can run, least first.
func Available() []Kind { return []Kind{Portable, NEON} }

// WideLookup reports whether a vector can index a table of 64 bytes.
func WideLookup() bool { return false }

// Filter tests blocks from s.Pos to s.Last. The text must hold every probe of those blocks.
func Filter(text []byte, s *Scan) Stop {
	if Active == NEON && !s.Fold {
		return Stop(filterNEON(unsafe.SliceData(text), s))
	}
	return filterPortable(text, s)
}

// Lookups sets a bit in out for each of count grams, a stride apart, that f may
// hold. It may set a few bits past count too. It returns a bit for each word
// that is not zero. What lies past the text counts as zeros.
func Lookups(text []byte, f *GramFilter, out []uint64, count int) (summary uint64) {
	return lookupsPortable(text, f, out, 0, count)
}

// IndexShortFold is IndexShort, ignoring the case of ASCII letters.
func IndexShortFold(text, pattern []byte) int { return indexShortFoldPortable(text, pattern) }

// IndexShort is bytes.Index for a pattern of 1 to MaxShort bytes, with no set-up.
func IndexShort(text, pattern []byte) int { return bytes.Index(text, pattern) }

// Buckets sets a bit in out, of 1 to 64 words, for each offset that some bucket accepts. It
// returns a bit for each word that is not zero. The last word's first offset must
// be in the text, and what lies past the text counts as zeros.
func Buckets(text []byte, groups []Group, depth int, out []uint64) (summary uint64) {
	return bucketsPadded(text, groups, depth, out)
}

// bucketsWhole always looks at MaxDepth bytes, of which those past the depth accept anything.
func bucketsWhole(text []byte, groups []Group, _ int, out []uint64) (summary uint64) {
	_ = text[64*len(out)+MaxDepth-2]
	bucketsNEON(&text[0], &groups[0][0][0], len(groups), &out[0], len(out))
	for i, word := range out {
		if word != 0 {
			summary |= 1 << i
		}
	}
	return summary
}

//go:noescape
func filterNEON(text *byte, scan *Scan) int

//go:noescape
func bucketsNEON(text, tables *byte, groups int, out *uint64, words int)
