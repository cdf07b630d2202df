package automaton

// The state of a forward automaton spells the longest end of the text that starts some pattern. Its fallbacks spell the shorter ones.

// Fallback returns the state for the next shorter such end.
func (a *Automaton) Fallback(s State) State { return a.nodes[a.idOf(s)].fallback }

func (a *Automaton) idOf(s State) int {
	if a.hasRow(s) {
		return int(s.row() / uint32(a.stride))
	}
	return a.nodeOf(s)
}

// Unfinished says which states spell less than the whole of some pattern that matters.
type Unfinished struct {
	*Automaton
	// marks has a bit for each node. It is nil if every pattern matters.
	marks []uint64
}

// Unfinished takes those of the automaton's patterns that matter, or nil for all.
func (a *Automaton) Unfinished(patterns [][]byte) Unfinished {
	u := Unfinished{Automaton: a}
	if patterns != nil {
		u.marks = make([]uint64, len(a.nodes)/64+1)
	}
	for _, pattern := range patterns {
		var s State
		for _, b := range pattern[:len(pattern)-1] {
			s = a.Next(s, b)
			id := a.idOf(s)
			u.marks[id/64] |= 1 << (id % 64)
		}
	}
	return u
}

// Has reports whether a state is such a one.
func (u Unfinished) Has(s State) bool {
	id := u.idOf(s)
	if u.marks == nil {
		return u.nodes[id].firstChild < u.nodes[id+1].firstChild
	}
	return u.marks[id/64]>>(id%64)&1 != 0
}
