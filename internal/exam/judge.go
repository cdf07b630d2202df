package exam

import (
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/operation"
)

// Answer returns the right answer to a search, given the text's Occurrences. That is one number for
// contains and for a count, the patterns for which, and else the pattern, start and end of each match.
func Answer(op string, all []Match) (numbers []int) {
	switch op {
	case operation.Contains:
		return []int{min(1, len(all))}
	case operation.Count:
		return []int{len(all)}
	case operation.CountDisjoint:
		return []int{len(Disjoint(all))}
	case operation.Which:
		return slices.Compact(slices.Sorted(slices.Values(names.Of(all, func(m Match) int { return m.Pattern }))))
	case operation.Find:
		all = all[:min(1, len(all))]
	case operation.FindAll:
		all = Disjoint(all)
	}
	for _, m := range all {
		numbers = append(numbers, m.Pattern, m.Start, m.End)
	}
	return numbers
}

// Matches reads an answer that lists them.
func Matches(numbers []int) (matches []Match) {
	for three := range slices.Chunk(numbers, 3) {
		matches = append(matches, Match{Pattern: three[0], Start: three[1], End: three[2]})
	}
	return matches
}

// Judge says what is wrong with an answer, or returns nil.
func Judge(op string, got []int, all []Match) error {
	want := Answer(op, all)
	if slices.Equal(got, want) {
		return nil
	}
	switch op {
	case operation.Which:
		return CompareLists(op, "in any order", slices.Sorted(slices.Values(got)), want)
	case operation.Find:
		return CompareLists(op, "the leftmost match", Matches(got), Matches(want))
	case operation.FindAll:
		return CompareLists(op, "in text order, with no overlaps", Matches(got), Matches(want))
	case operation.All:
		return CompareLists(op, "in any order, with overlaps", Leftmost(Matches(got), mode.Mode{}), Leftmost(Matches(want), mode.Mode{}))
	}
	hint := ""
	if op == operation.Count && got[0] == len(Disjoint(all)) {
		hint = ": that is the count with no overlaps, and count takes those too"
	} else if op == operation.CountDisjoint && got[0] == len(all) {
		hint = ": that is the count with overlaps, and count-disjoint resumes at the end of each match"
	}
	return fmt.Errorf("got %s = %d, want %d%s", op, got[0], want[0], hint)
}
