// Package bobusumisu enters github.com/BobuSumisu/aho-corasick.
//
// The library follows fallback links as it searches, in O(n + matches) time, and
// takes 2 KiB for each node of its trie. Walk, its one call that does not
// allocate, reports every match, and the other operations are derived from that.
package bobusumisu

import (
	"iter"

	library "github.com/BobuSumisu/aho-corasick"

	"github.com/needlebench/needlebench/algorithms"
)

// Algorithm is the library, which has no settings.
var Algorithm = describe(algorithms.FromCalls("bobusumisu", compile))

func describe(a algorithms.Algorithm) algorithms.Algorithm {
	a.Summary, a.Bounds, a.WorstCase = "github.com/BobuSumisu/aho-corasick", "O(n + matches)", "nested-suffixes"
	return a
}

func compile(patterns [][]byte) (algorithms.Calls, error) {
	trie := library.NewTrieBuilder().AddPatterns(patterns).Build()
	return algorithms.Calls{
		All: func(text []byte) iter.Seq[algorithms.Match] {
			return func(yield func(algorithms.Match) bool) {
				trie.Walk(text, func(last, length, pattern int64) bool {
					return yield(algorithms.Match{Pattern: int(pattern), Start: int(last - length + 1), End: int(last + 1)})
				})
			}
		},
		Contains: func(text []byte) bool { return trie.MatchFirst(text) != nil },
	}, nil
}
