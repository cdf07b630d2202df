//go:build !purego

package kernel

import (
	"bytes"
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

// wideLookup reports whether a vector can index a table of 64 bytes.
func wideLookup() bool { return Active == AVX512 && cpu.X86.HasAVX512VBMI }

// Filter tests blocks from s.Pos to s.Last. The text must hold every probe of those blocks.
func Filter(text []byte, s *Scan) Stop {
	switch Active {
	case AVX512:
		return Stop(filterAVX512(unsafe.SliceData(text), s))
	case AVX2:
		return Stop(filterAVX2(unsafe.SliceData(text), s))
	}
	return filterPortable(text, s)
}

// IndexShort is bytes.Index for a pattern of 1 to MaxShort bytes, with no set-up.
func IndexShort(text, pattern []byte) int {
	if Active == AVX512 {
		return indexShortAVX512(unsafe.SliceData(text), len(text), unsafe.SliceData(pattern), len(pattern))
	}
	return bytes.Index(text, pattern)
}

// Buckets sets a bit in out for each offset at which some bucket accepts the
// text, which must have 64*len(out)+Depth-1 bytes.
func Buckets(text []byte, groups []Group, out []uint64) {
	_ = text[64*len(out)+Depth-2]
	if wideLookup() {
		bucketsAVX512(&text[0], &groups[0][0][0], len(groups), &out[0], len(out))
	} else {
		bucketsAVX2(&text[0], &groups[0][0][0], len(groups), &out[0], len(out))
	}
}

//go:noescape
func filterAVX512(text *byte, scan *Scan) int

//go:noescape
func filterAVX2(text *byte, scan *Scan) int

//go:noescape
func indexShortAVX512(text *byte, n int, pattern *byte, m int) int

//go:noescape
func bucketsAVX512(text, tables *byte, groups int, out *uint64, words int)

//go:noescape
func bucketsAVX2(text, tables *byte, groups int, out *uint64, words int)
