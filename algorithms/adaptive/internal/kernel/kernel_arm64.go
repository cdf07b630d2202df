//go:build !purego

package kernel

import (
	"math/bits"
	"unsafe"

	"github.com/needlebench/needlebench/internal/ascii"
)

// Available returns the kernels that this machine can run, least first.
func Available() []Kind { return []Kind{Portable, NEON} }

// WideLookup reports whether a vector can index a table of 64 bytes.
func WideLookup() bool { return false }

// Filter tests blocks, as Scan says. The text must hold every probe of those up to s.Last.
func Filter(text []byte, s *Scan) {
	if Active == NEON {
		filterNEON(unsafe.SliceData(text), s)
	} else {
		filterPortable(text, s)
	}
}

// Lookups sets a bit in out for each of count grams, a stride apart, that f may
// hold. It may set a few bits past count too. It returns a bit for each word
// that is not zero. A gram that ends past the text may give either answer.
func Lookups(text []byte, f *GramFilter, out []uint64, count int) (summary uint64) {
	return lookupsInTurn(text, f, out, count)
}

func lookupsWhole(text []byte, f *GramFilter, out []uint64, count int) (summary uint64) {
	lookupsARM64(&text[0], f, &masks[0], &out[0], count)
	return summarize(out[:(count+63)/64])
}

// Up to this size, trying each alignment is quicker than setting up vectors.
const tinyText = 24

// Index is bytes.Index.
func (n *Needle) Index(text []byte) int {
	pattern, fold := n.Pattern, n.Fold
	if len(text) < len(pattern) {
		return -1
	}
	if Active == Portable || !fold && len(text) <= tinyText || !mayReadPast(text, 64) {
		return n.indexPortable(text)
	}

	var ignored uint64
	if fold {
		ignored = ascii.CaseBit
	}
	for from, m := 0, len(pattern); from+m <= len(text); from += 64 {
		skipped, mask := candidates(&text[from], len(text)-m+1-from, unsafe.SliceData(pattern), m, ignored)
		if mask == 0 {
			break
		}
		from += skipped
		if at := firstMatch(text, pattern, from, mask, fold); at >= 0 {
			return at
		}
	}
	return -1
}

// firstMatch is apart so that a text with no candidate does not pay for its registers.
//
//go:noinline
func firstMatch(text, pattern []byte, from int, mask uint64, fold bool) int {
	for m := len(pattern); mask != 0; mask &= mask - 1 {
		at := from + bits.TrailingZeros64(mask)
		switch {
		case at+m > len(text):
			return -1
		case fold && ascii.EqualFold(pattern, text[at:]), !fold && (m <= 3 || string(text[at:at+m]) == string(pattern)):
			return at
		}
	}
	return -1
}

// Buckets sets a bit in out, of 1 to 64 words, for each offset that some bucket accepts. It
// returns a bit for each word that is not zero. The last word's first offset must
// be in the text, and what lies past the text may be taken for any bytes.
func Buckets(text []byte, groups []Group, _ int, out []uint64) (summary uint64) {
	// The kernel always looks at MaxDepth bytes, of which those past the depth accept anything.
	whole := wordsInPlace(text, len(out))
	if whole > 0 {
		bucketsNEON(&text[0], &groups[0][0][0], len(groups), &out[0], whole)
	}
	if whole < len(out) {
		var padded [64 + reach]byte
		copy(padded[:], text[64*whole:])
		bucketsNEON(&padded[0], &groups[0][0][0], len(groups), &out[whole], len(out)-whole)
	}
	return summarize(out)
}

func summarize(out []uint64) (summary uint64) {
	for i, word := range out {
		if word != 0 {
			summary |= 1 << i
		}
	}
	return summary
}

//go:noescape
func filterNEON(text *byte, scan *Scan)

//go:noescape
func bucketsNEON(text, tables *byte, groups int, out *uint64, words int)

//go:noescape
func lookupsARM64(text *byte, filter *GramFilter, masks, out *uint64, count int)

// candidates returns the first 64 of count alignments among which some have the pattern's first, middle
// and last byte, with the ignored bits set in both. It reads up to 63 bytes past the last one.
//
//go:noescape
func candidates(text *byte, count int, pattern *byte, m int, ignored uint64) (skipped int, mask uint64)
