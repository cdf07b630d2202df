package automaton

import (
	"slices"

	"github.com/needlebench/needlebench/algorithms"
)

// Leftmost returns the match that Find would, from an offset on, and how far a
// forward automaton had to read to be sure of it. That is -1 if nothing matches.
func (a *Automaton) Leftmost(text []byte, from int) (best algorithms.Match, read int) {
	var state State
	if !a.IsFlat() {
		if state, read = a.Advance(0, text[from:]); read < 0 {
			return best, -1
		}
		return a.Settle(state, text, from+read)
	}
	for read = from; !state.Matches(); read++ {
		if read >= len(text) {
			return best, -1
		}
		state = a.stepOn(state, text[read])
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

// Settle is Leftmost, from the first state that Matches, which it took so many bytes to reach.
func (a *Automaton) Settle(state State, text []byte, read int) (best algorithms.Match, _ int) {
	for best.Start = read; ; read++ {
		if !a.hasRow(state) {
			if read-a.Depth(state) > best.Start {
				break
			}
		} else if read-int(a.table[state.row()+depthColumn]) > best.Start {
			break
		}
		if state.mayStartBy(read, best.Start) {
			a.ending(state).offer(read, &best)
		}
		if read == len(text) {
			break
		}
		if a.hasRow(state) {
			state = a.Step(state, text[read])
		} else {
			state = a.Next(state, text[read])
		}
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
