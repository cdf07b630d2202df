// Package petar enters github.com/petar-dambovaliev/aho-corasick.
//
// It is built as a DFA, as its README shows, and searches in O(n + matches)
// time. Its overlapping iterator reports every match. Its other iterator resumes
// one byte after a match's start, which is none of our operations, so they are derived.
package petar

import (
	"iter"

	library "github.com/petar-dambovaliev/aho-corasick"

	"github.com/needlebench/needlebench/algorithms"
)

// Algorithm is the library's DFA.
var Algorithm = algorithms.Algorithm{
	Name:           "petar",
	Compile:        algorithms.FromCalls("", compiler(false)).Compile,
	CompileFolding: algorithms.FromCalls("", compiler(true)).Compile,
	Summary:        "github.com/petar-dambovaliev/aho-corasick, as a DFA",
	Bounds:         "O(n + matches)",
	WorstCase:      "nested-suffixes",
}

func compiler(fold bool) func(patterns [][]byte) (algorithms.Calls, error) {
	return func(patterns [][]byte) (algorithms.Calls, error) {
		builder := library.NewAhoCorasickBuilder(library.Opts{MatchKind: library.StandardMatch, DFA: true, AsciiCaseInsensitive: fold})
		automaton := builder.BuildByte(patterns)
		return algorithms.Calls{
			All: func(text []byte) iter.Seq[algorithms.Match] {
				return func(yield func(algorithms.Match) bool) {
					matches := automaton.IterOverlappingByte(text)
					for m := matches.Next(); m != nil; m = matches.Next() {
						if !yield(algorithms.Match{Pattern: m.Pattern(), Start: m.Start(), End: m.End()}) {
							return
						}
					}
				}
			},
			Contains: func(text []byte) bool { return automaton.IterByte(text).Next() != nil },
		}, nil
	}
}
