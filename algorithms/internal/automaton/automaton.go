// Package automaton builds the Aho-Corasick automaton as one flat table, for
// the matchers that search with it.
package automaton

import (
	"fmt"

	"github.com/needlebench/needlebench/algorithms"
)

// Limits describes the largest automaton that Build makes.
const Limits = "a table of at most 1 GiB (trie nodes × distinct pattern bytes × 4)"

const maxEntries = 1 << 28

// A State is the offset of a row in the table. Rows start at multiples of 16,
// and the low four bits hold the length of the state's preferred pattern: 0 for
// none, longLength for that or more. The zero State is the start.
type State uint32

const (
	longLength = 15
	// A row begins with its node's count and number, and then has a column for each byte class.
	countColumn, nodeColumn, firstClass = 0, 1, 2
)

// Matches reports whether any pattern has just been read.
func (s State) Matches() bool { return s&longLength != 0 }

func (s State) row() uint32 { return uint32(s) &^ longLength }

// A node describes the trie node behind a State.
type node struct {
	depth     int32
	count     int32 // of the patterns that are suffixes of this node
	own       int32 // the lowest pattern that this node spells, or -1
	shorter   int32 // the deepest proper suffix that spells a pattern, or 0
	preferred int32 // see Automaton.Preferred; -1 for none
}

// An Automaton is immutable once built.
type Automaton struct {
	table   []State
	column  [256]uint32 // bytes that no pattern holds share one column
	nodes   []node
	equal   []int32 // the next higher pattern with the same bytes, or -1
	lengths []int32
	longest int
}

// Forward builds the automaton that reads left to right and reports ends.
func Forward(patterns [][]byte) (*Automaton, error) { return build(patterns, false) }

// build takes time linear in the pattern bytes, times the number of classes.
func build(patterns [][]byte, backward bool) (*Automaton, error) {
	a := &Automaton{lengths: make([]int32, len(patterns))}
	stride := a.assignColumns(patterns)
	trie, equal := newTrie(patterns, backward, maxEntries/stride)
	if trie == nil {
		return nil, fmt.Errorf("%w: %s", algorithms.ErrUnsupported, Limits)
	}
	a.equal = equal
	a.table = make([]State, len(trie)*stride)
	a.nodes = append(make([]node, 0, len(trie)), node{own: -1, preferred: -1})

	// Breadth first, so that a node's fallback is complete before the node is.
	fallbacks := make([]State, 1, len(trie))
	for id, parent := range trie {
		row := a.table[id*stride:][:stride]
		row[countColumn], row[nodeColumn] = State(a.nodes[id].count), State(id)
		copy(row[firstClass:], a.table[fallbacks[id].row()+firstClass:])
		for _, child := range trie[len(a.nodes):][:parent.children] {
			column := a.column[child.label]
			fallbacks = append(fallbacks, row[column])
			row[column] = a.addNode(a.nodes[id].depth+1, child.pattern, row[column], stride, backward)
		}
	}
	return a, nil
}

// assignColumns returns the length of a row.
func (a *Automaton) assignColumns(patterns [][]byte) int {
	var used [256]bool
	for i, pattern := range patterns {
		a.lengths[i], a.longest = int32(len(pattern)), max(a.longest, len(pattern))
		for _, b := range pattern {
			used[b] = true
		}
	}
	last := uint32(firstClass)
	for b := range a.column {
		a.column[b] = firstClass
		if used[b] {
			last++
			a.column[b] = last
		}
	}
	return int(last|longLength) + 1
}

func (a *Automaton) addNode(depth, own int32, fallback State, stride int, lowestWins bool) State {
	suffixID := int32(fallback.row() / uint32(stride)) // quicker than a load from a large table
	suffix := a.nodes[suffixID]
	n := node{depth: depth, count: suffix.count, own: own, shorter: suffix.shorter, preferred: suffix.preferred}
	if suffix.own >= 0 {
		n.shorter = suffixID
	}
	if own >= 0 && (!lowestWins || n.preferred < 0 || own < n.preferred) {
		n.preferred = own
	}
	state := State(len(a.nodes) * stride)
	for p := own; p >= 0; p = a.equal[p] {
		n.count++
	}
	a.nodes = append(a.nodes, n)
	if n.preferred >= 0 {
		state |= State(min(a.lengths[n.preferred], longLength))
	}
	return state
}

// Step reads one byte.
func (a *Automaton) Step(s State, b byte) State { return a.table[s.row()+a.column[b]] }

// Count returns how many patterns have just been read.
func (a *Automaton) Count(s State) int { return int(a.table[s.row()+countColumn]) }

func (a *Automaton) node(s State) *node { return &a.nodes[a.table[s.row()+nodeColumn]] }

// Depth returns the length of the longest pattern prefix that has just been read.
func (a *Automaton) Depth(s State) int { return int(a.node(s).depth) }

// Preferred returns the pattern that Find would choose in a state that Matches:
// the longest when they share their end, the lowest when they share their start.
func (a *Automaton) Preferred(s State) (pattern, length int) {
	p := a.node(s).preferred
	return int(p), int(a.lengths[p])
}

// Each yields the patterns that have just been read, and reports whether yield wants more.
func (a *Automaton) Each(s State, yield func(pattern, length int) bool) bool {
	for n := a.node(s); n.depth > 0; n = &a.nodes[n.shorter] {
		for p := n.own; p >= 0; p = a.equal[p] {
			if !yield(int(p), int(n.depth)) {
				return false
			}
		}
	}
	return true
}
