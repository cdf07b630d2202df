package analysis

import (
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

func withStatus(set *results.Set, status benchfile.Status) []*results.Cell {
	return results.Filter(set.Cells, func(c *results.Cell) bool { return c.Status == status })
}

// tally names the algorithms with the most of the cells.
func tally(cells []*results.Cell) string {
	var names []string
	groups := results.GroupBy(cells, results.ByAlgorithm)
	slices.SortStableFunc(groups, func(a, b []*results.Cell) int { return len(b) - len(a) })
	for _, own := range groups {
		names = append(names, fmt.Sprintf("%s (%s)", Called(own[0].Algorithm), units.Plural(len(own), "case")))
	}
	return units.List(names, 3)
}

func explainedFailures(set *results.Set, label string, status benchfile.Status) []Line {
	failed := withStatus(set, status)
	if len(failed) == 0 {
		return nil
	}
	return statement(label, tally(failed)+".", fmt.Sprintf("The first was on %s: %.160s", results.DescribeWorkload(failed[0].CaseID), failed[0].Detail))
}

// faults has what verify found before the run.
func faults(set *results.Set) (lines []Line) {
	for _, a := range set.Algorithms {
		if a.Fault != "" {
			lines = append(lines, statement("FAILS VERIFY", fmt.Sprintf("%s, which is not ranked: %.300s", Called(a.Name), a.Fault))...)
		}
	}
	return lines
}

func limitsReached(set *results.Set) []Line {
	var sentences []string
	add := func(what string, cells []*results.Cell) {
		if len(cells) > 0 {
			sentences = append(sentences, what+" for "+tally(cells)+".")
		}
	}
	timeouts := withStatus(set, benchfile.Timeout)
	add("Searching timed out", results.Filter(timeouts, func(c *results.Cell) bool { return !c.TimedOutCompiling() }))
	add("Compiling timed out", results.Filter(timeouts, (*results.Cell).TimedOutCompiling))
	add("Memory ran out", withStatus(set, benchfile.OutOfMemory))
	return statement("Who hit a limit?", sentences...)
}

// missed names the texts in which none of the user's patterns occurs.
func missed(set *results.Set) []Line {
	texts := results.Distinct(results.Filter(set.Cells, func(c *results.Cell) bool { return c.Case.NoMatch }), corpusName)
	causes := results.Distinct(set.Cells, func(c *results.Cell) string { return c.Case.Cause })
	causes = slices.DeleteFunc(causes, func(cause string) bool { return cause == "" })
	if texts == nil {
		return nil
	}
	sentences := []string{fmt.Sprintf("in %s, so this times a scan with no matches.", units.List(texts, 3))}
	for _, cause := range causes[:min(len(causes), 2)] {
		sentences = append(sentences, "A likely cause: "+cause+".")
	}
	return statement("Nothing matched", sentences...)
}
