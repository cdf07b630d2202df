package kernel

import "math/bits"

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

// IsMade is false for the zero Bloom.
func (b *Bloom) IsMade() bool { return b.words != nil }

// Add enters a hash.
func (b *Bloom) Add(hash uint64) {
	key := hash >> (b.shift % 64)
	b.words[key>>maskBits] |= masks[key%(1<<maskBits)]
}

// Has returns 1 or 0, with no branch to mispredict.
func (b *Bloom) Has(hash uint64) uint64 {
	key := hash >> (b.shift % 64)
	_, isZero := bits.Sub64(masks[key%(1<<maskBits)]&^b.words[key>>maskBits], 1, 0)
	return isZero
}

// A GramFilter holds the grams that Lookups proposes. The assembly knows its layout.
type GramFilter struct {
	GramHash
	Bloom
	Stride int
}

// lookupsPortable fills in lookups from done up to count.
func lookupsPortable(text []byte, f *GramFilter, out *Proposals, done, count int) (summary uint64) {
	for done < count {
		i := done / 64
		var word uint64
		if done%64 != 0 {
			word = out[i]
		}
		for end := min(count, 64*i+64); done < end; done++ {
			if rest := text[done*f.Stride:]; len(rest) >= MaxGram {
				word |= f.Has(f.OfWhole((*[MaxGram]byte)(rest))) << (done & 63)
			} else {
				word |= f.Has(f.At(text, done*f.Stride)) << (done & 63)
			}
		}
		out[i] = word
		if word != 0 {
			summary |= 1 << i
		}
	}
	return summary
}
