package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/document"
	"github.com/needlebench/needlebench/report/internal/plots"
	"github.com/needlebench/needlebench/report/internal/results"
)

// page lays out the report, and adds its plots to out.
func (r *Report) page(out *folder) *document.Document {
	page := &document.Document{Title: "needlebench report"}
	for _, p := range r.parts {
		if p.Partial {
			page.Title = "needlebench report (partial)"
		}
		for _, a := range p.Algorithms {
			m := document.Matcher{Name: units.Name(a.Name), Label: analysis.Called(a.Name)}
			if len(p.Algorithms) > 1 && !slices.Contains(page.Matchers, m) {
				page.Matchers = append(page.Matchers, m)
			}
		}
		page.Add(p.firstScreen(out)...)
	}

	for _, p := range r.parts {
		if jobs := p.jobs(out); jobs != nil {
			page.Add(document.Block{Heading: p.heading("Each job")})
			page.Add(jobs...)
		}
		page.Add(document.Block{Heading: p.heading("In detail")})
		folded := func(summary string, blocks []document.Block) {
			if len(blocks) > 0 {
				page.Add(fold(summary, blocks...))
			}
		}
		folded("The plots behind the answers", p.answers(out))
		folded("Every ranking in full", p.rankings())
		folded("Compile time and memory", p.costTables())
		folded("Stalls, and memory that grows", p.lateWorkTable())
		folded("Every matcher on every corpus", p.heatMaps(out))
		folded("Our own matcher, by the number of patterns", p.grids(out))
		folded("Where the winner changes", p.crossovers())
		folded("Who is quadratic, and who is linear", p.growthTable())
		folded("Each corpus", p.corpora(out))
		folded("What has no timing, and why", p.failureTable())
		folded("About this run and its matchers", p.about())
	}
	if slices.ContainsFunc(r.parts, part.hasOurs) {
		page.Add(document.Block{Heading: "Bias"}, document.Block{Anchor: biasAnchor, Paragraph: aboutBias})
	}
	return page
}

// A page is forwarded without the manual, so it says this itself.
const biasAnchor, aboutBias = "bias", "We wrote both needlebench and the matchers marked *. adaptive* was tuned while we " +
	"watched the built-in cases, and the other matchers were not. It uses vector instructions, as most Go " +
	"matchers do not, and native libraries beat it on some jobs. A library is called through our adapter, and a " +
	"mark says where that does more than pass the call on. So trust a run on your own text most. " +
	"In needlebench's manual, docs/bias.md says how the cases were chosen, and docs/adaptive.md lists the losses."

func (p part) hasOurs() bool { return p.Verdict.Jobs.HasOurs }

// linkedJobTable is the verdict's, with links to each job and to the words on bias.
func (p part) linkedJobTable() []document.Block {
	rows := p.Verdict.Jobs.Rows
	if rows == nil {
		return nil
	}
	table, legend := p.jobTable(rows)
	for i, row := range rows {
		first := &table.Rows[i][0]
		if first.Continues = row.Ranking == nil; !first.Continues && len(row.Ranking.Ranked()) > 0 {
			first.Anchor = p.anchorOf(*row.Ranking)
		}
	}
	note := document.Block{Paragraph: asSentences(legend)}
	if p.hasOurs() {
		note = document.Block{Paragraph: strings.Join(append(legend, oursLegend), ". "), Link: document.Link{Text: "how that may mislead you", Anchor: biasAnchor}}
	}
	return []document.Block{{Table: table}, note}
}

func (p part) anchorOf(job analysis.Ranking) string {
	isIt := func(r analysis.Ranking) bool { return r.Title == job.Title && r.Op == job.Op }
	return fmt.Sprintf("job-%d-%d", p.number, slices.IndexFunc(p.Rankings, isIt))
}

// commands has that of each run, of which shards have several.
func (p part) commands() (blocks []document.Block) {
	for _, command := range results.Distinct(p.Runs, func(run benchfile.Run) string { return run.Command }) {
		if command != "" {
			blocks = append(blocks, document.Block{Command: command})
		}
	}
	return blocks
}

// firstScreen has the verdict in the terminal's order, with the first table's plots.
func (p part) firstScreen(out *folder) (blocks []document.Block) {
	facts := func(lines ...[]analysis.Line) []document.Block {
		if all := slices.Concat(lines...); len(all) > 0 {
			return []document.Block{{Facts: all}}
		}
		return nil
	}
	blocks = append(facts(p.Verdict.Opening), document.Block{Paragraph: p.heading(p.scope())})
	if p.Front != nil {
		table, legend := p.frontTable(p.Front.Matchers, p.Front.Others)
		blocks = append(blocks, beside([]document.Block{{Table: table}, {Paragraph: asSentences(legend)}}, facts(p.Verdict.Choice)))
		blocks = append(blocks, inColumns(p.frontPlots(out))...)
	} else {
		blocks = append(blocks, facts(p.Verdict.Choice)...)
	}
	blocks = append(blocks, beside(p.linkedJobTable(), p.commonest()))
	return slices.Concat(blocks, facts(p.Verdict.Findings, p.Verdict.Answers, p.Verdict.Trust), p.commands())
}

func beside(columns ...[]document.Block) document.Block {
	return document.Block{Beside: results.Filter(columns, func(column []document.Block) bool { return len(column) > 0 })}
}

func (p part) frontPlots(out *folder) (figures []document.Block) {
	add := func(name, title string, cells []*results.Cell, axis analysis.Axis) {
		took := func(matchers []string) []string {
			return results.Filter(matchers, func(m string) bool { return slices.Contains(names.Of(cells, results.ByAlgorithm), m) })
		}
		if !slices.ContainsFunc(cells, func(c *results.Cell) bool { return c.OK() && slices.Contains(p.Front.Matchers, c.Algorithm) }) {
			return
		}
		plot := plots.Sweep{Set: p.Set, Cells: cells, Axis: axis, Measure: plots.Time}.Plot(title, took(p.Front.Matchers), took(p.Front.Others), p.Front.Name)
		plot.Name = name
		figure := out.addPlot(plot)
		if figure.Figure != nil {
			figure.Figure.IsShort = true
		}
		figures = append(figures, figure)
	}
	if cells := p.Front.ByPattern; cells != nil {
		add("aaaa-ab", fmt.Sprintf(`Searching %s of "aaaa…ab" as the pattern grows`, units.Bytes(float64(cells[0].N))), cells, "m")
	}
	if cells := p.Front.ByText; cells != nil {
		add("aaaa-ab-by-size", fmt.Sprintf(`Searching "aaaa…ab" for %s as the text grows`, units.Plural(cells[0].M, "byte")), cells, "n")
	}
	return figures
}

// inColumns lets figures fill the page's width.
func inColumns(figures []document.Block) []document.Block {
	if figures == nil {
		return nil
	}
	return []document.Block{{Beside: slices.Collect(slices.Chunk(figures, 1))}}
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
		add := out.addDetail
		if i == 0 {
			add = out.addPlot
		}
		var figures []document.Block
		for corpora := range slices.Chunk(results.GroupBy(cells, results.ByCorpus), corporaInOne) {
			for matchers := range slices.Chunk(results.GroupBy(slices.Concat(corpora...), results.ByAlgorithm), plots.MostColumns) {
				if heat, err := plots.HeatMap(slices.Concat(matchers...)); err != nil {
					out.fail(err)
				} else {
					figures = append(figures, add(heat))
				}
			}
		}
		blocks = append(blocks, inColumns(figures)...)
	}
	if blocks == nil {
		return nil
	}
	legend := "Darker is faster. T/S: timed out in searching. T/C: timed out in compiling. OOM: out of memory. n/a: unsupported. " +
		"≈: an estimate from the start of the text. " + p.marksLegend()
	return slices.Insert(blocks, 0, document.Block{Paragraph: legend})
}

func (p part) grids(out *folder) []document.Block {
	var figures []document.Block
	for _, grid := range analysis.Grids(p.Set) {
		if plot, err := plots.Grid(grid); err != nil {
			out.fail(err)
		} else {
			figures = append(figures, out.addPlot(plot))
		}
	}
	return inColumns(figures)
}

func (p part) corpora(out *folder) (blocks []document.Block) {
	const fewCorpora = 4
	corpora, add := results.GroupBy(p.Cells, results.ByCorpus), out.addDetail
	if len(corpora) <= fewCorpora {
		add = out.addPlot
	}

	for _, cells := range corpora {
		var figures []document.Block
		for _, plot := range p.sweepPlots(cells) {
			figures = append(figures, add(plot))
		}
		inside := inColumns(figures)
		for _, sameOp := range results.GroupBy(cells, results.ByOp) {
			inside = append(inside, p.timeTables(sameOp)...)
		}
		for _, sameOp := range searchesByOp(results.Filter(cells, (*results.Cell).HasSpread)) {
			inside = append(inside, spreadTables(sameOp)...)
		}
		summary := units.Name(cells[0].Corpus)
		if about := cells[0].Case.About; about != "" {
			summary += " — " + about
		}
		blocks = append(blocks, fold(summary, inside...))
	}
	intro := "n is the text's size, m the longest pattern's length, and k the number of patterns. " +
		"Times are medians with 95% intervals. The fastest, and whatever ties with it, is bold. " +
		"Where the patterns were picked at random, a time is their mean, and a second table gives the range that holds nine in ten. " + p.marksLegend()
	return slices.Insert(blocks, 0, document.Block{Paragraph: intro})
}

// sweepPlots leaves a sweep of only two sizes to the tables, as two points show no shape.
func (p part) sweepPlots(cells []*results.Cell) (drawn []plots.Plot) {
	for _, axis := range []analysis.Axis{"m", "n", "k"} {
		for _, sweep := range axis.Sweeps(cells) {
			var measures []plots.Measure
			switch compile := sweep[0].IsCompile(); {
			case len(results.Distinct(sweep, axis.Of)) < 3:
			case axis == "k" && compile:
				measures = []plots.Measure{plots.Memory, plots.Time}
			case axis == "k":
				measures = []plots.Measure{plots.Throughput}
			case axis == "m" || !compile:
				measures = []plots.Measure{plots.Time}
			}
			for _, measure := range measures {
				drawn = append(drawn, plots.Sweep{Set: p.Set, Cells: sweep, Axis: axis, Measure: measure}.Plots()...)
			}
		}
	}
	return drawn
}

func (p part) about() (blocks []document.Block) {
	for _, run := range p.Runs {
		text := fmt.Sprintf("Started %s with needlebench %s, seed %d", run.Started, run.Version, run.Seed)
		if run.Shard != "" {
			text += ", shard " + run.Shard
		}
		blocks = append(blocks, document.Block{Paragraph: text + "."})
	}
	blocks = append(blocks, document.Block{Paragraph: "Intervals are at 95%, and cover " + analysis.Varied(p.Set) + "."})
	if len(p.TwinRatios) > 0 {
		blocks = append(blocks, document.Block{Paragraph: "One matcher was measured twice. Nine in ten of those pairs agree to within " + units.Percent(p.Noise()) + "."})
	}
	for _, note := range p.Notes {
		blocks = append(blocks, document.Block{Paragraph: "Note: " + note})
	}
	table := &document.Table{Header: []string{"matcher", "idea", "worst case", "code path"}}
	var used mode.Mode
	for _, in := range p.Modes() {
		used = mode.Union(used, in)
	}
	table.Header = append(table.Header, names.Of(mode.On(used), func(o mode.Option) string { return o.Column })...)
	for _, a := range p.Algorithms {
		support := names.Of(mode.On(used), func(o mode.Option) string { return p.support(a, o) })
		table.Rows = append(table.Rows, append(rowOf(a.Name, a.Summary, a.Bounds, a.Variant), document.Row(support...)...))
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
