package matchertest

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/algorithms"
)

// occurrences is the oracle: every match by definition, ordered as Find prefers them.
func occurrences(text string, patterns []string) []algorithms.Match {
	var matches []algorithms.Match
	for start := range len(text) {
		for i, pattern := range patterns {
			if strings.HasPrefix(text[start:], pattern) {
				matches = append(matches, algorithms.Match{Pattern: i, Start: start, End: start + len(pattern)})
			}
		}
	}
	return matches
}

func checkText(matcher algorithms.Matcher, text string, patterns []string) error {
	// A pattern lies in the spare capacity, to catch reads and appends past the end.
	padded := text
	if len(patterns) > 0 {
		padded += patterns[0]
	}
	buffer := []byte(padded)
	if err := checkAnswers(matcher, buffer[:len(text)], occurrences(text, patterns)); err != nil {
		return err
	}
	if string(buffer) != padded {
		return errors.New("the search wrote to the text, or past its end")
	}
	return nil
}

func checkAnswers(matcher algorithms.Matcher, text []byte, want []algorithms.Match) error {
	if got := matcher.Contains(text); got != (len(want) > 0) {
		return fmt.Errorf("got Contains = %v, want %v", got, !got)
	}
	if got, found := matcher.Find(text); found != (len(want) > 0) || found && got != want[0] {
		if len(want) == 0 {
			return fmt.Errorf("got Find = %+v, want no match", got)
		}
		return fmt.Errorf("got Find = %+v, %v, want %+v", got, found, want[0])
	}
	if got := matcher.Count(text); got != len(want) {
		return fmt.Errorf("got Count = %d, want %d", got, len(want))
	}
	disjoint, resume := 0, 0
	for _, match := range want {
		if match.Start >= resume {
			disjoint, resume = disjoint+1, match.End
		}
	}
	if got := matcher.CountDisjoint(text); got != disjoint {
		return fmt.Errorf("got CountDisjoint = %d, want %d", got, disjoint)
	}
	if err := checkAll(matcher, text, want); err != nil {
		return err
	}
	return checkWhich(matcher, text, want)
}

func checkWhich(matcher algorithms.Matcher, text []byte, matches []algorithms.Match) error {
	var want []int
	for _, match := range matches {
		want = append(want, match.Pattern)
	}
	slices.Sort(want)
	want = slices.Compact(want)
	if got := slices.Sorted(slices.Values(algorithms.Which(matcher, text))); !slices.Equal(got, want) {
		return fmt.Errorf("got Which = %v, want %v (in any order)", got, want)
	}
	return nil
}

func checkAll(matcher algorithms.Matcher, text []byte, want []algorithms.Match) error {
	all := matcher.All(text)
	for _, stopAfter := range []int{1, len(want)/2 + 1} {
		calls := 0
		all(func(algorithms.Match) bool { calls++; return calls < stopAfter })
		if calls > stopAfter {
			return errors.New("the iterator from All goes on after it is told to stop")
		}
		all = matcher.All(text)
	}
	got := make([]algorithms.Match, 0, len(want))
	for match := range all {
		if got = append(got, match); len(got) > len(want) {
			break
		}
	}
	// A stable sort by pattern leaves each pattern's matches in the order given.
	byPattern := func(a, b algorithms.Match) int { return cmp.Compare(a.Pattern, b.Pattern) }
	slices.SortStableFunc(got, byPattern)
	if want = slices.SortedStableFunc(slices.Values(want), byPattern); !slices.Equal(got, want) {
		return fmt.Errorf("got All = %+v, want %+v (grouped by pattern)", got, want)
	}
	return nil
}
