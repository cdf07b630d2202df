package dictionary

import (
	"math"
	"math/bits"

	"github.com/needlebench/needlebench/algorithms"
)

// Count returns the number of matches.
func (b *Block) Count() (count int) {
	found, weights := b.found[:b.levels[len(b.levels)-1]], b.owner.weights
	if weights == nil {
		return len(found)
	}
	for _, f := range found {
		count += int(weights[f.pattern()])
	}
	return count
}

func (b *Block) match(pattern, start, end uint64) algorithms.Match {
	return algorithms.Match{Pattern: int(pattern), Start: b.lo + int(b.offsets[start%room]), End: b.lo + int(b.offsets[end%room])}
}

// All yields every match, and reports whether yield wants more.
func (b *Block) All(yield func(algorithms.Match) bool) bool {
	first, lo, offsets := 0, b.lo, b.offsets
	for level, end := range b.levels {
		for _, f := range b.found[first:end] {
			start, end := lo+int(offsets[f.start()%room]), lo+int(offsets[(f.start()+uint64(level+1))%room])
			if !yield(algorithms.Match{Pattern: int(f.pattern()), Start: start, End: end}) {
				return false
			}
		}
		first = end
	}
	return true
}

// A choice has a match's pattern above the symbol at which it ends. So of those with one start, the least has the lowest pattern.
type choice uint64

func (c choice) end() uint64 { return uint64(uint32(c)) }

// Disjoint counts the leftmost matches that do not overlap, and yields them unless yield
// is nil. It returns where the last one ends, or -1 if yield wants no more.
func (b *Block) Disjoint(yield func(algorithms.Match) bool) (count, end int) {
	if b.levels[len(b.levels)-1] == 0 {
		return 0, b.lo
	}
	b.findLowest()
	end = b.lo + int(b.offsets[b.choose()])

	for i, word := range b.chosen[:(b.starts+63)/64] {
		count += bits.OnesCount64(word)
		for ; yield != nil && word != 0; word &= word - 1 {
			start := uint64(64*i + bits.TrailingZeros64(word))
			if c := b.choices[start]; !yield(b.match(uint64(c>>32), start, c.end())) {
				return count, -1
			}
		}
	}
	return count, end
}

// Longest yields the longest match at each offset, and reports whether yield wants more.
func (b *Block) Longest(yield func(algorithms.Match) bool) bool {
	longest, first := b.choices[:b.starts], 0
	clear(longest)
	for level, end := range b.levels {
		for _, f := range b.found[first:end] {
			longest[f.start()] = choice(f.pattern()<<32 + f.start() + uint64(level+1))
		}
		first = end
	}
	for start, c := range longest {
		if c != 0 && !yield(b.match(uint64(c>>32), uint64(start), c.end())) {
			return false
		}
	}
	return true
}

func (b *Block) findLowest() {
	const none = math.MaxUint32 << 32 // higher than any pattern, and ends at 0
	for i := range b.choices[:b.starts] {
		b.choices[i] = none
	}
	first := 0
	for level, end := range b.levels {
		for _, f := range b.found[first:end] {
			lowest := &b.choices[f.start()%BlockSize]
			*lowest = min(*lowest, choice(f.pattern()<<32+f.start()+uint64(level+1)))
		}
		first = end
	}
}

// choose returns the symbol at which the last match that it takes ends.
//
//go:noinline
func (b *Block) choose() (end uint64) {
	for first := 0; first < b.starts; first += 64 {
		var chosen uint64
		some := b.choices[first:min(b.starts, first+64)]
		for i, f := range some {
			next := f.end()
			if uint64(first+i) < end {
				next = 0
			}
			end, chosen = max(end, next), chosen>>1|-next&(1<<63)
		}
		b.chosen[first/64] = chosen >> (64 - len(some))
	}
	return end
}
