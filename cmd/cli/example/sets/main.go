// This is needlebench with one more library for many patterns. Copy it into your own module.
package main

import (
	"iter"

	ahocorasick "github.com/BobuSumisu/aho-corasick"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/cmd/cli"
)

func compile(patterns [][]byte) (func(text []byte) iter.Seq[algorithms.Match], error) {
	trie := ahocorasick.NewTrieBuilder().AddPatterns(patterns).Build()
	return func(text []byte) iter.Seq[algorithms.Match] {
		return func(yield func(algorithms.Match) bool) {
			trie.Walk(text, func(last, length, pattern int64) bool {
				return yield(algorithms.Match{Pattern: int(pattern), Start: int(last + 1 - length), End: int(last + 1)})
			})
		}
	}, nil
}

func main() { cli.Main(algorithms.FromMatches("mine", compile)) }
