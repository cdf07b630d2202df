package kernel

import "unsafe"

const (
	// MaxFew is the most patterns in a Few.
	MaxFew = 64
	// HeadSize is how many of a pattern's bytes a Few compares.
	HeadSize = 32
	// MaxFewProbes is the most bytes that it looks at for each start before it does so.
	MaxFewProbes = 6

	maxGroups = 4
	// fewReach is how far past a start the kernel may read.
	fewReach = 64 + HeadSize
)

// A Shape is one of the filters that a Few can have.
type Shape struct{ Probes, Buckets int }

// Shapes has them all, quickest first. The assembly knows this order.
var Shapes = [...]Shape{{4, 8}, {6, 8}, {6, 16}, {6, 32}}

// HasFew reports whether the active kernel can use a Few.
func HasFew() bool { return Active >= AVX2 }

// A Head is the start of a pattern. A text's byte matches if, with the Ignored bits set, it is the wanted one.
type Head struct{ Wanted, Ignored [HeadSize]byte }

// NewHead takes the bits to ignore in each of the pattern's first bytes. What follows the pattern is ignored whole.
func NewHead(pattern, ignored []byte) (h Head) {
	copy(h.Ignored[:], ignored)
	for i := len(pattern); i < HeadSize; i++ {
		h.Ignored[i] = 0xff
	}
	h.Wanted = h.Ignored
	for i, b := range pattern[:min(len(pattern), HeadSize)] {
		h.Wanted[i] |= b
	}
	return h
}

// Halves returns a bit for each low half that a matching byte at the offset may have.
func (h *Head) Halves(offset int) (halves uint16) {
	wanted, ignored := h.Wanted[offset]&15, h.Ignored[offset]&15
	for cleared := ignored; ; cleared = (cleared - 1) & ignored {
		halves |= 1 << (wanted &^ cleared)
		if cleared == 0 {
			return halves
		}
	}
}

// A Few filters and compares a small set of patterns in one call, and gives the matches in text order.
//
// Its filter is Hyperscan's Teddy, on only the low half of each byte. That half tells letters apart
// nearly as well as both do, is the same in either case, and takes less than half of the work. The
// probes need not be neighbours, which in a language makes them choosier. The assembly knows the layout.
type Few struct {
	// buckets has, for each group of eight, probe and low half, a bit for each bucket that accepts it.
	buckets [maxGroups][MaxFewProbes][16]byte
	// patterns has the same with a bit for each pattern, which names those to compare at a survivor.
	patterns [MaxFewProbes][16]uint64
	offsets  [MaxFewProbes]int
	lengths  [MaxFew]uint32
	shape    int
	heads    []Head
}

// NewFew takes an index of Shapes, and the probes' offsets in a head. Each head must then be placed.
func NewFew(heads []Head, shape int, offsets [MaxFewProbes]int) *Few {
	return &Few{heads: heads, shape: shape, offsets: offsets}
}

// Place puts a pattern in a bucket.
func (f *Few) Place(pattern, length, bucket int) {
	f.lengths[pattern] = uint32(length)
	for probe, offset := range f.offsets[:Shapes[f.shape].Probes] {
		halves := f.heads[pattern].Halves(offset)
		for half := range 16 {
			if halves>>half&1 != 0 {
				f.buckets[bucket/8][probe][half] |= 1 << (bucket % 8)
				f.patterns[probe][half] |= 1 << pattern
			}
		}
	}
}

// A Hit has a bit for each pattern whose head matches at Start, and which ends within the text.
type Hit struct {
	Start    int
	Patterns uint64
}

// A FewScan is the input and output of a search, which tries the starts from From up to To. It
// stops after the one at which Found gets to Room or Credit falls below 0, and leaves From at the next.
type FewScan struct {
	From, To int
	// Credit is in units of about a cycle.
	Credit      int
	Room, Found int
	Hits        [8]Hit
}

// First returns the first Hit's two fields. If there is none, start is how far it got, which
// is short of the text's end where that is too near its page's. It has no credit, so keep the text short.
func (f *Few) First(text []byte) (start int, patterns uint64) {
	return firstOfFewAVX2(f, unsafe.SliceData(text), len(text))
}

// scanInPlace may also stop, or do nothing, where the text's end is too near that of its page.
func (f *Few) scanInPlace(text []byte, s *FewScan) { fewAVX2(f, unsafe.SliceData(text), len(text), s) }

// Scan needs a text that is not empty.
func (f *Few) Scan(text []byte, s *FewScan) {
	f.scanInPlace(text, s)
	if s.From < s.To && s.Found < s.Room && s.Credit >= 0 {
		f.scanCopy(text, s)
	}
}

// scanCopy takes the last fewReach starts, or fewer.
func (f *Few) scanCopy(text []byte, s *FewScan) {
	const span = 2*fewReach + 2
	var room [2 * span]byte
	place := room[:span]
	if !mayReadPast(place[:1], span) { // then the page ends before the second half starts
		place = room[span:]
	}

	base, found := s.From, s.Found
	s.From, s.To = 0, s.To-base
	f.scanInPlace(place[:copy(place, text[base:])], s)
	s.From, s.To = base+s.From, base+s.To
	for i := found; i < s.Found; i++ {
		s.Hits[i].Start += base
	}
}
