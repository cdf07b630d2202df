package exam

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/internal/operation"
)

// Judge says what is wrong with a Remote's answer, given the text's Occurrences, or returns nil.
func Judge(op string, answer []int, all []Match) error {
	switch op {
	case operation.Contains:
		if want := min(1, len(all)); answer[0] != want {
			return fmt.Errorf("got contains = %d, want %d", answer[0], want)
		}
		return nil
	case operation.Count, operation.CountDisjoint:
		return judgeCount(op, answer[0], len(all), len(Disjoint(all)))
	case operation.Which:
		return CompareLists(op, "in any order", slices.Sorted(slices.Values(answer)), PatternsOf(all))
	}

	var got []Match
	for numbers := range slices.Chunk(answer, 3) {
		got = append(got, Match{Pattern: numbers[0], Start: numbers[1], End: numbers[2]})
	}
	switch op {
	case operation.Find:
		return CompareLists(op, "the leftmost match", got, all[:min(1, len(all))])
	case operation.FindAll:
		return CompareLists(op, "in text order, with no overlaps", got, Disjoint(all))
	}
	byStart := func(a, b Match) int { return cmp.Or(a.Start-b.Start, a.Pattern-b.Pattern) }
	slices.SortFunc(got, byStart)
	slices.SortFunc(all, byStart)
	return CompareLists(op, "in any order, with overlaps", got, all)
}

func judgeCount(op string, got, overlapping, apart int) error {
	want, other := apart, overlapping
	hint := ": that is the count with overlaps, and count-disjoint resumes at the end of each match"
	if op == operation.Count {
		want, other = overlapping, apart
		hint = ": that is the count with no overlaps, and count takes those too"
	}
	if got == want {
		return nil
	}
	if got != other {
		hint = ""
	}
	return fmt.Errorf("got a count of %d, want %d%s", got, want, hint)
}
