package problem

import (
	"regexp"
	"strings"
)

var removeAll = &Kind{
	Name:  "remove-all",
	Names: regexp.MustCompile(`^removeoccurr?ences$|^censor(ing)?$`),
	Problem: ofTwoWords(1000,
		`daabcbaabcbc abc  axxxxyyyyb xy  hello l  abcd xy  cabc ab  caabbc ab  xabyabz ab  mississippi ss  ffxyz xyz  dppqqd pq  abcabd abc  keaabcbcf abc`,
		Hostile{Text: `cycle("a", n/2) + cycle("b", n/2)`, Pattern: `"ab"`, M: 2}, Hostile{Text: `cycle("abc", n)`, Pattern: `"ab"`, M: 2},
		Hostile{Text: `cycle("a", n)`, Pattern: `cycle("a", m-1) + "b"`}, Hostile{Text: `cycle("a", n)`, Pattern: `"b" + cycle("a", m-1)`},
		Hostile{Text: `cycle("a", n)`, Pattern: `change(cycle("a", m), m/2, "b")`}),
	Forms: []*Form{exactly("what is left once the pattern is removed, again and again", func(in Input) Value {
		left := in.Text
		for strings.Contains(left, in.Patterns[0]) {
			left = strings.Replace(left, in.Patterns[0], "", 1)
		}
		return StringOf(left)
	})},
}
