package problem

import (
	"cmp"
	"regexp"
	"slices"
)

var trend = &Kind{
	Name:    "trend",
	Names:   regexp.MustCompile(`^countmatchingsubarrays$|^counttrend$`),
	Problem: trendProblem(),
	Forms: []*Form{exactly("how many windows rise, stay and fall as the pattern says", func(in Input) Value {
		values, steps, windows := trendNumbers(Text, in.Text), trendNumbers(Pattern, in.Patterns[0]), 0
		for start := range len(values) - len(steps) {
			i := 0
			for i < len(steps) && cmp.Compare(values[start+i+1], values[start+i]) == steps[i] {
				i++
			}
			if i == len(steps) {
				windows++
			}
		}
		return NumberOf(windows)
	})},
}

// trendNumbers lets letters stand for steps, so that inputs are made and shrunk as words are: a stays, b rises
// and c falls. A text's numbers are positive, and take those steps in uneven sizes.
func trendNumbers(role rune, word string) []int {
	steps, values := []int{}, []int{0}
	for i, letter := range []byte(word) {
		steps = append(steps, []int{0, 1, -1}[(letter-'a')%3])
		values = append(values, values[i]+steps[i]*(1+i%3*100))
	}
	if role == Pattern {
		return steps
	}
	lowest := slices.Min(values)
	for i := range values {
		values[i] += 1 - lowest
	}
	return values
}

func trendProblem() *Problem {
	p := ofTwoWords(10_000,
		`bbbbb bb  bacbacb bac  aaa a  bcb b  cc c  bcbcb bc  bb c  abababa ab  cccc cc  bbcbbc bbc  acacaa ca  bcbccb cb`,
		Hostile{Text: `cycle("b", n)`, Pattern: `cycle("b", m)`}, Hostile{Text: `cycle("a", n)`, Pattern: `cycle("a", m-1) + "b"`},
		Hostile{Text: `cycle("a", n)`, Pattern: `"b" + cycle("a", m-1)`}, Hostile{Text: `cycle("bc", n)`, Pattern: `cycle("bc", m)`})
	p.AsNumbers, p.Excluded = trendNumbers, nil
	return p
}
