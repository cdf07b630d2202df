package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/document"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

func (p part) growthTable() []document.Block {
	if len(p.Growths) == 0 {
		return nil
	}
	header := []string{"contestant", "corpus", "operation", "against", "slope", "reading"}
	flagged, others := &document.Table{Header: header}, &document.Table{Header: header}
	for _, g := range p.Growths {
		row := document.Row(units.Name(g.Last.Algorithm), units.Name(g.Last.Corpus), g.Last.Op, string(g.Axis), fmt.Sprintf("%.2f", g.Slope), "")
		switch {
		case g.Superlinear:
			row[5] = document.Entry{Text: "superlinear", Strong: true}
			if g.AtLeast {
				row[4].Text, row[5].Text = "≥ "+row[4].Text, "superlinear, up to a timeout"
			}
			flagged.Rows = append(flagged.Rows, row)
			continue
		case g.Points < 3:
			continue
		case g.Step:
			row[4].Text, row[5].Text = "–", "a step, not a slope"
		case g.Axis == "m" && math.Abs(g.Slope) < 0.2:
			row[5].Text = "flat"
		case math.Abs(g.Slope-1) < 0.2 && (g.Axis == "n" || g.Last.IsCompile()):
			row[5].Text = "linear"
		}
		others.Rows = append(others.Rows, row)
	}
	blocks := []document.Block{{Paragraph: "The slope of log time against log size, over the three largest sizes that have a timing. " +
		"A linear search has slope 0 against m and 1 against n."}}
	if flagged.Rows != nil {
		blocks = append(blocks, document.Block{Table: flagged})
	}
	return append(blocks, fold(fmt.Sprintf("Not superlinear: %s", units.Plural(len(others.Rows), "sweep")), document.Block{Table: others}))
}

// costTables has one for each case that was compiled, with its first search. That with most patterns is open.
func (p part) costTables() (blocks []document.Block) {
	cases := results.GroupBy(results.Filter(p.Cells, (*results.Cell).IsCompile), results.ByCase)
	slices.SortStableFunc(cases, func(a, b []*results.Cell) int { return b[0].K - a[0].K })
	for i, compiles := range cases {
		title := units.Case(compiles[0].CaseID)
		searches := results.Filter(p.Cells, func(c *results.Cell) bool { return c.CaseID == compiles[0].CaseID && !c.IsCompile() })
		op := ""
		if len(searches) > 0 {
			op = searches[0].Op
			title += ", built for " + op
		}

		table := &document.Table{Header: append([]string{"contestant"}, names.Of(analysis.Costs, func(c analysis.Cost) string { return c.Name })...)}
		for _, c := range compiles {
			row := document.Row(units.Name(c.Algorithm))
			for _, cost := range analysis.Costs {
				entry := document.Entry{Text: "–"}
				if value, known := cost.Of(c, p.Sibling(c, op)); known {
					entry.Text = cost.Format(value)
				}
				row = append(row, entry)
			}
			if !c.OK() {
				row[1].Text = c.Outcome()
			}
			table.Rows = append(table.Rows, row)
		}
		blocks = append(blocks, fold(title, document.Block{Table: table}))
		blocks[i].Fold.Open = i == 0
	}
	if blocks == nil {
		return nil
	}
	return slices.Insert(blocks, 0, document.Block{Paragraph: "The peak includes garbage that was not yet collected. A garbage collection is timed on one core with the matcher alive, " +
		"and takes a fraction of a millisecond without one. One search is a pass over the whole text, or over all of its lines."})
}

// caseTable has a row for each algorithm and a column for each case.
func caseTable(corner string, cells []*results.Cell, entry func(c *results.Cell, rivals []*results.Cell) document.Entry) *document.Table {
	table := &document.Table{Header: []string{corner}}
	cases, rowOf := results.GroupBy(cells, results.ByCase), map[string][]document.Entry{}
	for _, own := range results.GroupBy(cells, results.ByAlgorithm) {
		row := make([]document.Entry, 1+len(cases))
		row[0].Text, rowOf[own[0].Algorithm] = units.Name(own[0].Algorithm), row
		table.Rows = append(table.Rows, row)
	}
	for i, rivals := range cases {
		table.Header = append(table.Header, units.Sizes(rivals[0].CaseID))
		for _, c := range rivals {
			rowOf[c.Algorithm][i+1] = entry(c, rivals)
		}
	}
	return table
}

func (p part) timeTable(cells []*results.Cell) *document.Table {
	return caseTable(cells[0].Op, cells, func(c *results.Cell, rivals []*results.Cell) document.Entry {
		if !c.OK() {
			return document.Entry{Text: timeText(c)}
		}
		return document.Entry{Text: timeText(c) + c.Mark(), Strong: p.IsRankable(c) && !p.CellRatio(c, p.Fastest(rivals)).Differs()}
	})
}

// spreadTable is like timeTable, for the cells that timed several draws.
func spreadTable(cells []*results.Cell) *document.Table {
	return caseTable(cells[0].Op+", over patterns", cells, func(c *results.Cell, _ []*results.Cell) document.Entry {
		low, _, high := c.Spread()
		return document.Entry{Text: units.Time(low) + " to " + units.Time(high)}
	})
}

func timeText(c *results.Cell) string {
	if c.IsEstimated() {
		return "≈ " + units.Time(c.EstimatedNs) + " (estimate)"
	}
	if !c.OK() {
		return c.Outcome()
	}
	return units.Time(c.Time.Center) + " ± " + c.Time.PctRangeString()
}

// failureTable gives cells that failed alike one row.
func (p part) failureTable() []document.Block {
	failed := results.Filter(p.Cells, func(c *results.Cell) bool { return !c.OK() })
	if len(failed) == 0 {
		return nil
	}
	table := &document.Table{Header: []string{"contestant", "status", "why", "cells"}}
	for _, alike := range results.GroupBy(failed, func(c *results.Cell) [3]string { return [3]string{c.Algorithm, c.Outcome(), whyNoTiming(c)} }) {
		var where []string
		for _, c := range alike {
			where = append(where, c.Op+" "+units.Case(c.CaseID))
		}
		row := document.Row(units.Name(alike[0].Algorithm), alike[0].Outcome(), whyNoTiming(alike[0]), units.List(where, 2))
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
		table := &document.Table{Header: []string{"pattern", "matches in " + units.Name(c.Corpus), "share"}}
		for _, p := range found.Commonest {
			table.Rows = append(table.Rows, document.Row(p.Pattern, units.Count(p.Occurrences), units.Percent(float64(p.Occurrences)/float64(found.Occurrences))))
		}
		blocks = append(blocks, document.Block{Table: table})
	}
	return blocks
}
