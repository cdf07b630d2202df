package matchertest

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/internal/mode"
)

func lowered(s string) string {
	changed := []byte(s)
	for i, b := range changed {
		if b >= 'A' && b <= 'Z' {
			changed[i] = b - 'A' + 'a'
		}
	}
	return string(changed)
}

// occurrences is the oracle: every match by definition, ordered as Find prefers them.
func occurrences(text string, patterns []string, in mode.Mode) (matches []algorithms.Match) {
	if in.IgnoreCase {
		text = lowered(text)
	}
	for i, pattern := range patterns {
		if in.IgnoreCase {
			pattern = lowered(pattern)
		}
		for start := 0; start < len(text); start++ {
			skip := strings.IndexByte(text[start:], pattern[0])
			if skip < 0 {
				break
			}
			if start += skip; strings.HasPrefix(text[start:], pattern) {
				matches = append(matches, algorithms.Match{Pattern: i, Start: start, End: start + len(pattern)})
			}
		}
	}
	slices.SortFunc(matches, func(a, b algorithms.Match) int { return cmp.Or(a.Start-b.Start, a.Pattern-b.Pattern) })
	return matches
}

func (c *checker) occurrences(text string) []algorithms.Match {
	return occurrences(text, c.patterns, c.algorithm.Mode())
}

func countDisjoint(matches []algorithms.Match) (count int) {
	resume := 0
	for _, match := range matches {
		if match.Start >= resume {
			count, resume = count+1, match.End
		}
	}
	return count
}

func (c *checker) checkAnswers(matcher algorithms.Matcher, text []byte, want []algorithms.Match) error {
	for _, check := range []func(algorithms.Matcher, []byte, []algorithms.Match) error{checkFirst, checkCounts, c.checkAll, checkWhich} {
		if err := check(matcher, text, want); err != nil {
			return err
		}
		c.calls.Add(1)
	}
	return nil
}

func checkFirst(matcher algorithms.Matcher, text []byte, want []algorithms.Match) error {
	if got := matcher.Contains(text); got != (len(want) > 0) {
		return fmt.Errorf("got Contains = %v, want %v", got, !got)
	}
	got, found := matcher.Find(text)
	switch {
	case found && len(want) == 0:
		return fmt.Errorf("got Find = %+v, want no match", got)
	case len(want) > 0 && (!found || got != want[0]):
		return fmt.Errorf("got Find = %+v, %v, want %+v", got, found, want[0])
	}
	return nil
}

func checkCounts(matcher algorithms.Matcher, text []byte, want []algorithms.Match) error {
	if got := matcher.Count(text); got != len(want) {
		return fmt.Errorf("got Count = %d, want %d", got, len(want))
	}
	if got, want := matcher.CountDisjoint(text), countDisjoint(want); got != want {
		return fmt.Errorf("got CountDisjoint = %d, want %d", got, want)
	}
	return nil
}

func checkWhich(matcher algorithms.Matcher, text []byte, matches []algorithms.Match) error {
	var want []int
	for _, match := range matches {
		want = append(want, match.Pattern)
	}
	slices.Sort(want)
	return compareLists("Which", "in any order", slices.Sorted(slices.Values(algorithms.Which(matcher, text))), slices.Compact(want))
}

func (c *checker) checkAll(matcher algorithms.Matcher, text []byte, want []algorithms.Match) error {
	for _, stopAfter := range []int{1, len(want)/2 + 1} {
		if c.large || c.neverStopped || len(want) == 0 {
			break
		}
		calls := 0
		matcher.All(text)(func(algorithms.Match) bool { calls++; return calls < stopAfter })
		if calls > stopAfter {
			return errors.New("the iterator from All goes on after it is told to stop")
		}
	}
	got := make([]algorithms.Match, 0, len(want))
	for match := range matcher.All(text) {
		got = append(got, match)
		if len(got) > len(want) {
			break
		}
	}
	if slices.Equal(got, want) {
		return nil
	}
	// A stable sort by pattern leaves each pattern's matches in the order given.
	byPattern := func(a, b algorithms.Match) int { return cmp.Compare(a.Pattern, b.Pattern) }
	slices.SortStableFunc(got, byPattern)
	return compareLists("All", "grouped by pattern", got, slices.SortedStableFunc(slices.Values(want), byPattern))
}

// compareLists shows long lists only from where they part.
func compareLists[T comparable](call, order string, got, want []T) error {
	if slices.Equal(got, want) {
		return nil
	}
	const shown = 6
	if max(len(got), len(want)) <= shown {
		return fmt.Errorf("got %s = %+v, want %+v (%s)", call, got, want, order)
	}
	same := 0
	for same < min(len(got), len(want)) && got[same] == want[same] {
		same++
	}
	return fmt.Errorf("got %s = %+v…, want %+v… (%s, after the first %d)", call, got[same:min(len(got), same+2)], want[same:min(len(want), same+2)], order, same)
}
