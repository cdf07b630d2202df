package exam

import (
	"iter"
	"slices"
	"strings"
)

// A search that works in blocks may miss a match across the seam between two. Each text here has one
// lone match, as an earlier one could move the seams, or end the search.

// blockSizes returns the likely ones that are above the first size, and up to the second.
func blockSizes(above, upTo int) []int {
	sizes := []int{100, 500, 1000, 1500, 2000, 5000, 10_000, 50_000, 1<<16 - 1, 100_000, 1_000_000, 3 << 9, 3 << 14}
	for size := 16; size <= upTo; size *= 2 {
		sizes = append(sizes, size)
	}
	slices.Sort(sizes)
	return slices.DeleteFunc(sizes, func(size int) bool { return size <= above || size > upTo })
}

const (
	largestNearSeam = 128 << 10
	largestFarSeam  = 4 << 20
)

var middling = "<=" + strings.Repeat("0123456789", 7) + ">"

// across has so many bytes of the pattern before the seam, and so many bytes after the pattern.
func across(seam int, pattern string, before, after int) string {
	return filler(seam-before) + pattern + filler(after)
}

// nearSeams cut a match at its ends and its middle. Most texts go on as far again, so the seam is their middle too.
func nearSeams(yield func(Trial) bool) {
	for _, seam := range blockSizes(0, largestNearSeam) {
		sets := [][]string{{middling}, {"<=!", middling}, {"<="}, {"🚀"}}
		everyCut := len(sets)
		if seam%4096 == 0 && seam <= 1<<16 { // where blocks most often end, try every code path
			for _, m := range pathLengths {
				sets = append(sets, []string{opening(m)})
			}
		}
		for i, patterns := range sets {
			pattern := patterns[len(patterns)-1]
			cuts, length := []int{0, 1, len(pattern) / 2, len(pattern) - 1, len(pattern)}, 2*seam
			if i >= everyCut {
				cuts, length = []int{1, len(pattern) - 1}, seam+3*max(len(middling), len(pattern))
			}
			t := Trial{Patterns: patterns, Large: true}
			for _, before := range slices.Compact(cuts) {
				if before <= seam {
					t.Texts = append(t.Texts, across(seam, pattern, before, max(0, length-seam+before-len(pattern))))
				}
			}
			if !yield(t) {
				return
			}
		}
	}
}

// halved has a pattern's middle on each seam that has room for it. That shows blocks
// which overlap by a fixed number of bytes, if the number is under half of its length.
func halved(patterns []string, seams []int) Trial {
	t, pattern := Trial{Patterns: patterns, Large: true}, patterns[0]
	for _, seam := range seams {
		if half := len(pattern) / 2; half < seam {
			t.Texts = append(t.Texts, across(seam, pattern, half, len(pattern)))
		}
	}
	return t
}

// longOnSeams has patterns of over twice 256 bytes, 4 KiB and 64 KiB. Some searches take each length another way.
func longOnSeams(seams []int) iter.Seq[Trial] {
	return func(yield func(Trial) bool) {
		for _, patterns := range [][]string{{marked(600)}, {marked(9000)}, {marked(9000), "<=!"}, {marked(1<<17 + 300)}} {
			if !yield(halved(patterns, seams)) {
				return
			}
		}
	}
}

// farSeams cut a match only by its ends, which an overlap that is a byte short misses.
func farSeams(yield func(Trial) bool) {
	for _, patterns := range [][]string{{middling}, {"<=!", middling}, {"<="}} {
		pattern := patterns[len(patterns)-1]
		for _, seam := range blockSizes(largestNearSeam, largestFarSeam) {
			t := Trial{Patterns: patterns, Large: true}
			for _, before := range slices.Compact([]int{1, len(pattern) - 1}) {
				t.Texts = append(t.Texts, across(seam, pattern, before, 2*len(middling)))
			}
			if !yield(t) {
				return
			}
		}
	}
}

// UsualSeams are few enough for a slow language.
var UsualSeams = Group{"matches across seams", Seams, func(yield func(Trial) bool) {
	for _, seam := range blockSizes(len(middling), 1<<16) {
		if !yield(Trial{Patterns: []string{middling}, Texts: []string{across(seam, middling, 1, 3), across(seam, middling, len(middling)-1, 3)}}) {
			return
		}
	}
}}
