package automaton

import (
	"fmt"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/internal/ascii"
)

// Limits describes the largest set that an automaton takes.
const Limits = "at most 240 MiB of patterns"

// These keep every State within 32 bits.
const maxPatternBytes, maxTableBytes = 240 << 20, 512 << 20

// CheckSize returns an error that wraps ErrUnsupported for too many pattern bytes.
func CheckSize(patterns [][]byte) error {
	total := 0
	for _, pattern := range patterns {
		total += len(pattern)
	}
	if total > maxPatternBytes {
		return fmt.Errorf("%w: %s", algorithms.ErrUnsupported, Limits)
	}
	return nil
}

// Options say how to build an automaton.
type Options struct {
	// TableBytes is the room for rows if every node can have one, and PartialBytes if not.
	TableBytes, PartialBytes int
	// Fold reads capitals as small letters. The patterns must be lowered.
	Fold bool
	// Words lets a Backward automaton's blocks give whole words.
	Words bool
	// Weights, if not nil, says for how many matches each of a pattern's is counted.
	Weights []uint32
}

// Forward builds the automaton that reads left to right and reports ends. The
// patterns must pass CheckSize.
func Forward(patterns [][]byte, options Options) *Automaton { return build(patterns, false, options) }

// build takes time linear in the pattern bytes, and in the table's size.
func build(patterns [][]byte, backward bool, options Options) *Automaton {
	a := &Automaton{trie: newTrie(patterns, backward), endings: make([]ending, 1, len(patterns)+1), fold: options.Fold}
	a.assignColumns(patterns)
	nodes, rowBytes := len(a.nodes)-1, 4*a.stride
	a.rows = nodes
	if nodes > min(options.TableBytes, maxTableBytes)/rowBytes {
		a.rows = min(nodes, max(1, min(options.PartialBytes, maxTableBytes)/rowBytes))
	}
	a.table = make([]State, a.rows*a.stride)

	// Breadth first, so that a node's fallback is complete before the node is.
	depth := int32(0)
	for id := range nodes {
		if int(depth)+1 < len(a.levels) && int(a.levels[depth+1]) == id {
			depth++
		}
		parent := a.nodes[id]
		var row []State
		if id < a.rows {
			row = a.table[id*a.stride:][:a.stride]
			row[countColumn], row[depthColumn], row[endingColumn] = State(a.endings[parent.ending].count), State(depth), State(parent.ending)
			copy(row[firstClass:], a.table[parent.fallback.row()+firstClass:])
		}
		for child := parent.firstChild; child < a.nodes[id+1].firstChild; child++ {
			label := a.labels[child]
			if row == nil {
				a.link(child, a.Next(parent.fallback, label), depth+1, backward, options.Weights)
				continue
			}
			a.link(child, row[a.column[label]], depth+1, backward, options.Weights)
			row[a.column[label]] = a.stateOf(child)
		}
	}
	return a
}

// RowBytes returns the size of a row for patterns that hold so many different bytes.
func RowBytes(distinct int) int { return 4 * ((firstClass + distinct) | longLength + 1) }

func (a *Automaton) assignColumns(patterns [][]byte) {
	var used [256]bool
	for _, pattern := range patterns {
		a.longest = max(a.longest, len(pattern))
	}
	for _, label := range a.labels[1:] {
		used[label] = true
	}
	last := uint32(firstClass)
	for b := range a.column {
		a.column[b] = firstClass
		if used[b] {
			last++
			a.column[b] = last
		}
	}
	for b := byte('A'); a.fold && b <= 'Z'; b++ {
		a.column[b] = a.column[ascii.Lower(b)]
	}
	a.stride = RowBytes(int(last-firstClass)) / 4
}

// link gives a node its fallback, and its ending.
func (a *Automaton) link(id int32, fallback State, depth int32, lowestWins bool, weights []uint32) {
	n := &a.nodes[id]
	own, inherited := n.ending-1, int32(0)
	if fallback.Matches() && a.hasRow(fallback) { // that row may not be filled in yet
		inherited = a.nodes[int(fallback.row())/a.stride].ending
	} else if fallback.Matches() {
		inherited = a.nodes[a.nodeOf(fallback)].ending
	}
	n.fallback, n.ending = fallback, inherited
	if own < 0 {
		return
	}
	e := a.endings[inherited]
	e.own, e.length, e.shorter = own, depth, inherited
	if !lowestWins || inherited == 0 || own < e.preferred {
		e.preferred, e.preferredLength = own, depth
	}
	for p := own; p >= 0; p = a.equal[p] {
		e.count++
	}
	if weights != nil {
		e.count += int32(weights[own]) - 1
	}
	n.ending = int32(len(a.endings))
	a.endings = append(a.endings, e)
}
