// Package kernel holds the inner loops of package adaptive, once for each
// instruction set, and chooses among them at run time.
package kernel

//go:generate go run -C gen . -out ../kernel_amd64.s -pkg kernel

import (
	"os"
	"slices"
	"unsafe"

	"github.com/needlebench/needlebench/internal/ascii"
)

// A Kind is an instruction set.
type Kind uint8

// The kinds, least first.
const (
	Portable Kind = iota
	NEON
	AVX2
	AVX512
)

func (k Kind) String() string { return [...]string{"portable", "neon", "avx2", "avx512"}[k] }

// Setting is the environment variable that forces a lesser kernel.
const Setting = "NEEDLEBENCH_KERNEL"

// Active is the kernel in use. Only tests change it, and never while a matcher is alive.
var Active = choose(os.Getenv(Setting))

func choose(name string) Kind {
	kinds := Available()
	if at := slices.IndexFunc(kinds, func(k Kind) bool { return k.String() == name }); at >= 0 {
		return kinds[at]
	}
	return kinds[len(kinds)-1]
}

// A Probe asks whether the text has a pattern's byte at that byte's offset.
type Probe uint64

// NewProbe returns the probe for pattern[offset]. With fold, that of a small letter takes its capital too.
func NewProbe(pattern []byte, offset int, fold bool) Probe {
	p := Probe(offset)<<8 | Probe(pattern[offset])
	if fold && ascii.IsLetter(pattern[offset]) {
		p |= ascii.CaseBit << ignoredShift
	}
	return p
}

// A Probe's top byte holds the bits to set in the text's byte before comparing.
const ignoredShift = 56

// Offset returns the probe's index in the pattern.
func (p Probe) Offset() int { return int(p << 8 >> 16) }

const (
	// BlockSize is how many alignments Filter tests in one step.
	BlockSize = 256
	// MaxHot is how many probes Filter can hold in registers.
	MaxHot = 4
	// MaxProbes is the room in a Scan.
	MaxProbes = 64
	// HitCost is the credit that a block costs for passing the hot probes, besides 1 for each further probe.
	HitCost = 4
	// MaxShort is the longest pattern that IndexShort takes.
	MaxShort = 64
	// MaxRoom is the most that a Scan's Room may be.
	MaxRoom = 32
)

// A Scan is the input and output of Filter. The assembly knows its layout.
//
// Filter tests blocks until Pos is past Last, Credit is below 0, or Found is at least Room.
type Scan struct {
	Pos  int // the first alignment of the next block
	Last int // no block starts after this
	Hot  int // probes that every block gets; the others run only while an alignment survives
	Len  int
	// If Counting is not 0, Filter adds a block's survivors to Count, and does not list them.
	Counting int
	Count    int
	Credit   int
	Killer   int // the probe that emptied the last block, or Len if none did
	// The alignments that passed every probe are in the first Found of the Words.
	Found, Room int
	Words       [MaxRoom + BlockSize/64]Word
	Probes      [MaxProbes]Probe
	Fold        bool // some probe may ignore case
}

// A Word has a bit for each of the 64 alignments from Start on.
type Word struct {
	Start int
	Mask  uint64
}

// mayReadPast reports whether so many bytes after a text that is not empty lie on its last
// page. Reading them cannot fault, and spares a short text the copying of its end.
func mayReadPast(text []byte, bytes uintptr) bool {
	const smallestPage = 4096
	return uintptr(unsafe.Pointer(&text[len(text)-1]))%smallestPage < smallestPage-bytes
}
