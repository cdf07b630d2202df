// Package ahocorasick searches for all patterns in one pass. It is KMP over a
// trie, with every fallback resolved in advance: one table load for each byte.
//
// Every operation takes O(n) time, and All also time for its matches. Building
// takes time and space linear in the pattern bytes, times the number of distinct
// bytes among them. Choose it for many patterns and a speed that never varies.
package ahocorasick

import (
	"iter"
	"sync"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/automaton"
	"github.com/needlebench/needlebench/algorithms/internal/seen"
)

// Algorithm is Aho-Corasick with byte classes and a flat table.
var Algorithm = algorithms.Algorithm{
	Name:      "aho-corasick",
	Compile:   compile,
	Summary:   "one automaton for all patterns, in a flat table",
	Bounds:    "O(n)",
	Limits:    automaton.Limits,
	WorstCase: "words",
}

type matcher struct {
	forward *automaton.Automaton
	// backward is only built for a text that makes CountDisjoint read too much twice.
	backward func() (*automaton.Backward, error)
}

func compile(patterns [][]byte) (algorithms.Matcher, error) {
	patterns, err := algorithms.ClonePatterns(patterns)
	if err != nil {
		return nil, err
	}
	forward, err := automaton.Forward(patterns)
	if err != nil {
		return nil, err
	}
	return &matcher{forward, sync.OnceValues(func() (*automaton.Backward, error) {
		return automaton.NewBackward(patterns)
	})}, nil
}

// firstEnd returns where the first match from offset from ends, or -1.
func (m *matcher) firstEnd(text []byte, from int) (int, automaton.State) {
	var state automaton.State
	a := m.forward
	for i, b := range text[from:] {
		if state = a.Step(state, b); state.Matches() {
			return from + i + 1, state
		}
	}
	return -1, 0
}

// leftmost also returns how far it had to read, or -1 if nothing matches.
func (m *matcher) leftmost(text []byte, from int) (best algorithms.Match, read int) {
	end, state := m.firstEnd(text, from)
	if end < 0 {
		return best, -1
	}
	a := m.forward
	pattern, length := a.Preferred(state)
	best = algorithms.Match{Pattern: pattern, Start: end - length, End: end}
	// The first match to end may lose to a longer one that is still under way.
	for end < len(text) {
		state = a.Step(state, text[end])
		if end++; end-a.Depth(state) > best.Start {
			break
		}
		if state.Matches() {
			pattern, length = a.Preferred(state)
			if start := end - length; start < best.Start || start == best.Start && pattern < best.Pattern {
				best = algorithms.Match{Pattern: pattern, Start: start, End: end}
			}
		}
	}
	return best, end
}

func (m *matcher) Contains(text []byte) bool {
	end, _ := m.firstEnd(text, 0)
	return end >= 0
}

func (m *matcher) Find(text []byte) (algorithms.Match, bool) {
	match, read := m.leftmost(text, 0)
	return match, read >= 0
}

func (m *matcher) Count(text []byte) int {
	var state automaton.State
	count, a := 0, m.forward
	for _, b := range text {
		state = a.Step(state, b)
		count += a.Count(state)
	}
	return count
}

func (m *matcher) CountDisjoint(text []byte) int {
	count, reread := 0, 0
	for from := 0; ; {
		match, read := m.leftmost(text, from)
		if read < 0 {
			return count
		}
		count, from = count+1, match.End
		if reread += read - from; reread > 2*len(text) {
			if backward, err := m.backward(); err == nil {
				return count + countBackward(backward, text, from)
			}
		}
	}
}

func countBackward(a *automaton.Backward, text []byte, from int) int {
	total := 0
	for from < len(text) {
		block := a.Label(text, from, min(len(text), from+a.BlockSize()))
		count, resume := block.CountDisjoint()
		block.Release()
		total, from = total+count, from+resume
	}
	return total
}

// Which stops at a pattern that it has seen, as it then saw all of that one's suffixes too.
func (m *matcher) Which(text []byte) []int {
	var found seen.Set
	var state automaton.State
	a := m.forward
	for _, b := range text {
		if state = a.Step(state, b); state.Matches() {
			a.Each(state, func(pattern, _ int) bool { return found.Add(pattern) })
		}
	}
	return found.Patterns
}

func (m *matcher) All(text []byte) iter.Seq[algorithms.Match] {
	return func(yield func(algorithms.Match) bool) {
		var state automaton.State
		for i, b := range text {
			state = m.forward.Step(state, b)
			if state.Matches() && !m.forward.Each(state, func(pattern, length int) bool {
				return yield(algorithms.Match{Pattern: pattern, Start: i + 1 - length, End: i + 1})
			}) {
				return
			}
		}
	}
}
