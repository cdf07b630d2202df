package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/document"
	"github.com/needlebench/needlebench/report/internal/plots"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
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
	table = &document.Table{Header: []string{units.Capital(r.Job), "GB/s", "speed over " + analysis.Called(r.Baseline)}}
	if r.Op == operation.Compile {
		table.Header[1] = "time"
	}
	remarks = []string{fmt.Sprintf("Operation: %s, in %s.", r.Op, units.Plural(r.Cases, "case"))}
	var costs []analysis.Cost
	compiles := r.CompileFor()
	if compiles != nil {
		costs = []analysis.Cost{analysis.CompileTime, analysis.MemoryKept}
		table.Header = append(table.Header, costs[0].Name, costs[1].Name)
		remarks = append(remarks, "The case is "+units.Workload(compiles[0].CaseID)+".")
	}

	placed := r.FastestFirst()
	isUnplaced := func(e analysis.Entry) bool {
		return !slices.ContainsFunc(placed, func(other analysis.Entry) bool { return other.Algorithm == e.Algorithm })
	}
	for place, e := range slices.Concat(placed, results.Filter(r.Entries, isUnplaced)) {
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
	var figures []document.Block
	for _, a := range p.Answers {
		name := "question-" + a.Label
		if len(a.Ratios) > 0 {
			figures = append(figures, out.addPlot(plots.Ratios(name, a.Question, a.Ratios)))
		} else if len(a.Sweep) > 0 {
			for _, plot := range (plots.Sweep{Set: p.Set, Cells: a.Sweep, Axis: "k", Measure: plots.Throughput}).Plots() {
				plot.Name = name
				figures = append(figures, out.addPlot(plot))
			}
		}
	}
	return inColumns(figures)
}

func (p part) rankings() (blocks []document.Block) {
	for _, r := range p.Rankings {
		summary := fmt.Sprintf("%s: %s, %s", units.Capital(cmp.Or(r.Job, r.Title)), r.Op, units.Plural(r.Cases, "case"))
		blocks = append(blocks, fold(summary, document.Block{Table: rankingTable(r)}))
	}
	return blocks
}

func rankingTable(r analysis.Ranking) *document.Table {
	measure := "geometric mean"
	if r.Worst {
		measure = "slowest case"
	}
	table := &document.Table{Header: []string{"matcher", "rank", measure, "speed over " + analysis.Called(r.Baseline), "slowest on", "what it lacks"}}
	for _, e := range r.Entries {
		row := rowOf(e.Algorithm, "–", "", "", "", e.Why)
		if e.Score > 0 {
			row[2] = document.Entry{Text: r.FormatScore(e.Score) + e.Mark(), Order: sortKey(r, e)}
		}
		if e.Estimated && e.Score > 0 {
			row[2].Text = "≈ " + row[2].Text
		}
		if e.Rank > 0 {
			row[0].Strong, row[1].Text, row[3], row[4].Text = e.Rank == 1, fmt.Sprint(e.Rank), ratioEntry(e), units.Workload(e.Slowest.CaseID)
		}
		table.Rows = append(table.Rows, row)
	}
	return table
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
