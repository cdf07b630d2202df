// Package dictionary finds many short patterns that match nearly everywhere, as a language's words do.
//
// An automaton's table for those does not stay in cache, and takes three steps for a Chinese
// character. A trie takes one, and needs only 8 bytes for a node. A walk from one offset
// has nothing to do with that from another. So the walks from all offsets of a block take their
// first step, those that are left their second, and so on. No branch depends on the text,
// the cache misses overlap, and the matches come out as a flat list.
//
// That is not linear by itself. A block that takes too many steps is given up.
package dictionary

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"sync"
)

const longestPattern = 256

// A Trie is a double array. A node's child for a symbol is in the slot at its base
// plus the symbol, if that slot's check is the symbol.
type Trie struct {
	alphabet
	slots   []slot
	root    uint64 // its base
	longest int
	// equal has, for each pattern, the next higher one with the same bytes, or 0. It is nil if there are none.
	equal  []uint32
	blocks sync.Pool
}

// A slot has, from its low bits up: its check, a bit each for whether it has children and spells a
// pattern, the lowest such pattern, and its base.
type slot uint64

const (
	childrenShift, isPatternShift, patternShift, baseShift = 16, 17, 18, 41
	mostSlots                                              = 1 << (baseShift - patternShift)
	// emptySlot's check is no symbol.
	emptySlot slot = math.MaxUint16
)

// A node is some of the sorted patterns, which agree in their first bytes.
type node struct {
	first, end, depth uint32
	slot              uint32
}

// New returns nil for patterns that are too long or too many. With fold, they must be lowered.
func New(patterns [][]byte, fold bool) *Trie {
	t := new(Trie)
	for _, pattern := range patterns {
		t.longest = max(t.longest, len(pattern))
	}
	if t.longest > longestPattern || len(patterns) >= mostSlots {
		return nil
	}
	var fits bool
	if t.alphabet, fits = newAlphabet(patterns, fold); !fits {
		return nil
	}

	// Breadth first, so that the nodes with most children are placed while there is most room.
	order, places := sorted(patterns), newPlacer(t.size)
	level, next := []node{{end: uint32(len(order))}}, []node(nil)
	var symbols []uint16
	t.slots = []slot{emptySlot}
	for ; len(level) > 0; level, next = next, level[:0] {
		for _, n := range level {
			n.first += t.takeEnded(n, patterns, order)
			firstChild := len(next)
			next, symbols = t.appendChildren(next, symbols[:0], n, patterns, order)
			if len(symbols) == 0 {
				continue
			}

			base := places.place(symbols)
			if places.size() > mostSlots {
				return nil
			}
			for len(t.slots) < places.size() {
				t.slots = append(t.slots, emptySlot)
			}
			t.slots[n.slot] |= slot(base)<<baseShift | 1<<childrenShift
			for i, symbol := range symbols {
				next[firstChild+i].slot = uint32(base) + uint32(symbol)
				t.slots[base+int(symbol)] = slot(symbol)
			}
		}
	}
	t.slots, t.root = slices.Clone(t.slots), t.slots[0].base()
	return t
}

func (s slot) base() uint64    { return uint64(s >> baseShift) }
func (s slot) pattern() uint64 { return uint64(s>>patternShift) % mostSlots }

// sorted returns the patterns' numbers, in the order of their bytes and then of those numbers.
func sorted(patterns [][]byte) []uint32 {
	type keyed struct {
		head    uint64 // settles most comparisons with no cache miss
		pattern uint32
	}
	list := make([]keyed, len(patterns))
	for i, pattern := range patterns {
		var head [8]byte
		copy(head[:], pattern)
		list[i] = keyed{head: binary.BigEndian.Uint64(head[:]), pattern: uint32(i)}
	}
	slices.SortFunc(list, func(a, b keyed) int {
		if a.head != b.head {
			return cmp.Compare(a.head, b.head)
		}
		return cmp.Or(bytes.Compare(patterns[a.pattern], patterns[b.pattern]), cmp.Compare(a.pattern, b.pattern))
	})

	order := make([]uint32, len(list))
	for i, k := range list {
		order[i] = k.pattern
	}
	return order
}

// takeEnded enters the patterns that end at the node, which are its first, and returns how many those are.
func (t *Trie) takeEnded(n node, patterns [][]byte, order []uint32) (count uint32) {
	for i := n.first; i < n.end && len(patterns[order[i]]) == int(n.depth); i++ {
		count++
		if count == 1 {
			t.slots[n.slot] |= slot(order[i])<<patternShift | 1<<isPatternShift
			continue
		}
		if t.equal == nil {
			t.equal = make([]uint32, len(patterns))
		}
		t.equal[order[i-1]] = order[i]
	}
	return count
}

func (t *Trie) appendChildren(children []node, symbols []uint16, n node, patterns [][]byte, order []uint32) ([]node, []uint16) {
	for i := n.first; i < n.end; i++ {
		unit, size := t.firstUnit(patterns[order[i]][n.depth:])
		if symbol := t.symbolOf[unit]; i == n.first || symbol != symbols[len(symbols)-1] {
			children, symbols = append(children, node{first: i, depth: n.depth + uint32(size)}), append(symbols, symbol)
		}
		children[len(children)-1].end = i + 1
	}
	return children, symbols
}
