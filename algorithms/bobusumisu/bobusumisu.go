// Package bobusumisu enters github.com/BobuSumisu/aho-corasick.
//
// The library follows fallback links as it searches, in O(n + matches) time, and
// takes 2 KiB for each node of its trie. Walk, its one call that does not
// allocate, reports every match, and the other operations are derived from that.
package bobusumisu

import (
	library "github.com/BobuSumisu/aho-corasick"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/seen"
	"github.com/needlebench/needlebench/internal/operation"
)

// Algorithm is the library, which has no settings.
var Algorithm = describe(algorithms.FromCalls("bobusumisu", compile))

func describe(a algorithms.Algorithm) algorithms.Algorithm {
	a.Summary, a.Bounds, a.WorstCase = "github.com/BobuSumisu/aho-corasick", "O(n + matches)", "nested-suffixes"
	return a
}

func compile(patterns [][]byte) (algorithms.Calls, error) {
	trie, patternCount := library.NewTrieBuilder().AddPatterns(patterns).Build(), len(patterns)
	return algorithms.Calls{
		Walk: func(text []byte, yield func(algorithms.Match) bool) {
			trie.Walk(text, func(last, length, pattern int64) bool {
				return yield(algorithms.Match{Pattern: int(pattern), Start: int(last - length + 1), End: int(last + 1)})
			})
		},
		// This is the library's MatchFirst, less the match that it allocates.
		Contains: func(text []byte) (found bool) {
			trie.Walk(text, func(_, _, _ int64) bool {
				found = true
				return false
			})
			return found
		},
		// These two would otherwise pay for a second call on each match.
		Count: func(text []byte) (count int) {
			trie.Walk(text, func(_, _, _ int64) bool {
				count++
				return true
			})
			return count
		},
		Which: func(text []byte) []int {
			var found seen.Marks
			trie.Walk(text, func(_, _, pattern int64) bool {
				found.Add(int(pattern))
				return found.Count() < patternCount
			})
			return found.Release()
		},
		Derived: []string{operation.Count, operation.Which},
	}, nil
}
