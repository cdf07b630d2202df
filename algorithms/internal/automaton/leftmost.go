package automaton

import (
	"slices"

	"github.com/needlebench/needlebench/algorithms"
)

// A summary is what a search for the leftmost match asks of a node.
type summary struct{ depth, preferred, preferredLength int32 }

func (a *Automaton) rowSummary(s State) summary { return a.summaries[a.table[s.row()+nodeColumn]] }

func (a *Automaton) summary(s State) summary {
	if a.hasRow(s) {
		return a.rowSummary(s)
	}
	deeper, _ := slices.BinarySearch(a.levels, int32(a.nodeOf(s)+1))
	e := a.ending(s)
	return summary{depth: int32(deeper - 1), preferred: e.preferred, preferredLength: e.preferredLength}
}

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
	best.Start = read
	// The first match to end may lose to a longer one that is still under way.
	for a.rowSummary(state).offer(state, read, &best) && read < len(text) {
		state = a.Step(state, text[read])
		read++
	}
	return best, read
}

func (a *Automaton) leftmostByNext(text []byte, from int) (best algorithms.Match, read int) {
	state, read := a.Advance(0, text[from:])
	if read < 0 {
		return best, -1
	}
	read += from
	best.Start = read
	for a.summary(state).offer(state, read, &best) && read < len(text) {
		state = a.Next(state, text[read])
		read++
	}
	return best, read
}

// offer keeps the match that ends here if it is better, and reports whether a better one may still come.
func (n summary) offer(s State, end int, best *algorithms.Match) bool {
	start, pattern := end-int(n.preferredLength), int(n.preferred)
	if s.Matches() && (start < best.Start || start == best.Start && pattern < best.Pattern) {
		*best = algorithms.Match{Pattern: pattern, Start: start, End: end}
	}
	return end-int(n.depth) <= best.Start
}
