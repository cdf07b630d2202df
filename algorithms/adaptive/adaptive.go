// Package adaptive searches at vector speed on real text, and in linear time on any.
//
//	at := adaptive.Index(text, "needle") // as strings.Index
//
// Choose it unless you need a search that you can read in a minute. It uses no
// cgo. It picks AVX-512, AVX2, NEON or portable code at run time; the
// environment variable NEEDLEBENCH_KERNEL forces a lesser one, and the build tag
// purego leaves out the assembly.
//
// # One pattern
//
// A probe compares one pattern byte with 256 alignments at once. Every block
// gets a few hot probes, and further ones only while an alignment survives. A
// probe that keeps emptying blocks is made hot, and an offset at which a full
// comparison failed becomes a probe, so the filter learns from the text at hand.
//
// The time is O(n+m) and nothing is allocated, whatever the filter has learned:
//
//   - A block gets at most 64 probes, and each call of the filter moves on by
//     most of a block.
//   - A pattern of up to 64 bytes is probed whole, so its survivors are matches. While
//     most survivors match, as a log's messages do, each is compared instead.
//   - A longer pattern's survivors are compared by Two-Way, whose shifts pay for
//     its comparisons. The filter only skips ahead, and only when Two-Way
//     remembers nothing, so that bound stands. The probes always include the 32
//     bytes that Two-Way would compare first, which keeps each shift long.
//
// To ignore case, a probe of a letter sets the text's case bit before it compares.
//
// # Many patterns
//
// Filters propose offsets by the rarest window of each pattern: vector table
// lookups for a small set, Shift-Or over hashed grams for a middling one with short
// patterns, and a Bloom filter at a stride for the rest.
// Comparing at those offsets draws on a credit that grows with the text passed.
// When it runs out, Aho-Corasick takes the next stretch, and then the filters are
// tried again. So the time is O(n), plus the matches for All. The automaton is
// built only when a text first needs it, in time linear in the pattern bytes. A
// dictionary whose table would not stay in cache gets a compact trie in its place.
// Short texts go straight to an automaton for as long as recent ones matched early.
package adaptive

import (
	"fmt"
	"os"
	"strings"
	"unsafe"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/set"
	"github.com/needlebench/needlebench/algorithms/internal/automaton"
	"github.com/needlebench/needlebench/internal/ascii"
)

// Algorithm is the matcher for any number of patterns.
var Algorithm = algorithms.Algorithm{
	Name:           "adaptive",
	Compile:        compile,
	CompileFolding: func(patterns [][]byte) (algorithms.Matcher, error) { return compileFor(patterns, true) },
	Summary:        "vector filters that learn from the text, over Two-Way and automata in portable Go",
	Bounds:         "O(n)",
	Limits:         automaton.Limits,
	WorstCase:      "close-matches",
	Variant:        variant(),
}

func variant() string {
	if wanted := os.Getenv(kernel.Setting); wanted != "" && wanted != kernel.Active.String() {
		return fmt.Sprintf("%v kernel; %s=%q is not one of %v", kernel.Active, kernel.Setting, wanted, kernel.Available())
	}
	return fmt.Sprint(kernel.Active, " kernel")
}

func compile(patterns [][]byte) (algorithms.Matcher, error) { return compileFor(patterns, false) }

func compileFor(patterns [][]byte, fold bool) (algorithms.Matcher, error) {
	if len(patterns) != 1 {
		s, err := set.New(patterns, fold)
		if err != nil {
			return nil, err
		}
		return s, nil
	}
	patterns, err := algorithms.ClonePatterns(patterns)
	if err != nil {
		return nil, err
	}
	f := &finder{pattern: patterns[0], fold: fold}
	if fold {
		f.pattern = ascii.AppendLower(f.pattern[:0], f.pattern)
	}
	f.study()
	return f, nil
}

// view is safe because searching never writes.
func view(s string) []byte { return unsafe.Slice(unsafe.StringData(s), len(s)) }

// oneShotReach is how many alignments are worth trying before a pattern is studied.
const oneShotReach = 2048

// Index returns the offset of the first substr in s, or -1, as strings.Index does.
func Index(s, substr string) int {
	m, from := len(substr), 0
	switch {
	case m <= 1:
		return strings.Index(s, substr)
	case m <= kernel.MaxShort:
		if len(s) < oneShotReach+m {
			return kernel.IndexShort(view(s), view(substr), false)
		}
		if at := kernel.IndexShort(view(s[:oneShotReach+m-1]), view(substr), false); at >= 0 {
			return at
		}
		from = oneShotReach
	case m > len(s):
		return -1
	}
	return indexStudied(s, substr, from)
}

// indexStudied is apart from Index so that short searches do not pay for its stack.
func indexStudied(s, substr string, from int) int {
	f := finder{pattern: view(substr)}
	f.study()
	return f.Index(view(s), from)
}

// Contains reports whether substr is in s, as strings.Contains does.
func Contains(s, substr string) bool { return Index(s, substr) >= 0 }

// Count counts the occurrences of substr in s that do not overlap, as strings.Count does.
func Count(s, substr string) int {
	switch m := len(substr); {
	case m <= 1:
		return strings.Count(s, substr)
	case m > len(s):
		return 0
	case m <= kernel.MaxShort && len(s) < oneShotReach+m:
		return countShort(view(s), view(substr), m, false)
	}
	f := finder{pattern: view(substr)}
	f.study()
	return f.CountDisjoint(view(s))
}
