package dictionary

import (
	"encoding/binary"
	"math"
	"slices"
	"unicode/utf8"
	"unsafe"

	"github.com/needlebench/needlebench/internal/ascii"
)

// A text is read in units. Those are its bytes, or for patterns in a script such as Chinese, its
// UTF-8 characters of two and three bytes, and any other byte alone.
// A unit takes in only continuation bytes, so a valid pattern is cut alike wherever it occurs.
const (
	firstOfTwo, firstOfThree = 256, 256 + 1<<11
	unitCount                = firstOfThree + 1<<16
)

// An alphabet numbers the patterns' units from 1, the commonest first. Any other unit is 0.
type alphabet struct {
	symbolOf     []uint16 // for each unit
	size         int
	byCharacters bool
}

// suitCharacters reports whether a trie of the patterns would take a step for each character, and not each byte.
func suitCharacters(patterns [][]byte) bool {
	characters, total := 0, 0
	for _, pattern := range patterns {
		characters, total = characters+utf8.RuneCount(pattern), total+len(pattern)
	}
	isInvalid := func(pattern []byte) bool { return !utf8.Valid(pattern) }
	return 3*characters < 2*total && !slices.ContainsFunc(patterns, isInvalid)
}

// newAlphabet reports false if there are too many different units.
func newAlphabet(patterns [][]byte, fold bool) (a alphabet, fits bool) {
	a.byCharacters = suitCharacters(patterns)
	units := firstOfTwo
	if a.byCharacters {
		units = unitCount
	}
	counts := make([]int32, units)
	var used []int
	for _, rest := range patterns {
		for len(rest) > 0 {
			unit, size := a.firstUnit(rest)
			if counts[unit] == 0 {
				used = append(used, unit)
			}
			counts[unit]++
			rest = rest[size:]
		}
	}

	slices.SortStableFunc(used, func(x, y int) int { return int(counts[y] - counts[x]) })
	a.symbolOf, a.size = make([]uint16, units), len(used)+1
	for rank, unit := range used {
		a.symbolOf[unit] = uint16(rank + 1)
	}
	for b := byte('A'); fold && b <= 'Z'; b++ {
		a.symbolOf[b] = a.symbolOf[ascii.Lower(b)]
	}
	return a, a.size < math.MaxUint16
}

func (a *alphabet) firstUnit(text []byte) (unit, size int) {
	if !a.byCharacters {
		return int(text[0]), 1
	}
	var next uint32
	for _, b := range slices.Backward(text[:min(len(text), 3)]) {
		next = next<<8 | uint32(b)
	}
	return character(next)
}

// character takes the next four bytes.
func character(next uint32) (unit, size int) {
	if next&0xc0c0f0 == 0x8080e0 {
		return firstOfThree + int(next&0xf<<12|next>>2&0xfc0|next>>16&0x3f), 3
	}
	if next&0xc0e0 == 0x80c0 {
		return firstOfTwo + int(next&0x1f<<6|next>>8&0x3f), 2
	}
	return int(next & 0xff), 1
}

// read fills in the block's symbols, and a 0 after them. It returns how many start within the first size bytes.
//
//go:noinline
func (a *alphabet) read(b *Block, text []byte, size int) (starts int) {
	count, at, symbolOf := uint64(0), uint64(0), a.symbolOf
	if !a.byCharacters {
		symbols, ofByte := b.symbols[:len(text)], (*[firstOfTwo]uint16)(symbolOf)
		for i, c := range text {
			symbols[i] = ofByte[c]
		}
		b.symbols[len(text)], b.offsets = 0, &ownIndexes
		return size
	}

	b.offsets = &b.ofCharacters
	for first, last := unsafe.SliceData(text), len(text)-4; int(at) <= last; count++ {
		unit, length := character(binary.LittleEndian.Uint32((*[4]byte)(unsafe.Pointer(item(first, at)))[:]))
		*item(&b.symbols[0], count), *item(&b.offsets[0], count) = *item(&symbolOf[0], uint64(unit)), uint16(at)
		at += uint64(length)
	}
	for ; int(at) < len(text); count++ {
		unit, length := a.firstUnit(text[at:])
		b.symbols[count], b.offsets[count] = symbolOf[unit], uint16(at)
		at += uint64(length)
	}

	b.symbols[count], b.offsets[count] = 0, uint16(at)
	for starts = int(count); starts > 0 && int(b.offsets[starts-1]) >= size; {
		starts--
	}
	return starts
}
