package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/document"
	"github.com/needlebench/needlebench/report/internal/plots"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

const marksLegend = "‡: the library has no call for this operation, so our adapter derived it from the library's matches. " +
	"†: the library reports no positions, so our adapter does the locating, and it is not ranked."

// jobs has a plot for each job, and beside it a table of the same contestants.
func (p part) jobs(out *folder) (blocks []document.Block) {
	const rowsInAll, leastRows = 80, 8
	jobs := results.Filter(p.Jobs(), func(r analysis.Ranking) bool { return len(r.Ranked()) > 0 })
	if len(jobs) == 0 {
		return nil
	}
	rows := max(leastRows, rowsInAll/len(jobs))

	intro := "A speed is the geometric mean over a job's cases, or for hostile text, that of the slowest case. " +
		"An interval is that of the ratio in the table, and matchers that it cannot tell apart share a rank. " +
		"One that lacks some cases is placed by those that it shares with each of the others."
	if len(p.Algorithms) > rows {
		intro += " These are the leaders. Choose matchers at the top to see others, or open every ranking in full below."
	}
	if slices.ContainsFunc(p.Cells, func(c *results.Cell) bool { return c.Mark() != "" }) {
		intro += " " + marksLegend
	}
	blocks = []document.Block{{Paragraph: intro}}
	for _, r := range jobs {
		entries := leaders(r, rows)
		table, remarks := p.costedTable(r)
		for i, e := range r.Entries {
			isIt := func(leader analysis.Entry) bool { return leader.Algorithm == e.Algorithm }
			table.Rows[i][0].Follower = !slices.ContainsFunc(entries, isIt)
		}
		figure := out.addPlot(plots.Ranking(r, entries))
		figure.Figure.OfLeaders = true
		beside := []document.Block{{Table: table}, {Paragraph: strings.Join(remarks, " ")}}
		blocks = append(blocks, document.Block{Anchor: p.anchorOf(r), Beside: [][]document.Block{{figure}, beside}})
	}
	return blocks
}

// leaders returns so many entries at most, among which is the baseline.
func leaders(r analysis.Ranking, most int) []analysis.Entry {
	ranked := r.Ranked()
	if at := slices.IndexFunc(ranked, func(e analysis.Entry) bool { return e.Algorithm == r.Baseline }); at >= most {
		ranked[most-1] = ranked[at]
	}
	return ranked[:min(most, len(ranked))]
}

func (p part) costedTable(r analysis.Ranking) (table *document.Table, remarks []string) {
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
		remarks = append(remarks, "Compiled for "+units.Workload(compiles[0].CaseID)+".")
	}

	for _, e := range r.Entries {
		row := append(rowOf(e.Algorithm), document.Entry{Text: r.Figure(e), Order: sortKey(r, e)}, ratioEntry(e))
		row[0].Standing = standingOf(r, e)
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

// standingOf returns nil for one with no figure that can stand beside the others'.
func standingOf(r analysis.Ranking, e analysis.Entry) *document.Standing {
	if e.Score == 0 || e.Rank == 0 && !e.Estimated {
		return nil
	}
	s := &document.Standing{Rank: e.Rank, Label: r.Label(e), Figure: r.Figure(e)}
	slowest, fastest := e.Score, e.Score
	for _, other := range r.Entries {
		if other.Score > 0 {
			slowest, fastest = min(slowest, other.Score), max(fastest, other.Score)
		}
	}
	const least = 2 // so that the slowest has a bar too
	s.Bar = math.Log(least*e.Score/slowest) / math.Log(least*fastest/slowest)
	return s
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
			for _, plot := range plots.Sweeps(p.Set, "", a.Sweep, "k", plots.Throughput) {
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
			row[2] = document.Entry{Text: r.FormatScore(e.Score), Order: sortKey(r, e)}
		}
		switch {
		case e.Estimated && e.Score > 0:
			row[2].Text = "≈ " + row[2].Text
		case e.Slowest != nil:
			row[0].Text += e.Slowest.Mark()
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
