package kernel

import (
	"math/bits"
)

// A Bloom is a Bloom filter that keeps each hash's three bits in one word. The assembly knows its layout.
type Bloom struct {
	words []uint64
	shift uint // leaves of a hash the number of its word, and below that the number of its mask
}

const maskBits = 10

// Each mask is one of sixteen shapes, rotated. A vector can make those with no table.
var (
	shapes [16]uint64
	masks  [1 << maskBits]uint64
)

// MaxStride is the furthest that Lookups steps.
const MaxStride = 16

// spreads says, for each stride, which bytes make up eight neighbouring lookups.
var spreads [MaxStride + 1][64]byte

func init() {
	for i := range shapes {
		shapes[i] = 1 | 1<<(1+i) | 1<<(19+2*i+i%2*9)
		for turn := range 64 {
			masks[64*i+turn] = bits.RotateLeft64(shapes[i], turn)
		}
	}
	for stride := range spreads {
		for i := range spreads[stride] {
			spreads[stride][i] = byte(i/8*stride + i%8)
		}
	}
}

// NewBloom has 2^wordBits words.
func NewBloom(wordBits uint) Bloom {
	return Bloom{words: make([]uint64, 1<<wordBits), shift: 64 - wordBits - maskBits}
}

// Add enters a hash.
func (b *Bloom) Add(hash uint64) {
	key := hash >> (b.shift % 64)
	b.words[key>>maskBits] |= masks[key%(1<<maskBits)]
}

// covers returns 1 or 0, with no branch to mispredict.
func covers(word, mask uint64) uint64 {
	_, isZero := bits.Sub64(masks[mask]&^word, 1, 0)
	return isZero
}

// A GramFilter holds the grams that Lookups proposes. The assembly knows its layout.
type GramFilter struct {
	GramHash
	Bloom
	Stride int
}

// lookupsInTurn is Lookups with no vectors. It gives a copy of the text's end to code that reads whole grams.
func lookupsInTurn(text []byte, f *GramFilter, out []uint64, count int) (summary uint64) {
	done := 0
	if Active != Portable {
		if (count-1)*f.Stride+MaxGram <= len(text) || mayReadPast(text, MaxGram) {
			return lookupsWhole(text, f, out, count)
		}
		if done = max(0, count-MaxGram) / 64; done > 0 {
			summary = lookupsWhole(text, f, out, 64*done)
		}
	}

	for i := done; 64*i < count; i++ {
		grams, from := min(64, count-64*i), 64*i*f.Stride
		whole := grams
		for whole > 0 && from+(whole-1)*f.Stride+MaxGram > len(text) {
			whole--
		}
		word := f.lookUp(text[from:], whole)
		if whole < grams {
			var padded [2 * MaxGram]byte
			copy(padded[:], text[from+whole*f.Stride:])
			word |= f.lookUp(padded[:], grams-whole) << whole
		}
		if out[i] = word; word != 0 {
			summary |= 1 << i
		}
	}
	return summary
}

// lookUp returns a bit for each of up to 64 grams, of which the text must hold MaxGram bytes.
func (f *GramFilter) lookUp(text []byte, count int) (found uint64) {
	words, shift, stride, hash := f.words, f.shift%64, f.Stride, f.GramHash
	for at := (count - 1) * stride; at >= 0; at -= stride {
		key := hash.OfWhole((*[MaxGram]byte)(text[at:at+MaxGram])) >> shift
		found += found + covers(words[key>>maskBits], key%(1<<maskBits))
	}
	return found
}
