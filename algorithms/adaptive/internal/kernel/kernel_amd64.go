//go:build !purego

package kernel

import (
	"math/bits"
	"unsafe"

	"golang.org/x/sys/cpu"
)

// Available returns the kernels that this machine can run, least first.
func Available() []Kind {
	kinds := []Kind{Portable}
	if x := &cpu.X86; x.HasAVX2 && x.HasBMI1 && x.HasBMI2 && x.HasPOPCNT {
		if kinds = append(kinds, AVX2); x.HasAVX512F && x.HasAVX512BW && x.HasAVX512VL {
			kinds = append(kinds, AVX512)
		}
	}
	return kinds
}

// WideLookup reports whether a vector can index a table of 64 bytes.
func WideLookup() bool { return Active == AVX512 && hasWideLookup }

var hasWideLookup = cpu.X86.HasAVX512VBMI && cpu.X86.HasAVX512DQ

// Filter tests blocks, as Scan says. The text must hold every probe of those up to s.Last.
func Filter(text []byte, s *Scan) {
	// A text this long is past the second-level cache, and may well be in no cache.
	const far = 2 << 20
	start, isFar := unsafe.SliceData(text), len(text) >= far
	switch {
	case Active == Portable:
		filterPortable(text, s)
	case Active == AVX2 && s.Fold:
		filterFoldAVX2(start, s)
	case Active == AVX2 && isFar:
		filterFarAVX2(start, s)
	case Active == AVX2:
		filterAVX2(start, s)
	case s.Fold && isFar:
		filterFarFoldAVX512(start, s)
	case s.Fold:
		filterFoldAVX512(start, s)
	case isFar:
		filterFarAVX512(start, s)
	default:
		filterAVX512(start, s)
	}
}

// Index is bytes.Index.
func (n *Needle) Index(text []byte) int {
	switch {
	case Active == AVX2:
		return needleAVX2(n, unsafe.SliceData(text), len(text))
	case Active == Portable:
		return n.indexPortable(text)
	case n.Fold:
		return indexShortFoldAVX512(unsafe.SliceData(text), len(text), unsafe.SliceData(n.Pattern), len(n.Pattern))
	}
	return indexShortAVX512(unsafe.SliceData(text), len(text), unsafe.SliceData(n.Pattern), len(n.Pattern))
}

// Buckets sets a bit in out, of 1 to 64 words, for each offset that some bucket accepts. It
// returns a bit for each word that is not zero. The last word's first offset must
// be in the text, and what lies past the text may be taken for any bytes.
func Buckets(text []byte, groups []Group, depth int, out []uint64) (summary uint64) {
	return bucketsAVX512(&text[0], len(text), &groups[0][0][0], len(groups), depth, &out[0], len(out))
}

// Lookups sets a bit in out for each of count grams, a stride apart, that f may
// hold. It may set a few bits past count too. It returns a bit for each word
// that is not zero. A gram that ends past the text may give either answer.
func Lookups(text []byte, f *GramFilter, out []uint64, count int) (summary uint64) {
	if WideLookup() {
		return lookupsAVX512(&text[0], len(text), f, &spreads[f.Stride][0], &shapes[0], &out[0], count)
	}
	return lookupsInTurn(text, f, out, count)
}

func lookupsWhole(text []byte, f *GramFilter, out []uint64, count int) (summary uint64) {
	summary = lookupsBMI2(&text[0], f, &masks[0], &out[0], count)
	for left := summary; left != 0; left &= left - 1 {
		i := bits.TrailingZeros64(left) % 64
		out[i] = bits.Reverse64(out[i]) >> max(0, 64*i+64-count)
	}
	return summary
}

//go:noescape
func lookupsAVX512(text *byte, size int, filter *GramFilter, spread *byte, shapes, out *uint64, count int) uint64

//go:noescape
func lookupsBMI2(text *byte, filter *GramFilter, masks, out *uint64, count int) uint64

//go:noescape
func filterAVX512(text *byte, scan *Scan)

//go:noescape
func filterFarAVX512(text *byte, scan *Scan)

//go:noescape
func filterFarAVX2(text *byte, scan *Scan)

//go:noescape
func filterFoldAVX512(text *byte, scan *Scan)

//go:noescape
func filterFarFoldAVX512(text *byte, scan *Scan)

//go:noescape
func filterFoldAVX2(text *byte, scan *Scan)

//go:noescape
func indexShortFoldAVX512(text *byte, n int, pattern *byte, m int) int

//go:noescape
func filterAVX2(text *byte, scan *Scan)

//go:noescape
func indexShortAVX512(text *byte, n int, pattern *byte, m int) int

//go:noescape
func bucketsAVX512(text *byte, size int, tables *byte, groups, depth int, out *uint64, words int) uint64

//go:noescape
func shiftsAVX2(text, entries *byte, stride int, out *uint64, size int) uint64

//go:noescape
func needleAVX2(needle *Needle, text *byte, size int) int

//go:noescape
func fewAVX2(few *Few, text *byte, size int, scan *FewScan)

//go:noescape
func firstOfFewAVX2(few *Few, text *byte, size int) (int, uint64)

//go:noescape
func signsAVX2(signs *Signs, text *byte, size int) int
