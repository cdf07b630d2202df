package dictionary

import (
	"unsafe"

	"github.com/needlebench/needlebench/algorithms/internal/scratch"
	"github.com/needlebench/needlebench/algorithms/internal/word"
)

const (
	// BlockSize is the most offsets that Scan takes. All that it needs for those stays in the nearest cache.
	BlockSize = 2048
	// room holds a block's symbols, and those of a pattern that starts at its end.
	room = 2 * BlockSize
	// A block is given up when it has taken this many steps: a few for each offset, and those of a few long patterns.
	mostSteps = 6*BlockSize + 4*longestPattern
	// SureSize is the most offsets that a bounded Trie takes with no fear of that.
	SureSize = mostSteps / mostUnits
)

// A Block has the matches that start in a stretch of text. It must be released.
type Block struct {
	owner  *Trie
	lo     int
	starts int // how many symbols the stretch has
	// The matches of one symbol come first in found, then those of two, and so on. Each of those runs has its end in levels.
	levels    []int
	levelRoom [longestPattern]int

	symbols [room]uint16
	// offsets has that of each symbol, from lo. It is ofCharacters, or ownIndexes where symbols are bytes.
	offsets      *[room]uint16
	ofCharacters [room]uint16
	// A walk or a match is the slot that it has reached, with the symbol at which it started in place of the check.
	walks [BlockSize]slot
	found [mostSteps]slot
	// choices has the match that wins at each symbol, and chosen a bit for each that Disjoint takes.
	choices [BlockSize]choice
	chosen  [BlockSize / 64]uint64
}

func (s slot) start() uint64 { return uint64(uint16(s)) }

var blocks scratch.Pool[Block]

var ownIndexes = func() (indexes [room]uint16) {
	for i := range indexes {
		indexes[i] = uint16(i)
	}
	return indexes
}()

// Scan finds the matches that start from lo up to hi. It returns nil if that takes too many steps.
func (t *Trie) Scan(text []byte, lo, hi int) *Block {
	b := blocks.Get(0)
	b.owner = t
	b.lo, b.starts = lo, t.read(b, text[lo:min(len(text), hi+t.longest)], hi-lo)

	walks, matches := firstStep(&t.slots[t.root], b.symbols[:b.starts], &b.walks[0], &b.found[0])
	b.levels = append(b.levelRoom[:0], matches)
	for steps := b.starts; walks > 0; {
		steps += walks
		if steps > mostSteps {
			b.Release()
			return nil
		}
		var more int
		walks, more = step(&t.slots[0], &b.symbols[len(b.levels)], b.walks[:walks], &b.found[matches])
		matches += more
		b.levels = append(b.levels, matches)
	}
	if t.words {
		b.keepWords(text)
	}
	return b
}

func (b *Block) keepWords(text []byte) {
	first, kept := 0, 0
	for level, end := range b.levels {
		for _, f := range b.found[first:end] {
			if match := b.match(0, f.start(), f.start()+uint64(level+1)); word.IsWhole(text, match.Start, match.End) {
				b.found[kept] = f
				kept++
			}
		}
		first, b.levels[level] = end, kept
	}
}

// Release hands the block's memory back for the next Scan.
func (b *Block) Release() {
	b.owner = nil
	blocks.Put(b)
}

// firstStep starts a walk at every symbol. It writes each one as a walk and as a match, and keeps those that are.
//
//go:noinline
func firstStep(children *slot, symbols []uint16, walks, found *slot) (going, matches int) {
	var kept, listed uint64
	for at, symbol := range symbols {
		reached := child(children, 0, symbol) | slot(at)
		*item(walks, kept), *item(found, listed) = reached, reached
		kept, listed = kept+uint64(reached>>childrenShift&1), listed+uint64(reached>>isPatternShift&1)
	}
	return int(kept), int(listed)
}

// step takes one more symbol in each walk. The 0 after the last symbol ends any that gets there.
//
//go:noinline
func step(slots *slot, symbols *uint16, walks []slot, found *slot) (going, matches int) {
	var kept, listed uint64
	first := &walks[0]
	for _, w := range walks {
		reached := child(slots, w.base(), *item(symbols, w.start())) | slot(w.start())
		*item(first, kept), *item(found, listed) = reached, reached
		kept, listed = kept+uint64(reached>>childrenShift&1), listed+uint64(reached>>isPatternShift&1)
	}
	return int(kept), int(listed)
}

// child returns the slot less its check, or 0 if the node has no child for the symbol.
func child(slots *slot, base uint64, symbol uint16) slot {
	s := *item(slots, base+uint64(symbol)) ^ slot(symbol)
	return s & slot((int64(uint16(s))-1)>>63)
}

// item has no bounds check, as those would take a third of a step's time.
func item[T byte | uint16 | slot](first *T, index uint64) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(first), index*uint64(unsafe.Sizeof(*first))))
}
