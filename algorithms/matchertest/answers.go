package matchertest

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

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

// standsAlone tries each length that a character beside the match could have.
func standsAlone(text string, start, end int) bool {
	isWordCharacter := func(bytes string) bool {
		r, size := utf8.DecodeRuneInString(bytes)
		return size == len(bytes) && (r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r))
	}
	for size := 1; size <= utf8.UTFMax; size++ {
		if size <= start && isWordCharacter(text[start-size:start]) || end+size <= len(text) && isWordCharacter(text[end:end+size]) {
			return false
		}
	}
	return true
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
			start += skip
			if strings.HasPrefix(text[start:], pattern) && (!in.Words || standsAlone(text, start, start+len(pattern))) {
				matches = append(matches, algorithms.Match{Pattern: i, Start: start, End: start + len(pattern)})
			}
		}
	}
	slices.SortFunc(matches, func(a, b algorithms.Match) int {
		if in.Longest {
			return cmp.Or(a.Start-b.Start, b.End-a.End, a.Pattern-b.Pattern)
		}
		return cmp.Or(a.Start-b.Start, a.Pattern-b.Pattern)
	})
	return matches
}

func (c *checker) occurrences(text string) []algorithms.Match {
	return occurrences(text, c.patterns, c.algorithm.Mode())
}

func disjoint(matches []algorithms.Match) (apart []algorithms.Match) {
	resume := 0
	for _, match := range matches {
		if match.Start >= resume {
			apart, resume = append(apart, match), match.End
		}
	}
	return apart
}

func countDisjoint(matches []algorithms.Match) int { return len(disjoint(matches)) }

func (c *checker) checkAnswers(matcher algorithms.Matcher, text []byte, want []algorithms.Match) error {
	for _, check := range []func(algorithms.Matcher, []byte, []algorithms.Match) error{checkFirst, checkCounts, c.checkAll, c.checkFindAll, checkWhich} {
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

// collect takes at most one match more than is wanted. It also tries stopping early.
func (c *checker) collect(call string, matches func() iter.Seq[algorithms.Match], wanted int) ([]algorithms.Match, error) {
	for _, stopAfter := range []int{1, wanted/2 + 1} {
		if c.large || c.neverStopped || wanted == 0 {
			break
		}
		calls := 0
		matches()(func(algorithms.Match) bool { calls++; return calls < stopAfter })
		if calls > stopAfter {
			return nil, fmt.Errorf("the iterator from %s goes on after it is told to stop", call)
		}
	}
	got := make([]algorithms.Match, 0, wanted)
	for match := range matches() {
		got = append(got, match)
		if len(got) > wanted {
			break
		}
	}
	return got, nil
}

func (c *checker) checkFindAll(matcher algorithms.Matcher, text []byte, all []algorithms.Match) error {
	want := disjoint(all)
	got, err := c.collect("FindAll", func() iter.Seq[algorithms.Match] { return algorithms.FindAll(matcher, text) }, len(want))
	if err != nil {
		return err
	}
	return compareLists("FindAll", "in text order", got, want)
}

func (c *checker) checkAll(matcher algorithms.Matcher, text []byte, want []algorithms.Match) error {
	got, err := c.collect("All", func() iter.Seq[algorithms.Match] { return matcher.All(text) }, len(want))
	if err != nil || slices.Equal(got, want) {
		return err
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
