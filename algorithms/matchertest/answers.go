package matchertest

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/internal/exam"
)

func (c *checker) occurrences(text string) []exam.Match {
	return exam.Occurrences(text, c.Patterns, c.algorithm.Mode())
}

func (c *checker) checkAnswers(matcher algorithms.Matcher, text []byte, want []exam.Match) error {
	for _, check := range []func(algorithms.Matcher, []byte, []exam.Match) error{checkFirst, checkCounts, c.checkAll, c.checkFindAll, checkWhich} {
		if err := check(matcher, text, want); err != nil {
			return err
		}
		c.calls.Add(1)
	}
	return nil
}

func checkFirst(matcher algorithms.Matcher, text []byte, want []exam.Match) error {
	if got := matcher.Contains(text); got != (len(want) > 0) {
		return fmt.Errorf("got Contains = %v, want %v", got, !got)
	}
	got, found := matcher.Find(text)
	switch {
	case found && len(want) == 0:
		return fmt.Errorf("got Find = %+v, want no match", got)
	case len(want) > 0 && (!found || exam.Match(got) != want[0]):
		return fmt.Errorf("got Find = %+v, %v, want %+v", got, found, want[0])
	}
	return nil
}

func checkCounts(matcher algorithms.Matcher, text []byte, want []exam.Match) error {
	if got := matcher.Count(text); got != len(want) {
		return fmt.Errorf("got Count = %d, want %d", got, len(want))
	}
	if got, want := matcher.CountDisjoint(text), len(exam.Disjoint(want)); got != want {
		return fmt.Errorf("got CountDisjoint = %d, want %d", got, want)
	}
	return nil
}

func checkWhich(matcher algorithms.Matcher, text []byte, matches []exam.Match) error {
	got := slices.Sorted(slices.Values(algorithms.Which(matcher, text)))
	return exam.CompareLists("Which", "in any order", got, exam.PatternsOf(matches))
}

// collect takes at most one match more than is wanted. It also tries stopping early.
func (c *checker) collect(call string, matches func() iter.Seq[algorithms.Match], wanted int) ([]exam.Match, error) {
	for _, stopAfter := range []int{1, wanted/2 + 1} {
		if c.Large || c.NeverStopped || wanted == 0 {
			break
		}
		calls := 0
		matches()(func(algorithms.Match) bool { calls++; return calls < stopAfter })
		if calls > stopAfter {
			return nil, fmt.Errorf("the iterator from %s goes on after it is told to stop", call)
		}
	}
	got := make([]exam.Match, 0, wanted)
	for match := range matches() {
		got = append(got, exam.Match(match))
		if len(got) > wanted {
			break
		}
	}
	return got, nil
}

func (c *checker) checkFindAll(matcher algorithms.Matcher, text []byte, all []exam.Match) error {
	want := exam.Disjoint(all)
	got, err := c.collect("FindAll", func() iter.Seq[algorithms.Match] { return algorithms.FindAll(matcher, text) }, len(want))
	if err != nil {
		return err
	}
	return exam.CompareLists("FindAll", "in text order", got, want)
}

func (c *checker) checkAll(matcher algorithms.Matcher, text []byte, want []exam.Match) error {
	got, err := c.collect("All", func() iter.Seq[algorithms.Match] { return matcher.All(text) }, len(want))
	if err != nil || slices.Equal(got, want) {
		return err
	}
	// A stable sort by pattern leaves each pattern's matches in the order given.
	byPattern := func(a, b exam.Match) int { return cmp.Compare(a.Pattern, b.Pattern) }
	slices.SortStableFunc(got, byPattern)
	return exam.CompareLists("All", "grouped by pattern", got, slices.SortedStableFunc(slices.Values(want), byPattern))
}
