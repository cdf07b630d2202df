package kernel

import (
	"encoding/binary"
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
//
// It may also hold grams of two greater lengths, up to 8. One of those lies in
// the word of its first Length bytes, under a mask of its own. So one lookup
// serves short patterns, and is still choosy about long ones.
type GramFilter struct {
	GramHash
	Bloom
	Stride int
	Longer [2]GramHash // both zero, or neither
}

// AddLonger enters a gram, by its first bytes' hash and by its own.
func (f *GramFilter) AddLonger(hash, own uint64) {
	f.words[hash>>(f.shift%64)>>maskBits] |= masks[own>>(64-maskBits)]
}

func (f *GramFilter) proposes(gram *[MaxGram]byte) uint64 {
	key := f.OfWhole(gram) >> (f.shift % 64)
	word := f.words[key>>maskBits]
	found := covers(word, key%(1<<maskBits))
	if f.Longer[0].Length > 0 {
		head := binary.LittleEndian.Uint64(gram[:])
		found |= covers(word, f.Longer[0].OfWord(head)>>(64-maskBits)) | covers(word, f.Longer[1].OfWord(head)>>(64-maskBits))
	}
	return found
}

// lookupsPortable fills in lookups from done up to count.
func lookupsPortable(text []byte, f *GramFilter, out []uint64, done, count int) (summary uint64) {
	var padded [MaxGram]byte
	for done < count {
		i := done / 64
		var word uint64
		if done%64 != 0 {
			word = out[i]
		}
		for end := min(count, 64*i+64); done < end; done++ {
			gram := text[done*f.Stride:]
			if len(gram) < MaxGram {
				binary.LittleEndian.PutUint64(padded[:], WordAt(text, done*f.Stride))
				binary.LittleEndian.PutUint64(padded[8:], WordAt(text, done*f.Stride+8))
				gram = padded[:]
			}
			word |= f.proposes((*[MaxGram]byte)(gram)) << (done & 63)
		}
		out[i] = word
		if word != 0 {
			summary |= 1 << i
		}
	}
	return summary
}
