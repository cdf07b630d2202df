package problem

import (
	"regexp"
	"strings"
)

var palindrome = &Kind{
	Name:    "palindrome",
	Names:   regexp.MustCompile(`^(get|find)?shortestpalindrome$|^minchars?$`),
	Problem: ofOneWord(50_000, "abcd aacecaaa ab abac racecar abbac xyz abb abcbad aab cbcd abcc"),
	Forms: []*Form{
		exactly("the shortest palindrome that ends in it", func(in Input) Value { return StringOf(toAdd(in.Text) + in.Text) }),
		exactly("how many letters in front make it a palindrome", func(in Input) Value { return NumberOf(len(toAdd(in.Text))) }),
	},
}

func toAdd(word string) string {
	mirror, added := reversed(word), 0
	for !strings.HasPrefix(word, mirror[added:]) {
		added++
	}
	return mirror[:added]
}
