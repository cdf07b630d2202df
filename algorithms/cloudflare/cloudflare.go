// Package cloudflare enters github.com/cloudflare/ahocorasick.
//
// The library says which patterns occur, in O(n) time, but not where. Contains
// and Which are its own calls. The other operations ask it whether any occur and then
// locate them with our Aho-Corasick, so reports do not rank it on them. It
// takes about 4 KiB for each pattern byte, and O(m³) time to build at worst.
package cloudflare

import (
	"fmt"
	"iter"
	"slices"
	"sync"

	library "github.com/cloudflare/ahocorasick"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/ahocorasick"
	"github.com/needlebench/needlebench/internal/trait"
)

// Algorithm is the library behind an adapter that meets the whole interface.
var Algorithm = algorithms.Algorithm{
	Name:         "cloudflare",
	Compile:      compile,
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

type matcher struct {
	library *library.Matcher
	// locator is built on first use, so that compile measures the library alone.
	locator func() algorithms.Matcher
	// earlierCopies is built likewise. Of equal patterns, the library reports only the last.
	earlierCopies func() map[int][]int
}

var _ trait.Whicher = (*matcher)(nil)

func compile(patterns [][]byte) (algorithms.Matcher, error) {
	patterns, err := algorithms.ClonePatterns(patterns)
	if err != nil {
		return nil, err
	}
	total := 0
	for _, pattern := range patterns {
		total += len(pattern)
	}
	if total > maxPatternBytes {
		return nil, fmt.Errorf("%w: %s", algorithms.ErrUnsupported, limits)
	}
	return &matcher{
		library: library.NewMatcher(patterns),
		locator: sync.OnceValue(func() algorithms.Matcher {
			// maxPatternBytes is within the locator's limit, and no pattern is empty.
			locator, _ := ahocorasick.Algorithm.Compile(patterns)
			return locator
		}),
		earlierCopies: sync.OnceValue(func() map[int][]int { return copiesByLast(patterns) }),
	}, nil
}

func copiesByLast(patterns [][]byte) map[int][]int {
	last, copies := make(map[string]int, len(patterns)), map[int][]int{}
	for i, pattern := range slices.Backward(patterns) {
		if later, repeated := last[string(pattern)]; repeated {
			copies[later] = append(copies[later], i)
		} else {
			last[string(pattern)] = i
		}
	}
	return copies
}

func (m *matcher) Which(text []byte) []int {
	found := m.library.MatchThreadSafe(text)
	if copies := m.earlierCopies(); len(copies) > 0 {
		for _, last := range found {
			found = append(found, copies[last]...)
		}
	}
	return found
}

// Contains only reads the trie, unlike the library's Match, so it is safe to share.
func (m *matcher) Contains(text []byte) bool { return m.library.Contains(text) }

func (m *matcher) Find(text []byte) (algorithms.Match, bool) {
	if !m.Contains(text) {
		return algorithms.Match{}, false
	}
	return m.locator().Find(text)
}

func (m *matcher) Count(text []byte) int {
	if !m.anyOccur(text) {
		return 0
	}
	return m.locator().Count(text)
}

func (m *matcher) CountDisjoint(text []byte) int {
	if !m.anyOccur(text) {
		return 0
	}
	return m.locator().CountDisjoint(text)
}

func (m *matcher) All(text []byte) iter.Seq[algorithms.Match] { return m.locator().All(text) }

// anyOccur makes the library's pass over the whole text. With Contains here, a
// count would show our own automaton's speed under the library's name.
func (m *matcher) anyOccur(text []byte) bool { return len(m.library.MatchThreadSafe(text)) > 0 }
