// Package dictionary finds many short patterns that match nearly everywhere, as a language's words do.
//
// An automaton's table for those does not stay in cache, and takes three steps for a Chinese
// character. A trie takes one, and needs only 8 bytes for a node. A walk from one offset
// has nothing to do with that from another. So the walks from all offsets of a block take their
// first step, those that are left their second, and so on. No branch depends on the text,
// the cache misses overlap, and the matches come out as a flat list.
//
// An offset takes as many steps as the longest pattern has units. A block that takes more than a few
// for each is given up. An automaton does better there, and so does a smaller block if no pattern is long.
package dictionary

import (
	"math"
	"slices"
)

const (
	longestPattern = 256 // bytes
	// A bounded Trie has no pattern of more units than this.
	mostUnits = 64
)

// Options say what counts as a match.
type Options struct {
	// Fold reads capitals as small letters. The patterns must be lowered.
	Fold, Words bool
	// Weights, if not nil, says for how many matches each of a pattern's is counted.
	Weights []uint32
}

// A Trie is a double array. A node's child for a symbol is in the slot at its base
// plus the symbol, if that slot's check is the symbol.
type Trie struct {
	alphabet
	slots   []slot
	root    uint64 // its base
	longest int
	depth   int // the most units in a pattern
	words   bool
	weights []uint32
}

// ByCharacters reports whether it takes a step for each character, and not for each byte.
func (t *Trie) ByCharacters() bool { return t.byCharacters }

// IsBounded reports whether no block of SureSize is ever given up.
func (t *Trie) IsBounded() bool { return t.depth <= mostUnits }

// A slot has, from its low bits up: its check, a bit each for whether it has children and spells a
// pattern, that pattern, and its base.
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

// New returns nil for patterns that are too long or too many. No two may be equal, and
// order has their numbers by their bytes.
func New(patterns [][]byte, order []uint32, o Options) *Trie {
	t := &Trie{words: o.Words, weights: o.Weights}
	for _, pattern := range patterns {
		t.longest = max(t.longest, len(pattern))
	}
	if t.longest > longestPattern || len(patterns) >= mostSlots {
		return nil
	}
	var fits bool
	if t.alphabet, fits = newAlphabet(patterns, o.Fold); !fits {
		return nil
	}

	// Breadth first, so that the nodes with most children are placed while there is most room.
	places := newPlacer(t.size)
	level, next := []node{{end: uint32(len(order))}}, []node(nil)
	var symbols []uint16
	t.slots = []slot{emptySlot}
	for t.depth = -1; len(level) > 0; level, next = next, level[:0] {
		t.depth++
		for _, n := range level {
			if first := order[n.first]; len(patterns[first]) == int(n.depth) {
				t.slots[n.slot] |= slot(first)<<patternShift | 1<<isPatternShift
				n.first++
			}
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
