package problem

import (
	"regexp"
	"strings"
)

var repeatsToContain = &Kind{
	Name:  "repeats-to-contain",
	Names: regexp.MustCompile(`^repeatedstringmatch$|^minrepeats?$|^repeatstocontain$`),
	Problem: ofTwoWords(10_000,
		`abcd cdabcdab  a aa  abc wxyz  abc cabca  ab ababab  xyz y  abc ca  ab abababab  abc acb  a aaaaa  abcd da  ab bab`,
		Hostile{Text: `"a"`, Pattern: `cycle("a", m)`}, Hostile{Text: `"a"`, Pattern: `cycle("a", m-1) + "b"`},
		Hostile{Text: `cycle("a", n-1) + "b"`, Pattern: `cycle("a", m-1) + "b"`}, Hostile{Text: `cycle("a", n)`, Pattern: `"b" + cycle("a", m-1)`},
		Hostile{Text: `cycle("a", n)`, Pattern: `change(cycle("a", m), m/2, "b")`}),
	Forms: []*Form{exactly("how many copies of one string hold the other", func(in Input) Value {
		// A match that needs more copies would also start a whole copy sooner.
		held := in.Patterns[0]
		at := strings.Index(strings.Repeat(in.Text, len(held)/len(in.Text)+2), held)
		if at < 0 {
			return NumberOf(-1)
		}
		return NumberOf((at + len(held) + len(in.Text) - 1) / len(in.Text))
	})},
}
