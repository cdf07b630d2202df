//go:build purego || !(amd64 || arm64)

package kernel

import "bytes"

// Available returns the kernels that this machine can run, least first.
func Available() []Kind { return []Kind{Portable} }

// WideLookup reports whether a vector can index a table of 64 bytes.
func WideLookup() bool { return false }

// Filter tests blocks from s.Pos to s.Last. The text must hold every probe of those blocks.
func Filter(text []byte, s *Scan) Stop { return filterPortable(text, s) }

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

// Buckets is never called here, as only the Portable kernel is available.
func Buckets(text []byte, groups []Group, depth int, out []uint64) (summary uint64) {
	return bucketsPadded(text, groups, depth, out)
}

func bucketsWhole([]byte, []Group, int, []uint64) uint64 { panic("kernel: no vector instructions") }
