package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/document"
	"github.com/needlebench/needlebench/report/internal/plots"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// answers gives each question with its answer, and a plot of those whom it concerns.
func (p part) answers(out *folder) (blocks []document.Block) {
	for _, a := range p.Answers {
		lines := a.Lines()
		name := "question-" + lines[0].Label
		blocks = append(blocks, document.Block{Subheading: a.Question}, document.Block{Facts: asFacts(lines)})
		if len(a.Ratios) > 0 {
			blocks = append(blocks, out.addPlot(plots.Ratios(p.whole, name, a.RatioOf, a.Ratios)))
		} else if len(a.Sweep) > 0 {
			if plot, drawn := plots.Sweep(p.Set, a.Sweep, "k", plots.Throughput); drawn {
				blocks = append(blocks, out.addPlot(plot.Narrowed(name)))
			}
		}
	}
	return blocks
}

const derivedLegend = "‡: the library has no call for this operation, so our adapter derived it from the library's matches."

func (p part) rankings(out *folder) (blocks []document.Block) {
	for _, r := range p.Rankings {
		var inside []document.Block
		var rows []analysis.LabelledRatio
		for _, e := range r.Entries {
			if e.Rank > 0 {
				label := fmt.Sprintf("%d. %s", e.Rank, units.Name(e.Algorithm)) + e.Slowest.Mark()
				if first, _, hasMore := strings.Cut(e.Why, ", "); hasMore { // the table has them all
					label += " (" + first + ", …)"
				} else if first != "" {
					label += " (" + first + ")"
				}
				rows = append(rows, analysis.LabelledRatio{Label: label, Algorithm: e.Algorithm, Ratio: e.Ratio})
			}
		}
		table := document.Block{Table: rankingTable(r)}
		if r.Main && len(rows) > 1 {
			title := "speed over " + units.Name(r.Baseline) + "'s"
			inside = append(inside, out.addPlot(plots.Ratios(p.Set, "ranking-"+r.Title, title, rows)))
			table = fold("As a table, with those who are unranked", table)
		}
		block := fold(fmt.Sprintf("%s: %s, %s", r.Title, r.Op, units.Plural(r.Cases, "case")), append(inside, table)...)
		block.Fold.Open = r.Main
		blocks = append(blocks, block)
	}
	if slices.ContainsFunc(p.Cells, func(c *results.Cell) bool { return c.Derived }) {
		blocks = slices.Insert(blocks, 0, document.Block{Paragraph: derivedLegend})
	}
	return blocks
}

func rankingTable(r analysis.Ranking) *document.Table {
	measure := "geometric mean"
	if r.Worst {
		measure = "slowest case"
	}
	table := &document.Table{Header: []string{"rank", "contestant", measure, "speed over " + units.Name(r.Baseline), "slowest on", "what it lacks"}}
	for _, e := range r.Entries {
		row := document.Row("–", units.Name(e.Algorithm), "", "", "", e.Why)
		switch {
		case e.Rank > 0:
			row = document.Row(fmt.Sprint(e.Rank), units.Name(e.Algorithm)+e.Slowest.Mark(), r.FormatScore(e.Score), analysis.FormatRatio(e.Ratio), units.Case(e.Slowest.CaseID), e.Why)
			row[1].Strong = e.Rank == 1
		case e.Score == 0:
		case e.Estimated:
			row[2].Text = "≈ " + r.FormatScore(e.Score)
		default:
			row[2].Text = r.FormatScore(e.Score) + e.Slowest.Mark()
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
