// Package ahocorasick searches for all patterns in one pass. It is KMP over a
// trie, with every fallback resolved in advance: one table load for each byte.
//
// Every operation takes O(n) time, and All also time for its matches. Building
// takes time and space linear in the pattern bytes, times the number of distinct
// bytes among them. Past a table of 256 MiB, only the nodes near the root get
// rows, and the rest take 13 bytes each. Choose it for many patterns and a speed that never varies.
package ahocorasick

import (
	"iter"
	"sync"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/automaton"
	"github.com/needlebench/needlebench/algorithms/internal/seen"
	"github.com/needlebench/needlebench/internal/ascii"
	"github.com/needlebench/needlebench/internal/trait"
)

// Algorithm is Aho-Corasick with byte classes and a flat table.
var Algorithm = algorithms.Algorithm{
	Name:      "aho-corasick",
	Compile:   func(patterns [][]byte) (algorithms.Matcher, error) { return compile(patterns, false) },
	CompileIn: func(patterns [][]byte, _ algorithms.Mode) (algorithms.Matcher, error) { return compile(patterns, true) },
	Options:   algorithms.Mode{IgnoreCase: true},
	Summary:   "one automaton for all patterns, in a flat table",
	Bounds:    "O(n)",
	Limits:    automaton.Limits,
	WorstCase: "words",
}

type matcher struct {
	forward  *automaton.Automaton
	patterns int
	// backward is only built for a text that makes CountDisjoint or FindAll read too much twice.
	backward func() *automaton.Backward
}

var (
	_ algorithms.Streamer               = (*matcher)(nil)
	_ trait.Whicher                     = (*matcher)(nil)
	_ trait.FindAller[algorithms.Match] = (*matcher)(nil)
)

// A table of any size beats following fallbacks, so only memory limits it. One
// that cannot be whole is kept small, as few of its rows would be used.
const wholeTable, partialTable = 256 << 20, 16 << 20

// compile folds by giving a capital the column of its small letter.
func compile(patterns [][]byte, fold bool) (algorithms.Matcher, error) {
	if err := automaton.CheckSize(patterns); err != nil {
		return nil, err
	}
	patterns, err := algorithms.ClonePatterns(patterns)
	if err != nil {
		return nil, err
	}
	for i := 0; fold && i < len(patterns); i++ {
		patterns[i] = ascii.AppendLower(patterns[i][:0], patterns[i])
	}
	options := automaton.Options{TableBytes: wholeTable, PartialBytes: partialTable, Fold: fold}
	return &matcher{
		forward:  automaton.Forward(patterns, options),
		patterns: len(patterns),
		backward: sync.OnceValue(func() *automaton.Backward { return automaton.NewBackward(patterns, options) }),
	}, nil
}

func (m *matcher) Contains(text []byte) bool {
	_, end := m.forward.Advance(0, text)
	return end >= 0
}

func (m *matcher) Find(text []byte) (algorithms.Match, bool) {
	match, read := m.forward.Leftmost(text, 0)
	return match, read >= 0
}

func (m *matcher) Count(text []byte) int { return m.forward.CountAll(text) }

func (m *matcher) CountDisjoint(text []byte) int {
	count, reread := 0, 0
	for from := 0; ; {
		match, read := m.forward.Leftmost(text, from)
		if read < 0 {
			return count
		}
		count, from = count+1, match.End
		reread += read - from
		if reread > 2*len(text) {
			return count + countBackward(m.backward(), text, from)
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

// FindAll turns to the backward automaton where CountDisjoint does.
func (m *matcher) FindAll(text []byte) iter.Seq[algorithms.Match] {
	return func(yield func(algorithms.Match) bool) {
		from := 0
		for reread := 0; reread <= 2*len(text); {
			match, read := m.forward.Leftmost(text, from)
			if read < 0 || !yield(match) {
				return
			}
			from = match.End
			reread += read - from
		}
		for a := m.backward(); from >= 0 && from < len(text); {
			block := a.Label(text, from, min(len(text), from+a.BlockSize()))
			from = block.EachDisjoint(from, yield)
			block.Release()
		}
	}
}

// Which stops at a pattern that it has seen, as it then saw all of that one's suffixes too.
func (m *matcher) Which(text []byte) []int {
	var found seen.Set
	var last automaton.State
	for state, read := m.forward.Advance(0, text); read >= 0; state, read = m.forward.Advance(state, text) {
		text = text[read:]
		if state != last {
			m.forward.Each(state, func(pattern, _ int) bool { return found.Add(pattern) })
		}
		if len(found.Patterns) == m.patterns {
			break
		}
		last = state
	}
	return found.Patterns
}

func (m *matcher) All(text []byte) iter.Seq[algorithms.Match] {
	return func(yield func(algorithms.Match) bool) { m.VisitAll(text, yield) }
}

func (m *matcher) VisitAll(text []byte, yield func(algorithms.Match) bool) {
	end := 0
	visit := func(pattern, length int) bool {
		return yield(algorithms.Match{Pattern: pattern, Start: end - length, End: end})
	}
	for state, read := m.forward.Advance(0, text); read >= 0; state, read = m.forward.Advance(state, text[end:]) {
		end += read
		if !m.forward.Each(state, visit) {
			return
		}
	}
}

// AllInStream keeps only the automaton's state from one piece to the next.
func (m *matcher) AllInStream(pieces iter.Seq[[]byte]) iter.Seq[algorithms.Match] {
	return func(yield func(algorithms.Match) bool) {
		var state automaton.State
		end := 0
		visit := func(pattern, length int) bool {
			return yield(algorithms.Match{Pattern: pattern, Start: end - length, End: end})
		}
		for piece := range pieces {
			var read int
			for state, read = m.forward.Advance(state, piece); read >= 0; state, read = m.forward.Advance(state, piece) {
				piece, end = piece[read:], end+read
				if !m.forward.Each(state, visit) {
					return
				}
			}
			end += len(piece)
		}
	}
}
