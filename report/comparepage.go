package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/ownfile"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/document"
	"github.com/needlebench/needlebench/report/internal/gate"
	"github.com/needlebench/needlebench/report/internal/plots"
	"github.com/needlebench/needlebench/report/internal/results"
)

// Table returns the worst changes and the verdict as plain text.
func (c *Comparison) Table() string {
	facts := append([]document.Fact{{Label: "Verdict", Text: c.banner().Text}}, c.facts()...)
	return document.Terminal(append(c.tables("--out saves them all"), document.Block{Paragraph: " "}, document.Block{Facts: facts}))
}

func (c *Comparison) facts() []document.Fact {
	r := c.result
	var facts []document.Fact
	for _, doubt := range r.Doubts {
		facts = append(facts, document.Fact{Label: "Cannot tell", Text: doubt})
	}
	facts = slices.Concat(facts, c.movedTogether(), c.whoChanged())
	for _, f := range r.Failures {
		facts = append(facts, document.Fact{Label: "FAILED", Text: fmt.Sprintf("%s: %.200s", strings.TrimSpace(f.Package+" "+f.Name), f.Why)})
	}
	facts = append(facts, document.Fact{Label: "Old run", Text: c.runs[0]}, document.Fact{Label: "New run", Text: c.runs[1]})
	facts = append(facts, c.doubts()...)
	if text := c.notJudged(); text != "" {
		facts = append(facts, document.Fact{Label: "Not judged", Text: text})
	}
	if judged := max(r.Judged[gate.Bytes], r.Judged[gate.Allocs]); judged > 0 {
		facts = append(facts, document.Fact{Label: "Memory", Text: c.memorySummary(judged)})
	}
	if r.Drift != 1 && !r.Interleaved {
		facts = append(facts, document.Fact{Label: "Drift", Text: signedPercent(r.Drift) + " in the time of a fixed calculation, between the runs. What the machine did beside each benchmark is taken out of its change"})
	}
	for _, note := range r.Notes {
		facts = append(facts, document.Fact{Label: "Note", Text: note})
	}
	return facts
}

func (c *Comparison) banner() *document.Banner {
	r := c.result
	say := func(answer document.Answer, text string) *document.Banner {
		return &document.Banner{Answer: answer, Text: text + c.scope()}
	}
	switch {
	case r.HasFinding():
		return say(document.No, "FAILED: "+c.findings())
	case c.judgedNothing() != nil && r.Count(gate.TooFew) > 0 && slices.Contains(r.Metrics, gate.Time):
		return say(document.CannotTell, "CANNOT TELL: too few samples")
	case c.judgedNothing() != nil:
		return say(document.CannotTell, "CANNOT TELL: nothing could be judged")
	case c.Inconclusive() != nil:
		return say(document.CannotTell, "CANNOT TELL: evidence is missing")
	case r.Failed():
		return say(document.No, "FAILED: "+units.Plural(len(r.Gaps()), "benchmark")+" missing or not judged")
	case !c.couldHaveSeen():
		return say(document.Yes, "no regression proven, but one of "+units.Percent(r.Threshold)+" could have gone unseen")
	}
	return say(document.Yes, "no regression past "+units.Percent(r.Threshold))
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
		return "no change in bytes or allocations, in " + units.Plural(judged, "benchmark")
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
		row := document.Row(results.DescribeBenchmark(c.Name), fmt.Sprintf("%.0f%s", c.Old, unit), fmt.Sprintf("%.0f%s", c.New, unit), "from zero", string(c.Outcome))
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

// cellTable shows the correction for drift where there is one, as the change would otherwise contradict the two times.
func cellTable(changes []gate.Change) document.Block {
	table := &document.Table{Header: []string{"benchmark", "old", "new", "as timed", "machine's drift", "change", "outcome", "95% interval"}}
	for _, c := range changes {
		row := []document.Entry{{Text: c.Title()}, timeEntry(c.Old), timeEntry(c.New), {}, {}, {}, outcomeEntry(c), {}}
		if c.ByRate {
			row[1].Text, row[2].Text = units.Number(results.Median(c.Old.MBPerS))+" MB/s", units.Number(results.Median(c.New.MBPerS))+" MB/s"
		}
		if c.Ratio > 0 {
			row[3].Text, row[4].Text, row[5].Text = signedPercent(c.Ratio*c.Drift()), signedPercent(c.Drift()), signedPercent(c.Ratio)
		}
		if c.Hi > c.Lo {
			row[7].Text = fmt.Sprintf("%+.0f%% to %+.0f%%", 100*(c.Lo-1), 100*(c.Hi-1))
		}
		table.Rows = append(table.Rows, row)
	}
	if !slices.ContainsFunc(changes, func(c gate.Change) bool { return math.Abs(c.Drift()-1) > 0.0005 }) {
		table.Header = slices.Delete(table.Header, 3, 5)
		table.Rows = names.Of(table.Rows, func(row []document.Entry) []document.Entry { return slices.Delete(row, 3, 5) })
	}
	return document.Block{Table: table}
}

func groupTable(groups []gate.Change) document.Block {
	table := &document.Table{Header: []string{"group of benchmarks", "mean change", "outcome"}}
	for _, a := range groups {
		table.Rows = append(table.Rows, append(document.Row(a.Title(), signedPercent(a.Ratio)), outcomeEntry(a)))
	}
	return document.Block{Table: table}
}

func (c *Comparison) changedGroups() []gate.Change {
	return results.Filter(c.result.Groups, func(group gate.Change) bool { return group.Outcome != gate.Unchanged })
}

// tables keeps each to a screenful, and says where the rest is.
func (c *Comparison) tables(whereRestIs string) (blocks []document.Block) {
	add := func(table document.Block, rest int, noun string) {
		if blocks != nil {
			blocks = append(blocks, document.Block{Paragraph: " "})
		}
		if blocks = append(blocks, table); rest > 0 {
			blocks = append(blocks, document.Block{Paragraph: fmt.Sprintf("…and %s, none of them worse; %s.", units.Plural(rest, "more "+noun), whereRestIs)})
		}
	}
	r, worst := c.result, c.worst()
	if len(worst) == 0 {
		return nil
	}
	add(cellTable(worst), len(r.Cells)-len(worst), "benchmark")
	changed := c.changedGroups()
	if shown := min(len(changed), screenful); len(r.Algorithms)+shown > 0 {
		add(groupTable(slices.Concat(r.Algorithms, changed[:shown])), len(changed)-shown, "changed group")
	}
	if shown := min(len(r.Memory), screenful); shown > 0 {
		add(memoryTable(r.Memory[:shown]), len(r.Memory)-shown, "change")
	}
	return blocks
}

const howToRead = "Old and new are median times. A change is a mean over all the samples, less any drift of the machine, so it can differ from the ratio of those two."

// Save writes compare.md for a pull request, compare.json, compare.html and plots/ into dir.
func (c *Comparison) Save(dir string) error {
	out := newFolder(dir, ownfile.Comparison)
	out.add("compare.json", c.json)
	page := &document.Document{Title: "needlebench comparison", Blocks: []document.Block{{Banner: c.banner()}, {Facts: c.facts()}}}
	// A pull request cannot show a local picture, and limits a comment's length.
	brief := &document.Document{Title: page.Title, Blocks: slices.Concat(page.Blocks, c.tables("compare.html has them all"))}
	out.add("compare.md", func() ([]byte, error) { return brief.Markdown(), nil })
	if plot, has := c.plot(); has {
		page.Add(out.addPlot(plot))
	}
	page.Add(document.Block{Paragraph: howToRead})
	page.Add(c.tables("they are all in the lists at the end")...)
	page.Add(fold("All benchmarks", cellTable(c.result.Cells)))
	if changed := c.changedGroups(); len(changed) > screenful {
		page.Add(fold("All changed groups", groupTable(changed)))
	}
	if len(c.result.Memory) > screenful {
		page.Add(fold("All changes in memory", memoryTable(c.result.Memory)))
	}
	out.add("compare.html", page.HTML)
	return out.commit()
}

// plot gives each changed contestant's worst cell a row, before any other cell has one.
func (c *Comparison) plot() (plot plots.Plot, has bool) {
	const mostRows = 12
	timed := results.Filter(c.result.Cells, func(change gate.Change) bool { return change.Ratio > 0 })
	var shown []gate.Change
	for _, own := range results.GroupBy(results.Filter(timed, failing), contestantOf) {
		shown = append(shown, own[0])
	}
	shown = slices.Concat(shown, timed)
	var rows []plots.Range
	for _, same := range results.GroupBy(shown, func(change gate.Change) string { return change.Name }) {
		change := same[0]
		rows = append(rows, plots.Range{
			Label: change.Title(), Value: change.Ratio, Lo: change.Lo, Hi: change.Hi,
			Caption: signedPercent(change.Ratio) + change.New.Mark(), Marked: failing(change),
		})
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
