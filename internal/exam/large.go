package exam

import (
	"fmt"
	"slices"
	"strings"
)

// Large inputs are made of runs, so that they print as short expressions. Few
// offsets look like the start or the end of a pattern, so they are cheap for a
// matcher that takes O(nm) time.

func filler(length int) string { return strings.Repeat("-", length) }

// limits are where a number of 8 or 16 bits wraps, with a sign and without.
var limits = []int{1 << 7, 1 << 8, 1 << 15, 1 << 16}

// marked has bytes that occur only once at each limit's distance from its two ends.
func marked(length int) string {
	pattern := []byte("<" + strings.Repeat("a", length-2) + ">")
	mark := byte('b')
	for _, limit := range limits {
		for _, at := range []int{limit, length - 1 - limit, length - 2 - limit} {
			if at > 0 && at < length-1 {
				pattern[at] = mark
			}
			mark++
		}
	}
	return string(pattern)
}

// longPatterns show a length, a shift or a border that is kept in too few bits.
func longPatterns(limit int) []Trial {
	var all []Trial
	lengths := []int{limit, limit + 1, limit + 300}
	if limit >= 1<<16 { // each of these costs a dense automaton a second
		lengths = []int{limit, limit + 300}
	}
	for _, m := range lengths {
		pattern := marked(m)
		t := Trial{Patterns: []string{pattern}, Large: true}
		// After so much filler, a first window ends on a byte that far from the pattern's end.
		for _, before := range []int{0, 1, m - 1 - limit, limit - 1, limit, limit + 1, m} {
			t.Texts = append(t.Texts, filler(max(0, before))+pattern+filler(3))
		}
		for _, flaw := range []int{0, limit - 1, min(limit, m-1), m - 2} {
			t.Texts = append(t.Texts, pattern[:flaw]+"-"+pattern[flaw+1:])
		}
		all = append(all, t)
	}
	block := marked(limit + 2)
	return append(all,
		Trial{Patterns: []string{block + block + "!"}, Texts: []string{block + block + block + "!"}, Large: true},
		Trial{Patterns: []string{block + "=" + block}, Texts: []string{block + "=" + block + "=" + block}, Large: true},
		Trial{
			Patterns: []string{"<aab", block, "a>"},
			Texts:    []string{filler(5) + block + "<aab" + block[1:]}, Large: true,
		},
	)
}

// pathLengths lie on both sides of the pattern lengths at which libraries choose another code path.
var pathLengths = []int{1, 2, 3, 4, 5, 8, 9, 16, 17, 32, 33, 64, 65, 128, 129, 256, 257}

// opening starts with a byte that occurs nowhere else.
func opening(length int) string { return ("<" + strings.Repeat("a", length))[:length] }

// manyMatches show a count that is kept in too few bits.
func manyMatches() []Trial {
	const count, longestApart = 1<<16 + 300, 4
	all := []Trial{
		{Patterns: []string{"aa"}, Texts: []string{strings.Repeat("a", 2*count-1)}, Large: true},
		{Patterns: []string{"ab", "b-"}, Texts: []string{strings.Repeat("ab-", count)}, Large: true},
	}
	for _, m := range []int{1, 2, 3, 4, 5, 9, 17, 33, 65} { // one for each code path
		pattern, text := strings.Repeat("a", m), strings.Repeat("a", count+m)
		if m <= longestApart { // so many do not even overlap
			pattern, text = opening(m), strings.Repeat(opening(m), count)
		}
		all = append(all, Trial{Patterns: []string{pattern}, Texts: []string{text}, Large: true})
	}
	return all
}

// lateMatches show an offset that is kept in too few bits, for one pattern and for the shortest of a set.
func lateMatches() (all []Trial) {
	for _, m := range pathLengths {
		texts := []string{filler(1<<16+300) + opening(m) + filler(3)}
		all = append(all,
			Trial{Patterns: []string{opening(m)}, Texts: texts, Large: true},
			Trial{Patterns: []string{"=" + opening(m), opening(m)}, Texts: texts, Large: true})
	}
	return all
}

// nearMisses show a matcher that gives up after so many false candidates.
func nearMisses() (all []Trial) {
	for _, m := range []int{3, 9} {
		pattern := opening(m)
		miss := pattern[:m/2] + "-" + pattern[m/2+1:]
		all = append(all, Trial{Patterns: []string{pattern}, Texts: []string{strings.Repeat(miss, 1<<16+300) + pattern}, Large: true})
	}
	return all
}

// numbered is a set whose patterns are their own numbers, in a text that holds the late ones.
func numbered(count int, format string) Trial {
	t := Trial{Large: true, PatternsCode: fmt.Sprintf(
		"func() (p []string) { for i := range %d { p = append(p, fmt.Sprintf(%q, i)) }; return p }()", count, format)}
	for i := range count {
		t.Patterns = append(t.Patterns, fmt.Sprintf(format, i))
	}
	chosen := []string{t.Patterns[count-1]}
	for _, limit := range limits {
		if limit+1 < count {
			chosen = append(chosen, t.Patterns[limit+1], t.Patterns[limit], t.Patterns[limit-1])
		}
	}
	// The first pattern's number is what a late one's would wrap to.
	t.Texts = []string{strings.Join(append(chosen, t.Patterns[0], t.Patterns[1]), ",")}
	return t
}

func equalPatterns(count int) Trial {
	return Trial{
		Patterns:     slices.Repeat([]string{"ab"}, count),
		PatternsCode: fmt.Sprintf(`slices.Repeat([]string{"ab"}, %d)`, count),
		Texts:        []string{"-ab"}, Large: true,
	}
}

// smallSets include those that share a long start or end, and so would overfill one bucket.
func smallSets() []Trial {
	return []Trial{
		numbered(300, "%03x"), equalPatterns(300),
		numbered(300, "https://example.com/a/long/path/%03x"), numbered(300, "%03x.a-long-name.example.com"),
	}
}

func manyPatterns() []Trial { return []Trial{numbered(1<<16+300, "%05x"), equalPatterns(1<<16 + 2)} }

// manyStates has few patterns, which part early and then each go on alone.
func manyStates() []Trial { return []Trial{numbered(1100, "%03[1]x%61[1]d")} }
