// Package automaton builds the Aho-Corasick automaton for the matchers that search with it.
//
// The nodes nearest the root have a row in a flat table, with every fallback
// resolved: one load for each byte. As many have one as there is room for. The
// rest keep only their children and their fallback, in 13 bytes. A step may then
// follow several fallbacks, but no more in all than there have been steps.
package automaton

import (
	"bytes"

	"github.com/needlebench/needlebench/internal/ascii"
)

// A State is the offset of a row in the table, or for a node with no row, an
// offset past its end. Those are multiples of 16, and the low four bits hold the
// length of the state's preferred pattern: 0 for none, longLength for that or
// more. The zero State is the start.
type State uint32

const (
	longLength = 15
	// A row begins with its node's count, depth and ending, and then has a column for each byte class.
	countColumn, depthColumn, endingColumn, firstClass = 0, 1, 2, 3
)

// Matches reports whether any pattern has just been read.
func (s State) Matches() bool { return s&longLength != 0 }

func (s State) row() uint32 { return uint32(s) &^ longLength }

// An ending describes a node that spells a pattern.
type ending struct {
	own, length                int32 // the lowest pattern that it spells
	shorter                    int32 // the ending of its longest proper suffix that has one, or 0
	count                      int32 // of the patterns that are its suffixes
	preferred, preferredLength int32 // see Automaton.Preferred
}

// An Automaton is immutable once built.
type Automaton struct {
	table  []State
	column [256]uint32 // bytes that no pattern holds share one column
	trie
	endings      []ending
	rows, stride int
	longest      int
	fold         bool
}

// IsFlat reports whether every node has a row.
func (a *Automaton) IsFlat() bool { return a.rows == len(a.nodes)-1 }

func (a *Automaton) hasRow(s State) bool { return int(s.row()) < len(a.table) }

// nodeOf is for a state with no row.
func (a *Automaton) nodeOf(s State) int { return a.rows + (int(s.row())-len(a.table))/(longLength+1) }

func (a *Automaton) stateOf(id int32) State {
	offset := int(id) * a.stride
	if int(id) >= a.rows {
		offset = len(a.table) + (int(id)-a.rows)*(longLength+1)
	}
	return State(offset) | State(min(a.endings[a.nodes[id].ending].preferredLength, longLength))
}

// Step reads one byte, from a state that has a row. The compiler inlines it.
func (a *Automaton) Step(s State, b byte) State { return a.table[s.row()+a.column[b]] }

// stepOn is Step from a state that is just its row. Each step then waits for one load, and for no arithmetic.
func (a *Automaton) stepOn(s State, b byte) State { return a.table[a.column[b]:][s] }

// Next reads one byte, from any state.
func (a *Automaton) Next(s State, b byte) State {
	if a.fold {
		b = ascii.Lower(b)
	}
	for !a.hasRow(s) {
		id := a.nodeOf(s)
		first, end := a.nodes[id].firstChild, a.nodes[id+1].firstChild
		if end-first == 1 && a.labels[first] == b { // most nodes far from the root have one child
			return a.stateOf(first)
		}
		if end-first > 1 {
			if at := bytes.IndexByte(a.labels[first:end], b); at >= 0 {
				return a.stateOf(first + int32(at))
			}
		}
		s = a.nodes[id].fallback
	}
	return a.Step(s, b)
}

// Advance reads text up to the first state that Matches, and returns how many
// bytes that took, or -1.
func (a *Automaton) Advance(s State, text []byte) (State, int) {
	if s = State(s.row()); a.IsFlat() { // a loop with no call in it keeps all in registers
		for i, b := range text {
			if s = a.stepOn(s, b); s.Matches() {
				return s, i + 1
			}
		}
		return s, -1
	}
	for read := 0; read < len(text); read++ {
		for ; a.hasRow(s); read++ {
			if s = a.stepOn(s, text[read]); s.Matches() {
				return s, read + 1
			} else if read+1 == len(text) {
				return s, -1
			}
		}
		if s = a.Next(s, text[read]); s.Matches() {
			return s, read + 1
		}
	}
	return s, -1
}

// CountAll returns the number of matches in text.
func (a *Automaton) CountAll(text []byte) (count int) {
	var s State
	if a.IsFlat() {
		for _, b := range text {
			s = a.Step(s, b)
			count += int(a.table[s.row()+countColumn])
		}
		return count
	}
	for _, b := range text {
		if s = a.Next(s, b); s.Matches() {
			count += int(a.ending(s).count)
		}
	}
	return count
}

func (a *Automaton) ending(s State) *ending { return &a.endings[a.endingOf(s)] }

func (a *Automaton) endingOf(s State) int32 {
	if a.hasRow(s) {
		return int32(a.table[s.row()+endingColumn])
	}
	return a.nodes[a.nodeOf(s)].ending
}

// Preferred returns the pattern that Find would choose in a state that Matches:
// the longest when they share their end, the lowest when they share their start.
func (a *Automaton) Preferred(s State) (pattern, length int) {
	e := a.ending(s)
	return int(e.preferred), int(e.preferredLength)
}

// Each yields the patterns that have just been read, longest first, and reports whether yield wants more.
func (a *Automaton) Each(s State, yield func(pattern, length int) bool) bool {
	for e := a.ending(s); e.length > 0; e = &a.endings[e.shorter] {
		for p := e.own; p >= 0; p = a.equal[p] {
			if !yield(int(p), int(e.length)) {
				return false
			}
		}
	}
	return true
}
