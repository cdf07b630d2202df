package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/document"
	"github.com/needlebench/needlebench/report/internal/plots"
	"github.com/needlebench/needlebench/report/internal/results"
)

func (p part) marksLegend() string {
	return asSentences(results.MarksIn(strings.Join(results.Distinct(p.Cells, (*results.Cell).Mark), "")))
}

// jobs has a plot for each job, and beside it a table of the same matchers.
func (p part) jobs(out *folder) (blocks []document.Block) {
	const rowsInAll, leastRows = 80, 8
	jobs := results.Filter(p.Jobs(), func(r analysis.Ranking) bool { return len(r.Ranked()) > 0 })
	if len(jobs) == 0 {
		return nil
	}
	rows := max(leastRows, rowsInAll/len(jobs))

	intro := "A speed is the geometric mean over a job's cases, or for hostile text, that of the slowest case. " +
		"An interval is that of the ratio in the table, and matchers that it cannot tell apart share a rank. " +
		"A matcher that lacks some cases is placed by the cases that it shares with each of the others. "
	if len(p.Algorithms) > rows {
		intro += "These are the leaders. Choose matchers at the top to see others, or open every ranking in full below. "
	}
	blocks = []document.Block{{Paragraph: intro + p.marksLegend()}}
	for _, r := range jobs {
		leaders := names.Of(r.FastestFirst(), func(e analysis.Entry) string { return e.Algorithm })
		leaders = append(leaders[:min(rows, len(leaders))], r.Baseline)
		leads := func(e analysis.Entry) bool { return slices.Contains(leaders, e.Algorithm) || p.IsUsers(e.Algorithm) }
		table, remarks := p.costedTable(r, leads)
		blocks = append(blocks, document.Block{Anchor: p.anchorOf(r), Beside: [][]document.Block{
			{out.addPlot(plots.Ranking(r, leads))}, {{Table: table}, {Paragraph: strings.Join(remarks, " ")}},
		}})
	}
	return blocks
}

func (p part) costedTable(r analysis.Ranking, leads func(analysis.Entry) bool) (table *document.Table, remarks []string) {
	table = &document.Table{Header: []string{units.Capital(cmp.Or(r.Job, r.Title)), "GB/s", "speed over " + analysis.Called(r.Baseline)}}
	if r.Op == operation.Compile {
		table.Header[1] = "time"
	}
	remarks = []string{fmt.Sprintf("Operation: %s, in %s.", r.Op, units.Plural(r.Cases, "case"))}
	var costs []analysis.Cost
	compiles := r.CompileFor()
	if compiles != nil {
		costs = []analysis.Cost{analysis.CompileTime, analysis.MemoryKept}
		table.Header = append(table.Header, costs[0].Name, costs[1].Name)
		remarks = append(remarks, "The case is "+results.DescribeWorkload(compiles[0].CaseID)+".")
	}

	placed := r.FastestFirst()
	for place, e := range inTableOrder(r) {
		row := append(rowOf(e.Algorithm), document.Entry{Text: r.Figure(e), Order: sortKey(r, e)}, ratioEntry(e))
		if row[0].Follower = !leads(e); place < len(placed) {
			row[0].Standing = &document.Standing{Place: place, Rank: e.Rank, Label: r.Label(e), Figure: r.Figure(e)}
		}
		if e.Why != "" {
			row[0].Text += " (" + e.Why + ")"
		}
		var compile, search *results.Cell
		if at := slices.IndexFunc(compiles, func(c *results.Cell) bool { return c.Algorithm == e.Algorithm }); at >= 0 {
			compile, search = compiles[at], p.HeaviestSearch(compiles[at], r.Op)
		}
		table.Rows = append(table.Rows, append(row, costEntries(costs, compile, search)...))
	}

	if r.Reading > 0 && r.Entries[0].Score > r.Reading {
		remarks = append(remarks, fmt.Sprintf("A plain loop that only loads each cache line of the text runs at %s GB/s. "+
			"A search can beat that by skipping lines, or by asking for them earlier.", units.Rounded(r.Reading)))
	} else if r.Reading > 0 {
		remarks = append(remarks, fmt.Sprintf("Just reading the text, with no search, runs at %s GB/s.", units.Rounded(r.Reading)))
	}
	return table, remarks
}

// inTableOrder puts those that have no place last.
func inTableOrder(r analysis.Ranking) []analysis.Entry {
	groups := results.GroupBy(append(r.FastestFirst(), r.Entries...), func(e analysis.Entry) string { return e.Algorithm })
	return names.Of(groups, func(same []analysis.Entry) analysis.Entry { return same[0] })
}

// sortKey follows the figure as it is shown, which for a compile is a time.
func sortKey(r analysis.Ranking, e analysis.Entry) float64 {
	if r.Op == operation.Compile && e.Score > 0 {
		return 1 / e.Score
	}
	return e.Score
}

func ratioEntry(e analysis.Entry) document.Entry {
	switch {
	case e.Rank == 0 || e.Ratio.Value == 0:
		return document.Entry{}
	case e.RatioEstimated:
		return document.Entry{Text: "≈" + units.Rounded(e.Ratio.Value) + "×", Order: e.Ratio.Value}
	}
	return document.Entry{Text: analysis.FormatRatio(e.Ratio), Order: e.Ratio.Value}
}

// answers has the plot of each.
func (p part) answers(out *folder) []document.Block {
	return inColumns(names.Of(p.Answers, func(a analysis.Answer) document.Block {
		return out.addPlot(plots.Ratios("question-"+a.Label, a.Question, a.Ratios))
	}))
}

func (p part) rankings() (blocks []document.Block) {
	for _, r := range p.Rankings {
		summary := fmt.Sprintf("%s: %s, %s", units.Capital(cmp.Or(r.Job, r.Title)), r.Op, units.Plural(r.Cases, "case"))
		table, _ := p.costedTable(r, func(analysis.Entry) bool { return true })
		table.Header = append(table.Header, "rank", "slowest on")
		for i, e := range inTableOrder(r) {
			if e.Rank > 0 {
				table.Rows[i] = append(table.Rows[i], document.Row(fmt.Sprint(e.Rank), results.DescribeWorkload(e.Slowest.CaseID))...)
			} else {
				table.Rows[i] = append(table.Rows[i], document.Row("–", "")...)
			}
		}
		blocks = append(blocks, fold(summary, document.Block{Table: table}))
	}
	return blocks
}

func (p part) crossovers() []document.Block {
	if len(p.Crossovers) == 0 {
		return nil
	}
	table := &document.Table{Header: []string{"who is fastest", "the sweep's first case"}}
	for _, c := range p.Crossovers {
		table.Rows = append(table.Rows, document.Row(c.String(), c.Case()))
	}
	return []document.Block{{Table: table}}
}
