package problem

import (
	"fmt"
	"regexp"

	"github.com/needlebench/needlebench/internal/exam"
)

// Entry 0 is a convention: some make it 0, and some the word's length.
var zArray = &Kind{
	Name:    "z-array",
	Names:   regexp.MustCompile(`^(get|build|make|create|compute|calc|calculate)?z(function|func|array|arr|values?|box|table)$|^(get|build|compute|calc|calculate)z$`),
	Problem: ofOneWord(10_000, "aaaa abab abca abcab abcabc aabb abcdabc abba aab abcabd abaab aabxaab"),
	Forms: []*Form{{Says: "the Z array", Judge: func(in Input, got Value) *Mistake {
		word := in.Text
		for i := 1; i < len(word); i++ {
			common := 0
			for i+common < len(word) && word[common] == word[i+common] {
				common++
			}
			if i >= len(got.Items) || !got.Items[i].Equal(NumberOf(common)) {
				return &Mistake{Why: fmt.Sprintf("Entry %d should be %d, as the word and its rest from there share %.40s.", i, common, exam.Quote(word[:common]))}
			}
		}
		return nil
	}}},
}
