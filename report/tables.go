package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/document"
	"github.com/needlebench/needlebench/report/internal/results"
)

// rowOf returns a contestant's row, which opens with its name.
func rowOf(algorithm string, more ...string) []document.Entry {
	return append([]document.Entry{{Text: analysis.Called(algorithm), Matcher: units.Name(algorithm)}}, document.Row(more...)...)
}

func (p part) growthTable() []document.Block {
	if len(p.Growths) == 0 {
		return nil
	}
	header := []string{"matcher", "slope", "reading", "sweep"}
	flagged, others := &document.Table{Header: header}, &document.Table{Header: header}
	for _, g := range p.Growths {
		row := rowOf(g.Last.Algorithm, strings.Replace(fmt.Sprintf("%.2f", g.Slope), "-0.00", "0.00", 1), "", fmt.Sprintf("%s on %s, against %s", g.Last.Op, units.Name(g.Last.Corpus), g.Axis.Name()))
		switch {
		case g.Superlinear:
			row[2] = document.Entry{Text: "superlinear", Strong: true}
			if g.AtLeast {
				row[1].Text, row[2].Text = "≥ "+row[1].Text, "superlinear, up to a timeout"
			}
			flagged.Rows = append(flagged.Rows, row)
			continue
		case g.Points < 3:
			continue
		case g.MayStop:
			row[2].Text = "growing, but only short patterns were tried"
		case g.Unsettled:
			row[2].Text = "cannot tell: it grew, but not at every size"
		case g.Step:
			row[1].Text, row[2].Text = "–", "a step, not a slope"
		case g.Axis == "m" && math.Abs(g.Slope) < 0.2:
			row[2].Text = "flat"
		case math.Abs(g.Slope-1) < 0.2 && (g.Axis == "n" || g.Last.IsCompile()):
			row[2].Text = "linear"
		}
		others.Rows = append(others.Rows, row)
	}
	blocks := []document.Block{{Paragraph: "The slope of log time against log size, over the three largest sizes that have a timing. " +
		"A linear search has slope 0 against the pattern's length, and 1 against the text's size."}}
	if flagged.Rows != nil {
		blocks = append(blocks, document.Block{Table: flagged})
	}
	return append(blocks, fold(fmt.Sprintf("Not shown to be superlinear: %s", units.Plural(len(others.Rows), "sweep")), document.Block{Table: others}))
}

// costEntries takes a contestant's compile and search, of which either may be nil.
func costEntries(costs []analysis.Cost, compile, search *results.Cell) (entries []document.Entry) {
	for i, cost := range costs {
		entry := document.Entry{Text: "–"}
		if value, known := cost.Of(compile, search); known {
			entry = document.Entry{Text: cost.Format(value), Order: value}
		} else if i == 0 && compile != nil {
			entry.Text = compile.Outcome()
		}
		entries = append(entries, entry)
	}
	return entries
}

// costTables has one for each case that was compiled, with its first search. That with most patterns is open.
func (p part) costTables() (blocks []document.Block) {
	cases := results.GroupBy(results.Filter(p.Cells, (*results.Cell).IsCompile), results.ByCase)
	slices.SortStableFunc(cases, func(a, b []*results.Cell) int { return b[0].K - a[0].K })
	for i, compiles := range cases {
		title := results.DescribeWorkload(compiles[0].CaseID)
		searches := results.Filter(p.Cells, func(c *results.Cell) bool { return c.CaseID == compiles[0].CaseID && !c.IsCompile() })
		op := ""
		if len(searches) > 0 {
			op = searches[0].Op
			title += ", built for " + op
		}

		costs := results.Filter(analysis.Costs, func(cost analysis.Cost) bool {
			return cost.Name == analysis.CompileTime.Name || slices.ContainsFunc(compiles, func(c *results.Cell) bool {
				_, known := cost.Of(c, p.Sibling(c, op))
				return known
			})
		})
		table := &document.Table{
			Header: append([]string{"matcher"}, names.Of(costs, func(c analysis.Cost) string { return c.Name })...),
		}
		for _, c := range compiles {
			table.Rows = append(table.Rows, append(rowOf(c.Algorithm), costEntries(costs, c, p.Sibling(c, op))...))
		}
		blocks = append(blocks, fold(title, document.Block{Table: table}))
		blocks[i].Fold.Open = i == 0
	}
	if blocks == nil {
		return nil
	}
	return slices.Insert(blocks, 0, document.Block{Paragraph: "The peak includes garbage that was not yet collected. A garbage collection is timed on one core with the matcher alive, " +
		"and takes a fraction of a millisecond without one. Allocations are those of one search, which is a pass over the whole text, or over all of its lines."})
}

// lateWorkTable has each search in which a matcher stalled or grew.
func (p part) lateWorkTable() []document.Block {
	table := &document.Table{Header: []string{"matcher", "what it does", "where"}}
	for _, c := range p.Cells {
		if c.Stall != nil || c.Growth != nil {
			table.Rows = append(table.Rows,
				rowOf(c.Algorithm, analysis.DescribeLateWork(c), c.Op+", "+results.DescribeWorkload(c.CaseID)))
		}
	}
	if table.Rows == nil {
		return nil
	}
	return []document.Block{{Table: table}}
}

// caseTables have a row for each algorithm and a column for each case.
func caseTables(corner string, cells []*results.Cell, entry func(c *results.Cell, rivals []*results.Cell) document.Entry) (blocks []document.Block) {
	const mostColumns = 6
	for cases := range slices.Chunk(results.GroupBy(cells, results.ByCase), mostColumns) {
		table, rows := &document.Table{Header: []string{corner}}, map[string][]document.Entry{}
		for _, algorithm := range results.Distinct(slices.Concat(cases...), results.ByAlgorithm) {
			rows[algorithm] = rowOf(algorithm, make([]string, len(cases))...)
			table.Rows = append(table.Rows, rows[algorithm])
		}
		for i, rivals := range cases {
			table.Header = append(table.Header, results.DescribeSizes(rivals[0].CaseID))
			for _, c := range rivals {
				rows[c.Algorithm][i+1] = entry(c, rivals)
			}
		}
		blocks = append(blocks, document.Block{Table: table})
	}
	return blocks
}

func (p part) timeTables(cells []*results.Cell) []document.Block {
	return caseTables(cells[0].Op, cells, func(c *results.Cell, rivals []*results.Cell) document.Entry {
		entry := timeEntry(c)
		if c.OK() {
			entry.Strong = p.IsRankable(c) && !p.CellRatio(c, p.Fastest(rivals)).Differs()
		}
		return entry
	})
}

// spreadTables is like timeTables, for the cells that timed several draws.
func spreadTables(cells []*results.Cell) []document.Block {
	return caseTables(cells[0].Op+", over patterns", cells, func(c *results.Cell, _ []*results.Cell) document.Entry {
		low, middle, high := c.Spread()
		return document.Entry{Text: units.Time(low) + " to " + units.Time(high) + c.Mark(), Order: middle}
	})
}

func timeEntry(c *results.Cell) document.Entry {
	switch {
	case c.IsEstimated():
		return document.Entry{Text: "≈ " + units.Time(c.EstimatedNs) + " (estimate)", Order: c.EstimatedNs}
	case !c.OK():
		return document.Entry{Text: c.Outcome()}
	}
	return document.Entry{Text: units.Time(c.Time.Center) + " ± " + c.Time.PctRangeString() + c.Mark(), Order: c.Time.Center}
}

// failureTable gives cells that failed alike one row.
func (p part) failureTable() []document.Block {
	failed := results.Filter(p.Cells, func(c *results.Cell) bool { return !c.OK() })
	if len(failed) == 0 {
		return nil
	}
	table := &document.Table{Header: []string{"matcher", "status", "why", "cases"}}
	for _, alike := range results.GroupBy(failed, func(c *results.Cell) [3]string { return [3]string{c.Algorithm, c.Outcome(), whyNoTiming(c)} }) {
		var where []string
		for _, c := range alike {
			where = append(where, c.Op+" "+results.DescribeCase(c.CaseID))
		}
		row := rowOf(alike[0].Algorithm, alike[0].Outcome(), whyNoTiming(alike[0]), units.List(where, 2))
		row[1].Strong = alike[0].Status.IsFinding()
		table.Rows = append(table.Rows, row)
	}
	return []document.Block{{Table: table}}
}

func whyNoTiming(c *results.Cell) string {
	if c.IsEstimated() {
		return "far behind on the start of the text; --budget 0 measures it in full"
	}
	return c.Detail
}

// commonest has a table for each of the user's texts in which patterns of theirs occur.
func (p part) commonest() (blocks []document.Block) {
	for _, c := range analysis.OwnTexts(p.Set) {
		found := c.Case.Found
		if found.Drawn || c.K == 1 || found.Occurrences <= 0 {
			continue
		}
		table := &document.Table{Header: []string{"the patterns that match most", "matches in " + units.Name(c.Corpus), "share"}}
		for _, p := range found.Commonest {
			table.Rows = append(table.Rows, document.Row(p.Pattern, units.Count(p.Occurrences), units.Percent(float64(p.Occurrences)/float64(found.Occurrences))))
		}
		blocks = append(blocks, document.Block{Table: table})
	}
	return blocks
}
