package report

import (
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/document"
	"github.com/needlebench/needlebench/report/internal/plots"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// page lays out the report, and adds its plots to out.
func (r *Report) page(out *folder) *document.Document {
	page := &document.Document{Title: "needlebench report"}
	for _, p := range r.parts {
		if p.Partial {
			page.Title = "needlebench report (partial)"
		}
		page.Add(document.Block{Paragraph: p.heading(p.scope())}, document.Block{Facts: asFacts(p.Verdict)})
	}
	for _, p := range r.parts {
		section := func(heading string, blocks []document.Block) {
			if len(blocks) > 0 {
				page.Add(document.Block{Heading: p.heading(heading)})
				page.Add(blocks...)
			}
		}
		section("The patterns that match most", p.commonest())
		section("Questions", p.answers(out))
		section("Rankings", p.rankings(out))
		section("Compile time and memory", p.costTables())
		section("At a glance", p.heatMaps(out))
		section("Where the winner changes", p.crossovers())
		section("Growth", p.growthTable())
		section("Each corpus", p.corpora(out))
		section("Cells with no timing", p.failureTable())
		section("About this run", p.about())
	}
	return page
}

func fold(summary string, blocks ...document.Block) document.Block {
	return document.Block{Fold: &document.Fold{Summary: summary, Blocks: blocks}}
}

// searchesByOp groups the cells that are not compile, the operation with most cells first.
func searchesByOp(cells []*results.Cell) [][]*results.Cell {
	groups := results.GroupBy(results.Filter(cells, func(c *results.Cell) bool { return !c.IsCompile() }), results.ByOp)
	slices.SortStableFunc(groups, func(a, b []*results.Cell) int { return len(b) - len(a) })
	return groups
}

func (p part) heatMaps(out *folder) (blocks []document.Block) {
	const corporaInOne = 40
	for i, cells := range searchesByOp(p.Cells) {
		var figures []document.Block
		for corpora := range slices.Chunk(results.GroupBy(cells, results.ByCorpus), corporaInOne) {
			if heat, err := plots.HeatMap(slices.Concat(corpora...)); err != nil {
				out.fail(err)
			} else {
				figures = append(figures, out.addPlot(heat))
			}
		}
		if i == 0 {
			blocks = append(figures, document.Block{Paragraph: "T/S: timed out in searching. T/C: timed out in compiling. OOM: out of memory. n/a: unsupported. " +
				"≈: an estimate from the start of the text. " +
				"†: the library reports no positions, so our adapter does the locating, and the cell is not ranked. " + derivedLegend})
		} else {
			blocks = append(blocks, fold("The same for "+cells[0].Op, figures...))
		}
	}
	return blocks
}

func (p part) corpora(out *folder) (blocks []document.Block) {
	for _, cells := range results.GroupBy(p.Cells, results.ByCorpus) {
		var inside []document.Block
		add := func(plot plots.Plot, drawn bool) {
			if drawn {
				inside = append(inside, out.addPlot(plot))
			}
		}
		if searches := searchesByOp(cells); len(searches) > 0 {
			add(plots.Corpus(p.Set, searches[0]))
		}
		for _, axis := range []analysis.Axis{"m", "n", "k"} {
			for _, sweep := range axis.Sweeps(cells) {
				switch compile := sweep[0].IsCompile(); {
				case axis == "k" && compile:
					add(plots.Sweep(p.Set, sweep, axis, plots.Memory))
					add(plots.Sweep(p.Set, sweep, axis, plots.Time))
				case axis == "k":
					add(plots.Sweep(p.Set, sweep, axis, plots.Throughput))
				case axis == "m" || !compile:
					add(plots.Sweep(p.Set, sweep, axis, plots.Time))
				}
			}
		}
		for _, sameOp := range results.GroupBy(cells, results.ByOp) {
			inside = append(inside, document.Block{Table: p.timeTable(sameOp)})
		}
		inside = append(inside, p.spread(out, cells)...)
		summary := units.Name(cells[0].Corpus)
		if about := cells[0].Case.About; about != "" {
			summary += " — " + about
		}
		blocks = append(blocks, fold(summary, inside...))
	}
	intro := "Times are medians with 95% intervals. The fastest, and whatever ties with it, is bold. " +
		"Where the patterns were drawn, a time is their mean, and a second table gives the range that holds nine in ten."
	return slices.Insert(blocks, 0, document.Block{Paragraph: intro})
}

// spread draws one case of a corpus, and has a table for them all.
func (p part) spread(out *folder, cells []*results.Cell) (blocks []document.Block) {
	for i, sameOp := range searchesByOp(results.Filter(cells, (*results.Cell).HasSpread)) {
		if i == 0 {
			cases := results.GroupBy(sameOp, results.ByCase)
			blocks = append(blocks, out.addPlot(plots.Spread(p.Set, cases[len(cases)/2])))
		}
		blocks = append(blocks, document.Block{Table: spreadTable(sameOp)})
	}
	return blocks
}

func (p part) about() (blocks []document.Block) {
	for _, run := range p.Runs {
		text := fmt.Sprintf("Started %s with needlebench %s, seed %d", run.Started, run.Version, run.Seed)
		if run.Shard != "" {
			text += ", shard " + run.Shard
		}
		blocks = append(blocks, document.Block{Paragraph: text + "."})
	}
	for _, note := range p.Notes {
		blocks = append(blocks, document.Block{Paragraph: "Note: " + note})
	}
	table := &document.Table{Header: []string{"contestant", "idea", "worst case", "code path"}}
	var used mode.Mode
	for _, in := range p.Modes() {
		used = mode.Union(used, in)
	}
	table.Header = append(table.Header, names.Of(mode.On(used), func(o mode.Option) string { return o.Column })...)
	for _, a := range p.Algorithms {
		support := names.Of(mode.On(used), func(o mode.Option) string { return p.support(a, o) })
		table.Rows = append(table.Rows, append(document.Row(units.Name(a.Name), a.Summary, a.Bounds, a.Variant), document.Row(support...)...))
	}
	return append(blocks, document.Block{Table: table})
}

// support says how a contestant took part in the cases that have an option on.
func (p part) support(a benchfile.Algorithm, option mode.Option) string {
	at := slices.IndexFunc(p.Cells, func(c *results.Cell) bool {
		return c.Algorithm == a.Name && option.IsOn(c.Mode) && c.Status != benchfile.Unsupported
	})
	switch {
	case at < 0:
		return "–"
	case option.IsOn(results.Native(a, p.Cells[at].Mode)):
		return "by itself"
	}
	return option.Otherwise
}
