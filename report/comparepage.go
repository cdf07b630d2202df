package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/ownfile"
	"github.com/needlebench/needlebench/report/internal/document"
	"github.com/needlebench/needlebench/report/internal/gate"
	"github.com/needlebench/needlebench/report/internal/plots"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// Table returns the verdict and the worst changes as plain text.
func (c *Comparison) Table() string {
	return document.Terminal(append(c.tables(), document.Block{Paragraph: " "}, document.Block{Facts: c.facts()}))
}

func (c *Comparison) facts() []document.Fact {
	r := c.result
	facts := []document.Fact{{Label: "Verdict", Text: c.verdict() + c.scope()}}
	for _, doubt := range r.Doubts {
		facts = append(facts, document.Fact{Label: "Cannot tell", Text: doubt})
	}
	facts = slices.Concat(facts, c.movedTogether(), c.whoChanged())
	for _, f := range r.Failures {
		facts = append(facts, document.Fact{Label: "FAILED", Text: fmt.Sprintf("%s: %.200s", strings.TrimSpace(f.Package+" "+f.Name), f.Why)})
	}
	facts = append(facts, c.doubts()...)
	if r.Strict && len(r.Gaps()) > 0 {
		facts = append(facts, document.Fact{Label: "Not judged", Text: units.List(names.Of(r.Gaps(), units.Benchmark), 5)})
	}
	if judged := max(r.Judged[gate.Bytes], r.Judged[gate.Allocs]); judged > 0 {
		facts = append(facts, document.Fact{Label: "Memory", Text: c.memorySummary(judged)})
	}
	if r.Drift != 1 && !r.Interleaved {
		facts = append(facts, document.Fact{Label: "Drift", Text: signedPercent(r.Drift) + " on the control workload; what it did beside each cell is taken out"})
	}
	for _, note := range r.Notes {
		facts = append(facts, document.Fact{Label: "Note", Text: note})
	}
	return facts
}

func (c *Comparison) verdict() string {
	r := c.result
	switch {
	case r.HasFinding():
		text := fmt.Sprintf("FAILED: %s past %s, %s broke", units.Plural(r.Count(gate.Regression), "regression"),
			units.Percent(r.Threshold), units.Plural(r.Count(gate.Broke), "cell"))
		if len(r.Failures) > 0 {
			text += ", " + units.Plural(len(r.Failures), "failure") + " to run"
		}
		return text
	case c.judgedNothing() != nil && r.Count(gate.TooFew) > 0 && slices.Contains(r.Metrics, gate.Time):
		return "CANNOT TELL: too few samples"
	case c.judgedNothing() != nil:
		return "CANNOT TELL: nothing could be judged"
	case c.Inconclusive() != nil:
		return "CANNOT TELL: evidence is missing"
	case r.Failed():
		return "FAILED: " + units.Plural(len(r.Gaps()), "benchmark") + " missing or not judged"
	case !c.couldHaveSeen():
		return "no regression proven, but one of " + units.Percent(r.Threshold) + " could have gone unseen"
	}
	return "no regression past " + units.Percent(r.Threshold)
}

// scope counts only what was judged as compared.
func (c *Comparison) scope() string {
	r, judged := c.result, 0
	for _, metric := range r.Metrics {
		judged = max(judged, r.Judged[metric])
	}
	text := "; " + units.Plural(judged, "benchmark") + " judged"
	if rest := len(r.Cells) - judged; rest > 0 {
		text += ", " + units.Count(rest) + " not"
	}
	return text
}

func (c *Comparison) memorySummary(judged int) string {
	r := c.result
	if len(r.Memory) == 0 {
		return "no change in bytes or allocations, in " + units.Plural(judged, "cell")
	}
	text := units.Plural(len(r.Memory), "change") + " in bytes or allocations"
	if !slices.Contains(r.Metrics, gate.Bytes) && !slices.Contains(r.Metrics, gate.Allocs) {
		text += "; --metrics time,bytes,allocs lets them fail the gate"
	}
	return text
}

func memoryTable(changes []gate.MemoryChange) document.Block {
	table := &document.Table{Header: []string{"benchmark", "old", "new", "change", "outcome"}}
	for _, c := range changes {
		unit := " B/op"
		if c.Metric == gate.Allocs {
			unit = " allocs/op"
		}
		row := document.Row(units.Benchmark(c.Name), fmt.Sprintf("%.0f%s", c.Old, unit), fmt.Sprintf("%.0f%s", c.New, unit), "from zero", string(c.Outcome))
		if c.Old > 0 {
			row[3].Text = signedPercent(c.New / c.Old)
		}
		row[4].Strong = c.Outcome == gate.Regression
		table.Rows = append(table.Rows, row)
	}
	return document.Block{Table: table}
}

func signedPercent(ratio float64) string { return fmt.Sprintf("%+.1f%%", 100*(ratio-1)) }

const screenful = 25

// worst returns every failure, and enough other cells to fill a screen.
func (c *Comparison) worst() []gate.Change {
	cells := c.result.Cells
	passing := slices.IndexFunc(cells, func(change gate.Change) bool { return !failing(change) })
	if passing < 0 {
		return cells
	}
	return cells[:min(len(cells), max(passing, screenful))]
}

func failing(c gate.Change) bool { return c.Outcome == gate.Broke || c.Outcome == gate.Regression }

func outcomeEntry(c gate.Change) document.Entry {
	if c.Outcome == gate.Unchanged {
		return document.Entry{Text: "~"}
	}
	return document.Entry{Text: string(c.Outcome), Strong: failing(c)}
}

func cellTable(changes []gate.Change) document.Block {
	table := &document.Table{Header: []string{"benchmark", "old", "new", "change", "outcome", "95% interval"}}
	for _, c := range changes {
		row := []document.Entry{{Text: c.Title()}, timeEntry(c.Old), timeEntry(c.New), {}, outcomeEntry(c), {}}
		if c.ByRate {
			row[1].Text, row[2].Text = units.Number(results.Median(c.Old.MBPerS))+" MB/s", units.Number(results.Median(c.New.MBPerS))+" MB/s"
		}
		if c.Ratio > 0 {
			row[3].Text = signedPercent(c.Ratio)
		}
		if c.Hi > c.Lo {
			row[5].Text = fmt.Sprintf("%+.0f%% to %+.0f%%", 100*(c.Lo-1), 100*(c.Hi-1))
		}
		table.Rows = append(table.Rows, row)
	}
	return document.Block{Table: table}
}

func (c *Comparison) tables() []document.Block {
	worst := c.worst()
	if len(worst) == 0 {
		return nil
	}
	blocks := []document.Block{cellTable(worst)}
	if rest := len(c.result.Cells) - len(worst); rest > 0 {
		blocks = append(blocks, document.Block{Paragraph: fmt.Sprintf("…and %s, none of them worse; --out saves them all.", units.Plural(rest, "more cell"))})
	}
	changed := results.Filter(c.result.Groups, func(group gate.Change) bool { return group.Outcome != gate.Unchanged })
	if groups := slices.Concat(c.result.Algorithms, changed[:min(len(changed), screenful)]); len(groups) > 0 {
		table := &document.Table{Header: []string{"group of cells", "mean change", "outcome"}}
		for _, a := range groups {
			table.Rows = append(table.Rows, append(document.Row(a.Title(), signedPercent(a.Ratio)), outcomeEntry(a)))
		}
		blocks = append(blocks, document.Block{Paragraph: " "}, document.Block{Table: table})
	}
	if memory := c.result.Memory; len(memory) > 0 {
		blocks = append(blocks, document.Block{Paragraph: " "}, memoryTable(memory[:min(len(memory), screenful)]))
	}
	return blocks
}

// Save writes compare.md for a pull request, compare.json, compare.html and plots/ into dir.
func (c *Comparison) Save(dir string) error {
	out := newFolder(dir, ownfile.Comparison)
	out.add("compare.json", c.json)
	page := &document.Document{Title: "needlebench comparison", Blocks: []document.Block{{Facts: c.facts()}}}
	// A pull request cannot show a local picture, and limits a comment's length.
	brief := &document.Document{Title: page.Title, Blocks: slices.Concat(page.Blocks, c.tables())}
	out.add("compare.md", func() ([]byte, error) { return brief.Markdown(), nil })
	if plot, has := c.plot(); has {
		page.Add(out.addPlot(plot))
	}
	page.Add(c.tables()...)
	page.Add(fold("All cells", cellTable(c.result.Cells)))
	if len(c.result.Memory) > screenful {
		page.Add(fold("All changes in memory", memoryTable(c.result.Memory)))
	}
	out.add("compare.html", page.HTML)
	return out.commit()
}

// plot gives each changed contestant's worst cell a row, before any other cell has one.
func (c *Comparison) plot() (plot plots.Plot, has bool) {
	const mostRows = 16
	timed := results.Filter(c.result.Cells, func(change gate.Change) bool { return change.Ratio > 0 })
	var shown []gate.Change
	for _, own := range results.GroupBy(results.Filter(timed, failing), contestantOf) {
		shown = append(shown, own[0])
	}
	shown = slices.Concat(shown, timed)
	var rows []plots.Range
	for _, same := range results.GroupBy(shown, func(change gate.Change) string { return change.Name }) {
		change := same[0]
		row := plots.Range{Label: change.Name, Value: change.Ratio, Lo: change.Lo, Hi: change.Hi, Marked: failing(change)}
		if old := change.Old; old.Ours {
			row.Label, row.Detail = units.Matcher(old.Algorithm)+": "+old.Op, units.Case(old.CaseID)
		}
		rows = append(rows, row)
	}
	if rows == nil {
		return plot, false
	}

	title := "Each change, with its 95% interval"
	if len(rows) > mostRows {
		title = fmt.Sprintf("%d of the worst among %s, with 95%% intervals", mostRows, units.Plural(len(rows), "change"))
	}
	return plots.Changes(title, rows[:min(len(rows), mostRows)], c.result.Threshold), true
}
