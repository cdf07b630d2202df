//go:build !purego

package kernel

import (
	"bytes"
	"unsafe"
)

// Available returns the kernels that this machine can run, least first.
func Available() []Kind { return []Kind{Portable, NEON} }

func wideLookup() bool { return false }

// Filter tests blocks from s.Pos to s.Last. The text must hold every probe of those blocks.
func Filter(text []byte, s *Scan) Stop {
	if Active == NEON {
		return Stop(filterNEON(unsafe.SliceData(text), s))
	}
	return filterPortable(text, s)
}

// IndexShort is bytes.Index for a pattern of 1 to MaxShort bytes, with no set-up.
func IndexShort(text, pattern []byte) int { return bytes.Index(text, pattern) }

// Buckets sets a bit in out for each offset at which some bucket accepts the
// text, which must have 64*len(out)+Depth-1 bytes.
func Buckets(text []byte, groups []Group, out []uint64) {
	_ = text[64*len(out)+Depth-2]
	bucketsNEON(&text[0], &groups[0][0][0], len(groups), &out[0], len(out))
}

//go:noescape
func filterNEON(text *byte, scan *Scan) int

//go:noescape
func bucketsNEON(text, tables *byte, groups int, out *uint64, words int)
