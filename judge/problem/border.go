package problem

import "regexp"

var border = &Kind{
	Name:    "border",
	Names:   regexp.MustCompile(`^(get|find)?longest(happy)?prefix(suffix)?$|^(get|find)?longestborder(length)?$`),
	Problem: ofOneWord(100_000, "level ababab abcab abc aaaa abcxabc abba aab xyzzyxy abcdabc aabcaa ab"),
	Forms: []*Form{
		exactly("the longest border", func(in Input) Value { return StringOf(in.Text[:longestBorder(in.Text, 0)]) }),
		exactly("the longest border's length", func(in Input) Value { return NumberOf(longestBorder(in.Text, 0)) }),
	},
}
