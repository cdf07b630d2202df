package problem

import (
	"regexp"
	"strings"
)

var repetition = &Kind{
	Name:    "repetition",
	Names:   regexp.MustCompile(`^repeatedsubstring(pattern)?$|^isrepe(at|ated|tition)$|^isperiodic$`),
	Problem: ofOneWord(10_000, "abab abcabc aaaa xyzxyzxyz aabaab bbb abc abcd aab abbb aabb abac"),
	Forms: []*Form{exactly("whether it repeats a shorter string", func(in Input) Value {
		for length := 1; length < len(in.Text); length++ {
			if len(in.Text)%length == 0 && strings.Repeat(in.Text[:length], len(in.Text)/length) == in.Text {
				return BoolOf(true)
			}
		}
		return BoolOf(false)
	})},
}
