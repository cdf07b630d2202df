package kmp

import "github.com/needlebench/needlebench/algorithms"

// Strong searches with Knuth's refined table, which skips the borders that must
// fail on the same byte again. It spends O(log m) steps on any one text byte,
// where the plain table may spend m; Fibonacci words reach that bound.
var Strong = algorithms.Algorithm{
	Name:      "kmp-strong",
	Compile:   algorithms.Lift(func(p []byte) *sentinelSearcher { return &sentinelSearcher{p, strongTable(p)} }),
	Summary:   "KMP with Knuth's refined table",
	Bounds:    "O(n)",
	WorstCase: "random-2",
}

// strongTable's entry i is the length of the longest border of pattern[:i] that
// is not followed by pattern[i], or -1. For "ababc" it is -1 0 -1 0 2 0.
func strongTable(pattern []byte) []int {
	table := SentinelTable(pattern)
	for i := 1; i < len(pattern); i++ {
		if border := table[i]; pattern[border] == pattern[i] {
			table[i] = table[border]
		}
	}
	return table
}
