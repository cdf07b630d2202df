// Package petar enters github.com/petar-dambovaliev/aho-corasick.
//
// The library is built for one kind of match. The leftmost kind is the faster, as
// only it skips ahead to rare bytes, but it reports one match for each start, and
// takes O(nm) time at worst. The standard kind reports every match, in O(n + matches)
// time. Each operation builds the one that it needs when it is first used.
package petar

import (
	"iter"
	"slices"
	"strings"
	"sync"

	library "github.com/petar-dambovaliev/aho-corasick"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/kmp"
	"github.com/needlebench/needlebench/internal/ascii"
	"github.com/needlebench/needlebench/internal/trait"
)

// Algorithm is the library's DFA, which its README shows.
var Algorithm = entry("petar", "github.com/petar-dambovaliev/aho-corasick, as a DFA", true)

// NFA searches at about half of the DFA's speed, but compiles a large set many times as fast.
var NFA = entry("petar-nfa", "petar, as an NFA: slower to search, quicker to compile", false)

func entry(name, summary string, dfa bool) algorithms.Algorithm {
	// The library's own option for whole words takes each byte for a character, and _ for none.
	compileIn := func(patterns [][]byte, m algorithms.Mode) (algorithms.Matcher, error) {
		return algorithms.FromCalls("", compiler(dfa, m)).Compile(patterns)
	}
	return algorithms.Algorithm{
		Name:      name,
		Compile:   algorithms.FromCalls("", compiler(dfa, algorithms.Mode{})).Compile,
		CompileIn: compileIn,
		Options:   algorithms.Mode{IgnoreCase: true, Longest: true},
		Summary:   summary,
		Bounds:    "O(nm)",
		WorstCase: "nested-suffixes",
		Scope:     trait.Scope{Sets: !dfa},
	}
}

type matcher struct {
	leftmost, standard func() library.AhoCorasick
	leftmostFindsAll   func() bool
}

func compiler(dfa bool, in algorithms.Mode) func(patterns [][]byte) (algorithms.Calls, error) {
	options := library.Opts{DFA: dfa, AsciiCaseInsensitive: in.IgnoreCase}
	return func(patterns [][]byte) (algorithms.Calls, error) {
		later := func(options library.Opts) func() library.AhoCorasick {
			return sync.OnceValue(func() library.AhoCorasick {
				builder := library.NewAhoCorasickBuilder(options)
				return builder.BuildByte(patterns)
			})
		}
		leftmost := options
		leftmost.MatchKind = library.LeftMostFirstMatch
		if in.Longest {
			leftmost.MatchKind = library.LeftMostLongestMatch
		}
		m := &matcher{
			leftmost:         later(leftmost),
			standard:         later(options),
			leftmostFindsAll: sync.OnceValue(func() bool { return suitLeftmost(patterns, options.AsciiCaseInsensitive) }),
		}
		return algorithms.Calls{Walk: m.walk, Contains: m.contains, Find: m.find, Count: m.count, CountDisjoint: m.countDisjoint, FindAll: m.findAll}, nil
	}
}

// suitLeftmost reports whether the leftmost iterator, which resumes one byte after
// a match's start, would report every match without reading much of the text twice.
// That needs no pattern to start another, nor to overlap itself by more than half,
// and a set's patterns to be few or short.
func suitLeftmost(patterns [][]byte, fold bool) bool {
	const few, short = 3, 128
	sorted := make([]string, len(patterns))
	for i, pattern := range patterns {
		if fold {
			pattern = ascii.AppendLower(nil, pattern)
		}
		sorted[i] = string(pattern)
		if len(patterns) > few && len(pattern) > short || 2*len(kmp.LongestBorder(sorted[i])) > len(pattern) {
			return false
		}
	}
	slices.Sort(sorted)
	for i := 1; i < len(sorted); i++ {
		if strings.HasPrefix(sorted[i], sorted[i-1]) {
			return false
		}
	}
	return true
}

func (m *matcher) all(text []byte) library.Iter {
	if m.leftmostFindsAll() {
		return m.leftmost().IterByte(text)
	}
	return m.standard().IterOverlappingByte(text)
}

func (m *matcher) first(text []byte) *library.Match { return m.leftmost().IterByte(text).Next() }

func convert(m *library.Match) algorithms.Match {
	return algorithms.Match{Pattern: m.Pattern(), Start: m.Start(), End: m.End()}
}

func (m *matcher) contains(text []byte) bool { return m.first(text) != nil }

func (m *matcher) find(text []byte) (algorithms.Match, bool) {
	if match := m.first(text); match != nil {
		return convert(match), true
	}
	return algorithms.Match{}, false
}

func (m *matcher) count(text []byte) (count int) {
	if m.leftmostFindsAll() { // called directly, its iterator stays on the stack
		matches := m.leftmost().IterByte(text)
		for matches.Next() != nil {
			count++
		}
		return count
	}
	for matches := m.standard().IterOverlappingByte(text); matches.Next() != nil; {
		count++
	}
	return count
}

func (m *matcher) countDisjoint(text []byte) (count int) {
	for match := m.first(text); match != nil; match = m.first(text) {
		count++
		text = text[match.End():]
	}
	return count
}

// findAll starts a new iterator after each match, as one would go on from inside it.
func (m *matcher) findAll(text []byte) iter.Seq[algorithms.Match] {
	return func(yield func(algorithms.Match) bool) {
		from := 0
		for match := m.first(text); match != nil; match = m.first(text[from:]) {
			if !yield(algorithms.Match{Pattern: match.Pattern(), Start: from + match.Start(), End: from + match.End()}) {
				return
			}
			from += match.End()
		}
	}
}

func (m *matcher) walk(text []byte, yield func(algorithms.Match) bool) {
	matches := m.all(text)
	for match := matches.Next(); match != nil && yield(convert(match)); {
		match = matches.Next()
	}
}
