// Package cloudflare enters github.com/cloudflare/ahocorasick.
//
// The library says which patterns occur, in O(n) time, but not where. Contains
// and Which are its own calls. The other operations ask it whether any occur and then
// locate them with our Aho-Corasick, so reports do not rank it on them. It
// takes about 4 KiB for each pattern byte, and O(m³) time to build at worst.
//
// The adapter calls Match under a lock, which is faster than MatchThreadSafe. For
// Contains, it takes the library's own after a search that matched, and otherwise Match.
package cloudflare

import (
	"fmt"
	"sync"
	"sync/atomic"

	library "github.com/cloudflare/ahocorasick"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/ahocorasick"
)

// Algorithm is the library behind an adapter that meets the whole interface.
var Algorithm = algorithms.Algorithm{
	Name:         "cloudflare",
	Compile:      algorithms.FromCalls("", compile).Compile,
	Summary:      "github.com/cloudflare/ahocorasick; reports no positions",
	Bounds:       "O(n); build O(m³)",
	Limits:       limits,
	WorstCase:    "run-then-b",
	ContainsOnly: true,
}

const (
	maxPatternBytes = 1_000_000
	limits          = "at most 1,000,000 pattern bytes, as each takes 4 KiB"
)

func compile(patterns [][]byte) (algorithms.Calls, error) {
	total := 0
	for _, pattern := range patterns {
		total += len(pattern)
	}
	if total > maxPatternBytes {
		return algorithms.Calls{}, fmt.Errorf("%w: %s", algorithms.ErrUnsupported, limits)
	}

	trie := library.NewMatcher(patterns)
	// Match marks the trie as it goes. A lock costs one goroutine next to nothing,
	// where MatchThreadSafe would cost it a map lookup for each match.
	var inUse sync.Mutex
	which := func(text []byte) []int {
		inUse.Lock()
		defer inUse.Unlock()
		return trie.Match(text)
	}

	// Contains stops at the first match, but Match passes text that has none up to 1.4 times
	// as fast. So each search uses the one that would have suited the search before it.
	var matched atomic.Bool
	contains := func(text []byte) (found bool) {
		before := matched.Load()
		if before {
			found = trie.Contains(text)
		} else {
			found = len(which(text)) > 0
		}
		if found != before {
			matched.Store(found)
		}
		return found
	}

	// The locator is built on first use, so that compile measures the library alone.
	locator := sync.OnceValue(func() algorithms.Matcher {
		ours, _ := ahocorasick.Algorithm.Compile(patterns) // maxPatternBytes is within its limit
		return ours
	})
	walk := func(text []byte, yield func(algorithms.Match) bool) {
		// Without the library's pass, this would show our automaton's speed under its name.
		if len(which(text)) > 0 {
			algorithms.VisitAll(locator(), text, yield)
		}
	}
	return algorithms.Calls{Contains: contains, Which: which, Walk: walk}, nil
}
