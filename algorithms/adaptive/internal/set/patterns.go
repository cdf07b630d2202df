package set

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"
)

// Patterns are a list with no two alike, in the order in which they win a tie. A
// pattern's place in that order is its rank, which is all that a search knows it by.
type Patterns struct {
	// bytes has them end to end, and room to read a whole word at any of them.
	bytes   []byte
	starts  []uint32 // and the end of the last
	longest int
	fold    bool // they are lowered, and capitals in the text match them

	// Numbers has the caller's lowest number for each rank. It is nil if those are the same.
	Numbers []uint32
	// NextCopy has, for each of the caller's numbers, the next one with the same bytes, or 0.
	// copies has how many those are for each rank. Both are nil if no two were alike.
	NextCopy, copies []uint32
}

func (p *Patterns) count() int          { return len(p.starts) - 1 }
func (p *Patterns) get(i uint32) []byte { return p.bytes[p.starts[i]:p.starts[i+1]] }

// NumberOf returns the caller's lowest number for a rank.
func (p *Patterns) NumberOf(rank uint32) int {
	if p.Numbers == nil {
		return int(rank)
	}
	return int(p.Numbers[rank])
}

// weight returns for how many of the caller's patterns a rank stands.
func (p *Patterns) weight(rank uint32) int {
	if p.copies == nil {
		return 1
	}
	return int(p.copies[rank])
}

func (p *Patterns) list() [][]byte {
	list := make([][]byte, p.count())
	for i := range list {
		list[i] = p.get(uint32(i))
	}
	return list
}

// pack copies patterns, as spell appends them. That never lengthens one.
func pack(count int, get func(i int) []byte, spell func(to, pattern []byte) []byte) Patterns {
	const wordSize = 8
	size := 0
	for i := range count {
		size += len(get(i))
	}
	p := Patterns{bytes: make([]byte, 0, size+wordSize), starts: make([]uint32, count+1)}
	for i := range count {
		p.bytes = spell(p.bytes, get(i))
		p.starts[i+1] = uint32(len(p.bytes))
		p.longest = max(p.longest, len(p.get(uint32(i))))
	}
	return p
}

func asItIs(to, pattern []byte) []byte { return append(to, pattern...) }

// rank also returns the ranks in the order of their bytes.
func rank(list [][]byte, o Options) (p Patterns, sorted []uint32) {
	given := pack(len(list), func(i int) []byte { return list[i] }, o.spelling())
	sorted = given.sort()

	var nextCopy []uint32
	isCopy := make([]bool, len(list))
	distinct := sorted[:0]
	for i, previous := 0, uint32(0); i < len(list); i++ {
		number := sorted[i]
		if i == 0 || !bytes.Equal(given.get(previous), given.get(number)) {
			distinct = append(distinct, number)
		} else {
			if nextCopy == nil {
				nextCopy = make([]uint32, len(list))
			}
			nextCopy[previous], isCopy[number] = number, true
		}
		previous = number
	}
	if nextCopy == nil && !o.Longest {
		return given, sorted
	}

	numbers := make([]uint32, 0, len(distinct))
	for number := range uint32(len(list)) {
		if !isCopy[number] {
			numbers = append(numbers, number)
		}
	}
	if o.Longest {
		slices.SortFunc(numbers, func(a, b uint32) int {
			return cmp.Or(len(given.get(b))-len(given.get(a)), cmp.Compare(a, b))
		})
	}
	p = pack(len(numbers), func(i int) []byte { return given.get(numbers[i]) }, asItIs)
	p.Numbers, p.NextCopy = numbers, nextCopy
	p.countCopies()

	rankOf := make([]uint32, len(list))
	for rank, number := range numbers {
		rankOf[number] = uint32(rank)
	}
	for i, number := range distinct {
		distinct[i] = rankOf[number]
	}
	return p, distinct
}

func (p *Patterns) countCopies() {
	if p.NextCopy == nil {
		return
	}
	p.copies = make([]uint32, len(p.Numbers))
	for rank, number := range p.Numbers {
		for p.copies[rank] = 1; p.NextCopy[number] > 0; number = p.NextCopy[number] {
			p.copies[rank]++
		}
	}
}

// sort returns the patterns' places, in the order of their bytes and then of those places.
func (p *Patterns) sort() []uint32 {
	type keyed struct {
		head  uint64 // settles most comparisons with no cache miss
		place uint32
	}
	headOf := func(place uint32) uint64 {
		var head [8]byte
		copy(head[:], p.get(place))
		return binary.BigEndian.Uint64(head[:])
	}

	// A counting sort on the heads' first bits leaves short runs, if the patterns are as varied as hashes.
	const mostBits, patternsInRun = 16, 4
	runBits := min(mostBits, bits.Len(uint(p.count()/patternsInRun)))
	next := make([]uint32, 1<<runBits+1)
	for place := range uint32(p.count()) {
		next[1+headOf(place)>>(64-runBits)]++
	}
	for run := 1; run < len(next); run++ {
		next[run] += next[run-1]
	}
	list := make([]keyed, p.count())
	for place := range uint32(p.count()) {
		head := headOf(place)
		run := head >> (64 - runBits)
		list[next[run]] = keyed{head: head, place: place}
		next[run]++
	}

	start := uint32(0)
	for _, end := range next {
		slices.SortFunc(list[start:end], func(a, b keyed) int {
			if a.head != b.head {
				return cmp.Compare(a.head, b.head)
			}
			return cmp.Or(bytes.Compare(p.get(a.place), p.get(b.place)), cmp.Compare(a.place, b.place))
		})
		start = end
	}

	order := make([]uint32, len(list))
	for i, k := range list {
		order[i] = k.place
	}
	return order
}
