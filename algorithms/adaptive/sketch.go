package adaptive

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/few"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/internal/casefold"
)

// Folding a text takes far longer than searching it. A sketch of a few patterns finds the places that
// are worth folding: it ignores each bit in which a letter's cases differ. It misses a match that has a lookalike.

// newSketch returns nil if there are too many patterns, or no kernel for it.
func newSketch(patterns [][]byte) *kernel.Few {
	if !kernel.HasFew() || len(patterns) > kernel.MaxFew {
		return nil
	}
	var loose []few.Pattern
	for _, pattern := range patterns {
		folded := casefold.Append(nil, pattern)
		var ignored []byte
		for _, r := range string(folded[:min(len(folded), kernel.HeadSize+utf8.UTFMax)]) {
			ignored = append(ignored, caseBits(r)...)
		}
		loose = append(loose, few.Pattern{Head: kernel.NewHead(folded, ignored), Length: len(folded)})
	}
	sketch, _ := few.New(loose)
	return sketch
}

// caseBits returns, for each of a character's bytes, the bits that differ in its other cases of that width.
func caseBits(r rune) []byte {
	own := utf8.AppendRune(nil, r)
	bits := make([]byte, len(own))
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		if encoded := utf8.AppendRune(nil, other); len(encoded) == len(own) {
			for i := range bits {
				bits[i] |= own[i] ^ encoded[i]
			}
		}
	}
	return bits
}

// appendLookalikes adds those cases of a character that are wider than the narrowest, unless they are there.
func appendLookalikes(lookalikes []string, r rune) []string {
	cases := []rune{r}
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		cases = append(cases, other)
	}
	narrowest := utf8.RuneLen(slices.Min(cases))
	for _, c := range cases {
		if utf8.RuneLen(c) > narrowest && !slices.Contains(lookalikes, string(c)) {
			lookalikes = append(lookalikes, string(c))
		}
	}
	return lookalikes
}

// firstSketched returns the first offset, from one up to another, at which the sketch matches or gives up.
func firstSketched(sketch *kernel.Few, text []byte, from, to int) int {
	const credit = 1 << 12 // for some hundred false starts
	var scan kernel.FewScan
	scan.From, scan.To, scan.Credit, scan.Room = from, to, credit, 1
	if sketch.Scan(text, &scan); scan.Found > 0 {
		return scan.Hits[0].Start
	}
	return scan.From
}
