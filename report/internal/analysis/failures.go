package analysis

import (
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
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
		names = append(names, fmt.Sprintf("%s (%d)", units.Name(own[0].Algorithm), len(own)))
	}
	return units.List(names, 3)
}

func explainedFailures(set *results.Set, label string, status benchfile.Status) []Line {
	failed := withStatus(set, status)
	if len(failed) == 0 {
		return nil
	}
	return statement(label, tally(failed), fmt.Sprintf("first on %s: %.160s", units.Case(failed[0].CaseID), failed[0].Detail))
}

// faults has what verify found before the run.
func faults(set *results.Set) (lines []Line) {
	for _, a := range set.Algorithms {
		if a.Fault != "" {
			lines = append(lines, statement("FAILS VERIFY", fmt.Sprintf("%s, which is not ranked: %.300s", units.Name(a.Name), a.Fault))...)
		}
	}
	return lines
}

func limitsReached(set *results.Set) []Line {
	var clauses []string
	timeouts := withStatus(set, benchfile.Timeout)
	if searching := results.Filter(timeouts, func(c *results.Cell) bool { return !c.TimedOutCompiling() }); len(searching) > 0 {
		clauses = append(clauses, tally(searching)+" in searching")
	}
	if compiling := results.Filter(timeouts, (*results.Cell).TimedOutCompiling); len(compiling) > 0 {
		clauses = append(clauses, tally(compiling)+" in compiling")
	}
	lines := statement("Timed out", clauses...)
	if hungry := withStatus(set, benchfile.OutOfMemory); len(hungry) > 0 {
		lines = append(lines, statement("Out of memory", tally(hungry))...)
	}
	return lines
}

// missed names the texts in which none of the user's patterns occurs.
func missed(set *results.Set) []Line {
	texts := results.Distinct(results.Filter(set.Cells, func(c *results.Cell) bool { return c.Case.NoMatch }), corpusName)
	causes := results.Distinct(set.Cells, func(c *results.Cell) string { return c.Case.Cause })
	causes = slices.DeleteFunc(causes, func(cause string) bool { return cause == "" })
	if texts == nil {
		return nil
	}
	clause := fmt.Sprintf("in %s, so this times a scan with no matches", units.List(texts, 3))
	return statement("Nothing matched", append([]string{clause}, causes[:min(len(causes), 2)]...)...)
}
