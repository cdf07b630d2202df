package automaton

import (
	"slices"

	"github.com/needlebench/needlebench/internal/ascii"
)

const (
	// A tile is walked in eight lanes at once. A constant span spares bounds
	// checks, and this one keeps the lanes out of each other's cache sets.
	lanes, span = 8, 576
	tile        = lanes * span
)

// label fills in the state at each of the text's first offsets.
func (a *Backward) label(text []byte, states []State) {
	for ; len(states) >= tile && a.longest <= span/2; text, states = text[tile:], states[tile:] {
		if a.IsFlat() {
			a.labelFlatTile(text, (*[tile]State)(states))
		} else {
			a.labelTile(text, (*[tile]State)(states))
		}
	}
	if size := len(states); size > 0 {
		a.labelAlone(a.warmUp(text, size), text[:size], states)
	}
}

func (a *Backward) labelAlone(state State, text []byte, states []State) {
	if a.IsFlat() {
		for i, b := range slices.Backward(text) {
			state = a.Step(state, b)
			states[i] = state
		}
		return
	}
	var recent recentSteps
	for i := len(text) - 1; i >= 0; i-- {
		state = recent.next(a.Automaton, state, text[i])
		states[i] = state
		if a.hasRow(state) {
			continue
		}
		// Deep in a long pattern, go from node to node. Each step then waits for one load, and not four.
		for id := a.nodeOf(state); i > 0 && a.leadsOnlyTo(id, text[i-1]); {
			id, i = int(a.nodes[id].firstChild), i-1
			state = a.stateOf(int32(id))
			states[i] = state
		}
	}
}

// recentSteps spare a periodic text from following the same fallbacks again and again.
type recentSteps [32]struct {
	from, to State
	read     byte
}

func (r *recentSteps) next(a *Automaton, from State, b byte) State {
	if a.hasRow(from) { // so the zero entry, which is from the start, is never used
		return a.Step(from, b)
	}
	step := &r[from/(longLength+1)%State(len(r))]
	if step.from != from || step.read != b {
		step.from, step.read, step.to = from, b, a.Next(from, b)
	}
	return step.to
}

// leadsOnlyTo reports whether a node has one child, which a byte reaches.
func (a *Backward) leadsOnlyTo(id int, b byte) bool {
	if a.fold {
		b = ascii.Lower(b)
	}
	first := a.nodes[id].firstChild
	return a.nodes[id+1].firstChild-first == 1 && a.labels[first] == b
}

// warmUp returns a state that is right for every match that starts before at.
func (a *Backward) warmUp(text []byte, at int) State {
	var state State
	var recent recentSteps
	for i := min(len(text), at+a.longest-1) - 1; i >= at; i-- {
		if a.hasRow(state) {
			state = a.Step(state, text[i])
		} else {
			state = recent.next(a.Automaton, state, text[i])
		}
	}
	return state
}

// labelTile walks several stretches at once. One walk waits for each table load
// before it can start the next; independent walks overlap their waits.
func (a *Backward) labelTile(text []byte, states *[tile]State) {
	current := a.warmUpLanes(text)
	for i := span - 1; i >= 0; i-- {
		for lane, state := range &current {
			at := i + lane*span
			if a.hasRow(state) {
				state = a.Step(state, text[at])
			} else {
				state = a.Next(state, text[at])
			}
			current[lane], states[at] = state, state
		}
	}
}

func (a *Backward) warmUpLanes(text []byte) (current [lanes]State) {
	for lane := range current {
		current[lane] = a.warmUp(text, (lane+1)*span)
	}
	return current
}

// labelFlatTile is labelTile with no branch and no call.
func (a *Backward) labelFlatTile(text []byte, states *[tile]State) {
	current := a.warmUpLanes(text)
	table, column, window := a.table, &a.column, (*[tile]byte)(text)
	step := func(lane, i int) {
		state := table[current[lane].row()+column[window[i]]]
		current[lane], states[i] = state, state
	}
	for i := span - 1; i >= 0; i-- {
		step(0, i)
		step(1, i+span)
		step(2, i+2*span)
		step(3, i+3*span)
		step(4, i+4*span)
		step(5, i+5*span)
		step(6, i+6*span)
		step(7, i+7*span)
	}
}
