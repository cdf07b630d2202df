package matchertest

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/trait"
)

func (c *checker) occurrences(text string) []exam.Match {
	return exam.Occurrences(text, c.Patterns, c.mode)
}

func (c *checker) checkAnswers(matcher algorithms.Matcher, text []byte, want []exam.Match) error {
	for _, check := range []func(*checker, algorithms.Matcher, []byte, []exam.Match) error{
		(*checker).checkFirst, (*checker).checkCounts, (*checker).checkAll,
		(*checker).checkFindAll, (*checker).checkWhich,
	} {
		if err := check(c, matcher, text, want); err != nil {
			return err
		}
	}
	return nil
}

func (c *checker) checkFirst(matcher algorithms.Matcher, text []byte, want []exam.Match) error {
	c.begin(&callContains)
	if got := matcher.Contains(text); got != (len(want) > 0) {
		return fmt.Errorf("got Contains = %v, want %v", got, !got)
	}
	c.begin(&callFind)
	got, found := matcher.Find(text)
	switch {
	case found && len(want) == 0:
		return fmt.Errorf("got Find = %+v, want no match", got)
	case len(want) > 0 && (!found || exam.Match(got) != want[0]):
		return fmt.Errorf("got Find = %+v, %v, want %+v", got, found, want[0])
	}
	return nil
}

func (c *checker) checkCounts(matcher algorithms.Matcher, text []byte, want []exam.Match) error {
	c.begin(&callCount)
	if got := matcher.Count(text); got != len(want) {
		return fmt.Errorf("got Count = %d, want %d", got, len(want))
	}
	c.begin(&callCountDisjoint)
	if got, want := matcher.CountDisjoint(text), len(exam.Disjoint(want)); got != want {
		return fmt.Errorf("got CountDisjoint = %d, want %d", got, want)
	}
	return nil
}

func (c *checker) checkWhich(matcher algorithms.Matcher, text []byte, matches []exam.Match) error {
	c.begin(&callWhich)
	got := slices.Sorted(slices.Values(algorithms.Which(matcher, text)))
	return exam.CompareLists("Which", "in any order", got, exam.PatternsOf(matches))
}

// collect takes at most so many matches. It also tries stopping early.
func (c *checker) collect(call *string, matches func() iter.Seq[algorithms.Match], most int) ([]exam.Match, error) {
	c.begin(call)
	for _, stopAfter := range []int{1, (most + 1) / 2} {
		if c.Large || c.NeverStopped || most == 1 {
			break
		}
		calls := 0
		matches()(func(algorithms.Match) bool { calls++; return calls < stopAfter })
		if calls > stopAfter {
			return nil, fmt.Errorf("the iterator from %s goes on after it is told to stop", *call)
		}
	}
	got := make([]exam.Match, 0, most-1)
	for match := range matches() {
		c.calls.Add(1)
		if got = append(got, exam.Match(match)); len(got) == most {
			break
		}
	}
	return got, nil
}

func (c *checker) checkFindAll(matcher algorithms.Matcher, text []byte, all []exam.Match) error {
	// Ours may call Find again after each match, and a Find may read the whole text.
	const mostDerived = 100
	want, call := exam.Disjoint(all), &callFindAll
	most := len(want) + 1
	if _, isOwn := matcher.(trait.FindAller[algorithms.Match]); !isOwn {
		call = &callFind
	}
	if len(want) > mostDerived && trait.Derives(matcher, operation.FindAll) {
		want, most = want[:mostDerived], mostDerived
	}
	got, err := c.collect(call, func() iter.Seq[algorithms.Match] { return algorithms.FindAll(matcher, text) }, most)
	if err != nil {
		return err
	}
	return exam.CompareLists("FindAll", "in text order", got, want)
}

func (c *checker) checkAll(matcher algorithms.Matcher, text []byte, want []exam.Match) error {
	err := c.checkEvery(&callAll, func() iter.Seq[algorithms.Match] { return matcher.All(text) }, want)
	own, isVisitor := matcher.(trait.Visitor[algorithms.Match])
	if err != nil || !isVisitor {
		return err
	}
	visit := func(yield func(algorithms.Match) bool) { own.VisitAll(text, yield) }
	return c.checkEvery(&callVisitAll, func() iter.Seq[algorithms.Match] { return visit }, want)
}

func (c *checker) checkEvery(call *string, matches func() iter.Seq[algorithms.Match], want []exam.Match) error {
	got, err := c.collect(call, matches, len(want)+1)
	if err != nil || slices.Equal(got, want) {
		return err
	}
	// A stable sort by pattern leaves each pattern's matches in the order given.
	byPattern := func(a, b exam.Match) int { return cmp.Compare(a.Pattern, b.Pattern) }
	slices.SortStableFunc(got, byPattern)
	return exam.CompareLists(*call, "grouped by pattern", got, slices.SortedStableFunc(slices.Values(want), byPattern))
}
