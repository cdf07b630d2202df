package automaton

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/scratch"
	"github.com/needlebench/needlebench/internal/ascii"
)

// A Backward automaton reads right to left, so its state at an offset names the
// patterns that start there. Leftmost matches then need no looking ahead, which
// is what keeps a count of disjoint matches linear.
type Backward struct {
	*Automaton
	nests []nest // for each ending, if it was built for whole words
}

// NewBackward builds the automaton of the reversed patterns, which must pass CheckSize.
func NewBackward(patterns [][]byte, options Options) *Backward {
	a := &Backward{Automaton: build(patterns, true, options)}
	if options.Words {
		a.findNests(patterns)
	}
	a.borrowBlock(a.BlockSize()).Release() // so that not even the first search allocates
	return a
}

var blocks scratch.Pool[Block]

func (a *Backward) borrowBlock(size int) *Block {
	b := blocks.Get(size)
	if cap(b.States) < size {
		b.States, b.lengths = make([]State, max(size, tile)), make([]byte, max(size, tile)+8)
	}
	b.States, b.lengths, b.owner = b.States[:size], b.lengths[:size+8], a
	return b
}

// A Block holds the states for a stretch of text.
type Block struct {
	States  []State
	lengths []byte // each state's low four bits, packed to be skipped a word at a time
	owner   *Backward
}

const (
	// A tile is walked in eight lanes at once. A constant span spares bounds
	// checks, and this one keeps the lanes out of each other's cache sets.
	lanes, span = 8, 576
	tile        = lanes * span
)

// BlockSize returns a length at which warming up, by the longest pattern, is a small part of the work.
func (a *Backward) BlockSize() int {
	if a.longest > span/2 && a.longest <= longestInLanes {
		return lanes * (min(6*a.longest, 2*longestInLanes) | 64) // the odd 64 is for the cache, as in span
	}
	return tile * (1 + 4*a.longest/tile)
}

// With a longer pattern than this, a block of many lanes would outgrow the cache.
const longestInLanes = 4 << 10

// Label returns the states for the offsets from lo up to hi. Release the result.
func (a *Backward) Label(text []byte, lo, hi int) *Block {
	size := hi - lo
	b := a.borrowBlock(size)
	clear(b.lengths[size:])
	text = text[lo:]
	done := 0
	for ; done+tile <= size && a.longest <= span/2; done += tile {
		states, lengths := (*[tile]State)(b.States[done:]), (*[tile]byte)(b.lengths[done:])
		if a.IsFlat() {
			a.labelFlatTile(text[done:], states, lengths)
		} else {
			a.labelTile(text[done:], states, lengths)
		}
	}
	if wide := size / lanes; done == 0 && a.IsFlat() && wide >= a.longest && a.longest > span/2 {
		done = lanes * wide
		a.labelWideLanes(text, wide, b.States, b.lengths)
	}
	if done < size {
		a.labelAlone(a.warmUp(text, size), text[done:size], b.States[done:], b.lengths[done:])
	}
	return b
}

func (a *Backward) labelAlone(state State, text []byte, states []State, lengths []byte) {
	if a.IsFlat() {
		for i, b := range slices.Backward(text) {
			state = a.Step(state, b)
			states[i], lengths[i] = state, byte(state&longLength)
		}
		return
	}
	var recent recentSteps
	for i := len(text) - 1; i >= 0; i-- {
		if a.hasRow(state) {
			state = a.Step(state, text[i])
		} else {
			state = recent.next(a.Automaton, state, text[i])
		}
		states[i], lengths[i] = state, byte(state&longLength)
		if a.hasRow(state) {
			continue
		}
		// Deep in a long pattern, go from node to node. Each step then waits for one load, and not four.
		for id := a.nodeOf(state); i > 0 && a.leadsOnlyTo(id, text[i-1]); {
			id, i = int(a.nodes[id].firstChild), i-1
			state = a.stateOf(int32(id))
			states[i], lengths[i] = state, byte(state&longLength)
		}
	}
}

// recentSteps spare a periodic text from following the same fallbacks again and again.
type recentSteps [32]struct {
	from, to State
	read     byte
}

// next is for a state with no row, so the zero entry, which is from the start, is never used.
func (r *recentSteps) next(a *Automaton, from State, b byte) State {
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
func (a *Backward) labelTile(text []byte, states *[tile]State, lengths *[tile]byte) {
	current := a.warmUpLanes(text)
	for i := span - 1; i >= 0; i-- {
		for lane, state := range &current {
			at := i + lane*span
			if a.hasRow(state) {
				state = a.Step(state, text[at])
			} else {
				state = a.Next(state, text[at])
			}
			current[lane], states[at], lengths[at] = state, state, byte(state&longLength)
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
func (a *Backward) labelFlatTile(text []byte, states *[tile]State, lengths *[tile]byte) {
	current := a.warmUpLanes(text)
	table, column, window := a.table, &a.column, (*[tile]byte)(text)
	step := func(lane, i int) {
		state := table[current[lane].row()+column[window[i]]]
		current[lane], states[i], lengths[i] = state, state, byte(state&longLength)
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

// labelWideLanes is labelFlatTile for lanes that are as wide as a long pattern needs.
// All but the last warm up together too.
func (a *Backward) labelWideLanes(text []byte, width int, states []State, lengths []byte) {
	var current [lanes]State
	current[lanes-1] = a.warmUp(text, lanes*width)
	for i := a.longest - 2; i >= 0; i-- {
		for lane, state := range current[:lanes-1] {
			current[lane] = a.Step(state, text[(lane+1)*width+i])
		}
	}
	table, column := a.table, &a.column
	states, lengths = states[:lanes*width], lengths[:lanes*width]
	for i := width - 1; i >= 0; i-- {
		for lane, state := range &current {
			at := lane*width + i
			state = table[state.row()+column[text[at]]]
			current[lane], states[at], lengths[at] = state, state, byte(state&longLength)
		}
	}
}

// Release hands the block's memory back for the next Label.
func (b *Block) Release() {
	b.owner = nil
	blocks.Put(b)
}

// NextMatch returns the first index at or after i whose state Matches, or -1.
func (b *Block) NextMatch(i int) int {
	for ; i < len(b.States); i += 8 {
		if word := binary.LittleEndian.Uint64(b.lengths[i:]); word != 0 {
			return i + bits.TrailingZeros64(word)/8
		}
	}
	return -1
}

// Count returns the number of matches that start in the block. Inlined, its
// loop would share registers with the caller and run at half the speed.
//
//go:noinline
func (b *Block) Count() int {
	count, table := 0, b.owner.table
	if !b.owner.IsFlat() {
		for _, state := range b.States {
			if int(state.row()) < len(table) {
				count += int(table[state.row()+countColumn])
			} else if state.Matches() {
				count += int(b.owner.ending(state).count)
			}
		}
		return count
	}
	for _, state := range b.States {
		count += int(table[state.row()+countColumn])
	}
	return count
}

// Matches are dense if the first denseSample of them are less than denseGap apart.
const denseSample, denseGap = 16, 10

// CountDisjoint counts leftmost matches from the block's start. The search goes
// on at index resume, which is at or past the block's end.
func (b *Block) CountDisjoint() (count, resume int) {
	lengths, size := b.lengths, len(b.States)
	for resume < size {
		if count == denseSample && resume < denseSample*denseGap {
			return b.countDensely(count, resume)
		}
		word := binary.LittleEndian.Uint64(lengths[resume:])
		if word == 0 {
			resume = min(resume+8, size)
			continue
		}
		skipped := bits.TrailingZeros64(word) & 56
		resume += skipped / 8
		length := int(byte(word >> skipped))
		if length == longLength {
			length = b.length(resume)
		}
		count, resume = count+1, resume+length
	}
	return count, resume
}

// countDensely visits every offset, with no branch to mispredict and no load to wait for.
func (b *Block) countDensely(count, resume int) (int, int) {
	for i, length := range b.lengths[:len(b.States)] {
		end := i + int(length)
		if length == longLength && i >= resume {
			end = i + b.length(i)
		}
		found := 0
		if length != 0 {
			found = 1
		}
		if i < resume {
			end, found = resume, 0
		}
		count, resume = count+found, end
	}
	return count, max(resume, len(b.States))
}

func (b *Block) length(i int) int {
	_, length := b.owner.Preferred(b.States[i])
	return length
}

// EachDisjoint yields the matches that CountDisjoint counts, in a block that starts
// at the given offset. It returns where the search goes on, or -1 if yield wants no more.
func (b *Block) EachDisjoint(start int, yield func(algorithms.Match) bool) (resume int) {
	for i := b.NextMatch(0); i >= 0; i = b.NextMatch(resume) {
		pattern, length := b.owner.Preferred(b.States[i])
		if !yield(algorithms.Match{Pattern: pattern, Start: start + i, End: start + i + length}) {
			return -1
		}
		resume = i + length
	}
	return start + max(resume, len(b.States))
}

// All yields every match of a block that starts at the given offset. It returns
// at how many offsets those start, or -1 if yield wants no more.
func (b *Block) All(start int, yield func(algorithms.Match) bool) (starts int) {
	a := b.owner
	for i := b.NextMatch(0); i >= 0; i = b.NextMatch(i + 1) {
		starts++
		for e := a.ending(b.States[i]); e.length > 0; e = &a.endings[e.shorter] {
			for p := e.own; p >= 0; p = a.equal[p] {
				if !yield(algorithms.Match{Pattern: int(p), Start: start + i, End: start + i + int(e.length)}) {
					return -1
				}
			}
		}
	}
	return starts
}

// Longest yields the longest match at each offset of a block that starts at the given one. It
// reports whether yield wants more.
func (b *Block) Longest(start int, yield func(algorithms.Match) bool) bool {
	for i := b.NextMatch(0); i >= 0; i = b.NextMatch(i + 1) {
		e := b.owner.ending(b.States[i])
		if !yield(algorithms.Match{Pattern: int(e.own), Start: start + i, End: start + i + int(e.length)}) {
			return false
		}
	}
	return true
}
