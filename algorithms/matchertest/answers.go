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

// A call is one of a matcher's searches. It writes the result as exam.Judge takes it.
type call struct {
	op     string
	name   *string
	search func(algorithms.Matcher, []byte) []int
}

// digest is one number, which any other answer would most likely change. The order of a result's numbers makes no difference.
func (c call) digest(m algorithms.Matcher, text []byte) (sum int) {
	for _, number := range c.search(m, text) {
		sum += (number + 1) * (number + 1_000_003)
	}
	return sum
}

func numbers(matches iter.Seq[algorithms.Match]) (all []int) {
	for m := range matches {
		all = append(all, m.Pattern, m.Start, m.End)
	}
	return all
}

var calls = []call{
	{operation.Contains, &callContains, func(m algorithms.Matcher, text []byte) []int {
		if m.Contains(text) {
			return []int{1}
		}
		return []int{0}
	}},
	{operation.Find, &callFind, func(m algorithms.Matcher, text []byte) []int {
		if match, found := m.Find(text); found {
			return []int{match.Pattern, match.Start, match.End}
		}
		return nil
	}},
	{operation.Count, &callCount, func(m algorithms.Matcher, text []byte) []int { return []int{m.Count(text)} }},
	{operation.CountDisjoint, &callCountDisjoint, func(m algorithms.Matcher, text []byte) []int { return []int{m.CountDisjoint(text)} }},
	{operation.Which, &callWhich, algorithms.Which},
	{operation.All, &callAll, func(m algorithms.Matcher, text []byte) []int { return numbers(m.All(text)) }},
	{operation.FindAll, &callFindAll, func(m algorithms.Matcher, text []byte) []int { return numbers(algorithms.FindAll(m, text)) }},
}

func (c *checker) checkAnswers(matcher algorithms.Matcher, text []byte, want []exam.Match) error {
	for _, call := range calls {
		if call.op == operation.All || call.op == operation.FindAll { // an iterator needs more care, as it may never end
			continue
		}
		c.begin(call.name)
		if err := exam.Judge(call.op, call.search(matcher, text), want); err != nil {
			return err
		}
	}
	if err := c.checkAll(matcher, text, want); err != nil {
		return err
	}
	return c.checkFindAll(matcher, text, want)
}

// collect takes at most so many matches. It also tries stopping early.
func (c *checker) collect(call *string, matches func() iter.Seq[algorithms.Match], most int) ([]exam.Match, error) {
	c.begin(call)
	for _, stopAfter := range []int{1, (most + 1) / 2} {
		if c.Large || c.NeverStopped || most == 1 {
			break
		}
		yielded := 0
		matches()(func(algorithms.Match) bool { yielded++; return yielded < stopAfter })
		if yielded > stopAfter {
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
