package automaton

import (
	"slices"

	"github.com/needlebench/needlebench/algorithms"
)

// Leftmost returns the match that Find would, from an offset on, and how far a
// forward automaton had to read to be sure of it. That is -1 if nothing matches.
func (a *Automaton) Leftmost(text []byte, from int) (best algorithms.Match, read int) {
	if !a.IsFlat() {
		return a.leftmostByNext(text, from)
	}
	var state State
	for read = from; !state.Matches(); read++ {
		if read >= len(text) {
			return best, -1
		}
		state = a.Step(state, text[read])
	}

	// The first match to end may lose to a longer one that is still under way.
	for best.Start = read; read-int(a.table[state.row()+depthColumn]) <= best.Start; read++ {
		if state.mayStartBy(read, best.Start) {
			a.endings[a.table[state.row()+endingColumn]].offer(read, &best)
		}
		if read == len(text) {
			break
		}
		state = a.Step(state, text[read])
	}
	return best, read
}

func (a *Automaton) leftmostByNext(text []byte, from int) (best algorithms.Match, read int) {
	state, read := a.Advance(0, text[from:])
	if read < 0 {
		return best, -1
	}
	read += from

	for best.Start = read; read-a.Depth(state) <= best.Start; read++ {
		if state.mayStartBy(read, best.Start) {
			a.ending(state).offer(read, &best)
		}
		if read == len(text) {
			break
		}
		state = a.Next(state, text[read])
	}
	return best, read
}

// mayStartBy tells from the state alone whether it has a match that could start at or before an offset.
func (s State) mayStartBy(end, start int) bool {
	length := int(s & longLength)
	return length != 0 && (end-length <= start || length == longLength)
}

// Depth returns how many bytes a state spells.
func (a *Automaton) Depth(s State) int {
	if a.hasRow(s) {
		return int(a.table[s.row()+depthColumn])
	}
	deeper, _ := slices.BinarySearch(a.levels, int32(a.nodeOf(s)+1))
	return deeper - 1
}

// offer keeps the preferred match that ends here, if it is better.
func (e *ending) offer(end int, best *algorithms.Match) {
	start, pattern := end-int(e.preferredLength), int(e.preferred)
	if start < best.Start || start == best.Start && pattern < best.Pattern {
		*best = algorithms.Match{Pattern: pattern, Start: start, End: end}
	}
}
