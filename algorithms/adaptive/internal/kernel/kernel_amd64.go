//go:build !purego

package kernel

import (
	"bytes"
	"math/bits"
	"unsafe"

	"golang.org/x/sys/cpu"
)

// Available returns the kernels that this machine can run, least first.
func Available() []Kind {
	kinds := []Kind{Portable}
	if x := &cpu.X86; x.HasAVX2 && x.HasBMI1 && x.HasBMI2 && x.HasPOPCNT {
		if kinds = append(kinds, AVX2); x.HasAVX512F && x.HasAVX512BW {
			kinds = append(kinds, AVX512)
		}
	}
	return kinds
}

// WideLookup reports whether a vector can index a table of 64 bytes.
func WideLookup() bool { return Active == AVX512 && hasWideLookup }

var hasWideLookup = cpu.X86.HasAVX512VBMI && cpu.X86.HasAVX512DQ

// Filter tests blocks from s.Pos to s.Last. The text must hold every probe of those blocks.
func Filter(text []byte, s *Scan) Stop {
	// A text this long is past the second-level cache, and may well be in no cache.
	const far = 2 << 20
	start, isFar := unsafe.SliceData(text), len(text) >= far
	switch {
	case Active == Portable:
		return filterPortable(text, s)
	case Active == AVX2 && s.Fold:
		return Stop(filterFoldAVX2(start, s))
	case Active == AVX2 && isFar:
		return Stop(filterFarAVX2(start, s))
	case Active == AVX2:
		return Stop(filterAVX2(start, s))
	case s.Fold && isFar:
		return Stop(filterFarFoldAVX512(start, s))
	case s.Fold:
		return Stop(filterFoldAVX512(start, s))
	case isFar:
		return Stop(filterFarAVX512(start, s))
	}
	return Stop(filterAVX512(start, s))
}

// IndexShortFold is IndexShort, ignoring the case of ASCII letters.
func IndexShortFold(text, pattern []byte) int {
	if Active == AVX512 {
		return indexShortFoldAVX512(unsafe.SliceData(text), len(text), unsafe.SliceData(pattern), len(pattern))
	}
	return indexShortFoldPortable(text, pattern)
}

// IndexShort is bytes.Index for a pattern of 1 to MaxShort bytes, with no set-up.
func IndexShort(text, pattern []byte) int {
	if Active == AVX512 {
		return indexShortAVX512(unsafe.SliceData(text), len(text), unsafe.SliceData(pattern), len(pattern))
	}
	return bytes.Index(text, pattern)
}

// Buckets sets a bit in out, of 1 to 64 words, for each offset that some bucket accepts. It
// returns a bit for each word that is not zero. The last word's first offset must
// be in the text, and what lies past the text counts as zeros.
func Buckets(text []byte, groups []Group, depth int, out []uint64) (summary uint64) {
	if WideLookup() {
		return bucketsAVX512(&text[0], len(text), &groups[0][0][0], len(groups), depth, &out[0], len(out))
	}
	return bucketsPadded(text, groups, depth, out)
}

func bucketsWhole(text []byte, groups []Group, depth int, out []uint64) (summary uint64) {
	return bucketsAVX2(&text[0], len(text), &groups[0][0][0], len(groups), depth, &out[0], len(out))
}

// Lookups sets a bit in out for each of count grams, a stride apart, that f may
// hold. It may set a few bits past count too. It returns a bit for each word
// that is not zero. What lies past the text counts as zeros.
func Lookups(text []byte, f *GramFilter, out []uint64, count int) (summary uint64) {
	if WideLookup() {
		return lookupsAVX512(&text[0], len(text), f, &spreads[f.Stride][0], &shapes[0], &out[0], count)
	}
	whole, reach := count, (f.Length+7)&^7
	for whole > 0 && (whole-1)*f.Stride+reach > len(text) {
		whole--
	}
	if Active == Portable || whole == 0 {
		return lookupsPortable(text, f, out, 0, count)
	}
	summary = lookupsBMI2(&text[0], f, &masks[0], &out[0], whole)
	for left := summary; left != 0; left &= left - 1 {
		i := bits.TrailingZeros64(left) % 64
		out[i] = bits.Reverse64(out[i]) >> max(0, 64*i+64-whole)
	}
	return summary | lookupsPortable(text, f, out, whole, count)
}

//go:noescape
func lookupsAVX512(text *byte, size int, filter *GramFilter, spread *byte, shapes, out *uint64, count int) uint64

//go:noescape
func lookupsBMI2(text *byte, filter *GramFilter, masks, out *uint64, count int) uint64

//go:noescape
func filterAVX512(text *byte, scan *Scan) int

//go:noescape
func filterFarAVX512(text *byte, scan *Scan) int

//go:noescape
func filterFarAVX2(text *byte, scan *Scan) int

//go:noescape
func filterFoldAVX512(text *byte, scan *Scan) int

//go:noescape
func filterFarFoldAVX512(text *byte, scan *Scan) int

//go:noescape
func filterFoldAVX2(text *byte, scan *Scan) int

//go:noescape
func indexShortFoldAVX512(text *byte, n int, pattern *byte, m int) int

//go:noescape
func filterAVX2(text *byte, scan *Scan) int

//go:noescape
func indexShortAVX512(text *byte, n int, pattern *byte, m int) int

//go:noescape
func bucketsAVX512(text *byte, size int, tables *byte, groups, depth int, out *uint64, words int) uint64

//go:noescape
func bucketsAVX2(text *byte, size int, tables *byte, groups, depth int, out *uint64, words int) uint64
