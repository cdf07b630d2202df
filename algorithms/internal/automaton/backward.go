package automaton

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/needlebench/needlebench/algorithms"
)

// A Backward automaton reads right to left, so its state at an offset names the
// patterns that start there. Leftmost matches then need no looking ahead, which
// is what keeps a count of disjoint matches linear.
//
// Its searches take the matches that start from lo up to hi. They find every
// offset's state first, and then pick out those that match, with few branches to mispredict.
type Backward struct {
	*Automaton
	blocks sync.Pool
}

// NewBackward builds the automaton of the reversed patterns, which must pass CheckSize.
func NewBackward(patterns [][]byte, options Options) *Backward {
	return &Backward{Automaton: build(patterns, true, options)}
}

// BlockSize returns a length at which warming up, by the longest pattern, is a small part of the work.
func (a *Backward) BlockSize() int { return tile * (1 + 4*a.longest/tile) }

// A block is the room for one search.
type block struct{ states []State }

// A group of offsets has a word, with a bit for each that is picked.
const group = 64

// labelled returns a block from the pool.
func (a *Backward) labelled(text []byte, lo, hi int) *block {
	b, _ := a.blocks.Get().(*block)
	if b == nil {
		b = new(block)
	}
	b.states = slices.Grow(b.states[:0], hi-lo)[:hi-lo]
	a.label(text[lo:], b.states)
	return b
}

// matching picks those of a group's states that match.
func matching(states []State) (picked uint64) {
	if !anyMatches(states) {
		return 0
	}
	for _, state := range slices.Backward(states) {
		picked += picked + uint64(-(state&longLength)>>31)
	}
	return picked
}

func anyMatches(states []State) bool {
	for ; len(states) >= 8; states = states[8:] {
		if (states[0] | states[1] | states[2] | states[3] | states[4] | states[5] | states[6] | states[7]).Matches() {
			return true
		}
	}
	return len(states) > 0
}

// leftmost picks those of a group's matches that no earlier one that it picks overlaps, and returns where the last ends.
// Inlined, its loop would share registers with the caller and run at half the speed.
//
//go:noinline
func (a *Backward) leftmost(states []State) (picked uint64, end int) {
	if !anyMatches(states) {
		return 0, 0
	}
	for at, state := range states {
		length := int(state & longLength)
		if length == longLength {
			length = int(a.ending(state).preferredLength)
		}
		next := at + length
		if at < end {
			next, length = end, 0
		}
		end, picked = next, picked>>1|uint64(-length)&(1<<63)
	}
	return picked >> (group - len(states)), end
}

// Count returns the number of matches.
func (a *Backward) Count(text []byte, lo, hi int) (count int) {
	b := a.labelled(text, lo, hi)
	defer a.blocks.Put(b)
	if a.IsFlat() {
		return sumOfCounts(a.table, b.states)
	}
	for states := range slices.Chunk(b.states, group) {
		for picked := matching(states); picked != 0; picked &= picked - 1 {
			count += int(a.ending(states[bits.TrailingZeros64(picked)]).count)
		}
	}
	return count
}

//go:noinline
func sumOfCounts(table, states []State) (count int) {
	for _, state := range states {
		count += int(table[state.row()+countColumn])
	}
	return count
}

// Disjoint counts the leftmost matches that do not overlap, and yields them unless yield
// is nil. The search goes on at resume, which is at or past hi, or -1 if yield wants no more.
func (a *Backward) Disjoint(text []byte, lo, hi int, yield func(algorithms.Match) bool) (count, resume int) {
	b := a.labelled(text, lo, hi)
	defer a.blocks.Put(b)
	for resume = lo; resume < hi; {
		states := b.states[resume-lo : min(resume+group, hi)-lo]
		picked, end := a.leftmost(states)
		count += bits.OnesCount64(picked)
		for ; yield != nil && picked != 0; picked &= picked - 1 {
			at := bits.TrailingZeros64(picked)
			e := a.ending(states[at])
			if !yield(algorithms.Match{Pattern: int(e.preferred), Start: resume + at, End: resume + at + int(e.preferredLength)}) {
				return count, -1
			}
		}
		resume += max(end, len(states))
	}
	return count, resume
}

// All yields every match, and returns at how many offsets those start, or -1 if yield wants no more.
func (a *Backward) All(text []byte, lo, hi int, yield func(algorithms.Match) bool) (starts int) {
	b := a.labelled(text, lo, hi)
	defer a.blocks.Put(b)
	for start := lo; start < hi; start += group {
		states := b.states[start-lo : min(start+group, hi)-lo]
		for picked := matching(states); picked != 0; picked &= picked - 1 {
			starts++
			at := bits.TrailingZeros64(picked)
			for e := a.ending(states[at]); e.length > 0; e = &a.endings[e.shorter] {
				for p := e.own; p >= 0; p = a.equal[p] {
					if !yield(algorithms.Match{Pattern: int(p), Start: start + at, End: start + at + int(e.length)}) {
						return -1
					}
				}
			}
		}
	}
	return starts
}

// Which passes on the patterns that occur. isNew must say whether it has had one before, as it has then had all of that one's prefixes too.
func (a *Backward) Which(text []byte, lo, hi int, isNew func(pattern, length int) bool) {
	b := a.labelled(text, lo, hi)
	var last State
	for _, state := range b.states {
		if state.Matches() && state != last {
			a.Each(state, isNew)
			last = state
		}
	}
	a.blocks.Put(b)
}
