package exam

import (
	"cmp"
	"strings"
)

// These inputs are for faults that show only by where a text lies, or by who else is searching.

const (
	// Goroutines is how many search a Shared trial's text, each in a part of it.
	Goroutines = 4
	// LongEnoughToShare is the bytes of text that keep them inside the matcher for most of their time.
	LongEnoughToShare = 32 << 10
)

// sharing gives each goroutine a part of the text in which a pattern of its own
// recurs, and which goes on with near misses up to a last match that they all have.
func sharing() (all []Trial) {
	for _, own := range [][Goroutines]string{{"one", "two", "six", "ten"}, {}} {
		const common = "abcdefg!"
		t := Trial{Patterns: []string{common}, Texts: []string{""}, Shared: true, Large: true}
		for g, pattern := range own {
			if pattern != "" {
				t.Patterns = append(t.Patterns, pattern)
			}
			const half = LongEnoughToShare / Goroutines / 2 / len(common)
			recurring := (cmp.Or(pattern, common) + filler(len(common)))[:len(common)]
			nearMiss := common[:len(common)-1-g] + filler(1+g)
			t.Texts[0] += filler(g) + strings.Repeat(recurring, half-1) + filler(len(common)-g) +
				strings.Repeat(nearMiss, half-1) + common
		}
		all = append(all, t)
	}
	return all
}

// atEdges has matches and near misses at both ends of texts of every length up
// to several vectors. Against a page's end, each length is another alignment.
func atEdges() []Trial {
	var lengths []int
	for n := range 136 {
		lengths = append(lengths, n)
	}
	for _, n := range []int{256, 512, 1024, 4096} {
		lengths = append(lengths, n-1, n, n+1, n+17, n+63)
	}
	const letters = "the quick brown fox jumps over a lazy dog, and then it is gone for good"
	var all []Trial
	for _, patterns := range [][]string{
		{letters[:1]}, {letters[:2]}, {letters[:3]}, {letters[:5]}, {letters[:8]},
		{letters[:15]}, {letters[:17]}, {letters[:33]}, {letters[:65]},
		{letters[:2], letters[4:11]}, {letters[:13], letters[4:13], letters[20:41]},
	} {
		t, pattern := Trial{Patterns: patterns, Placed: true}, patterns[0]
		for _, n := range lengths {
			// Ends that almost match keep a search going to the last byte.
			head, tail := pattern[1:], pattern[:len(pattern)-1]
			t.Texts = append(t.Texts, (head + strings.Repeat("-", max(0, n-len(head+tail))) + tail)[:n])
			if n >= len(pattern) {
				t.Texts = append(t.Texts, strings.Repeat("-", n-len(pattern))+pattern)
			}
		}
		t.Texts = append(t.Texts, pattern+"-", pattern+strings.Repeat("-", 70))
		all = append(all, t)
	}
	return all
}

// racing has tables that take from a moment to a while to build, and short texts that need all of them.
func (g generator) racing() (all []Trial) {
	const alphabet = "acd"
	for _, size := range []struct{ patterns, longest int }{{1, 12}, {1, 300}, {4, 8}, {100, 12}} {
		patterns := g.patternSet(alphabet, size.patterns, size.longest)
		last := patterns[len(patterns)-1]
		if size.patterns == 1 { // every entry of its table is needed to find the match after a near one
			last = strings.Repeat("aca", size.longest/3) + "d"
			patterns[0] = last
		}
		text := last[:len(last)-1] + "aca" + last + "-" + last + "-" + g.text(alphabet, patterns, 60)
		all = append(all, Trial{Patterns: patterns, Texts: []string{text}, Raced: true, Large: true})
	}
	return all
}
