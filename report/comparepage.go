package report

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report/internal/document"
	"github.com/needlebench/needlebench/report/internal/gate"
	"github.com/needlebench/needlebench/report/internal/plots"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// A Comparison is the change from an old run to a new one.
type Comparison struct {
	result    *gate.Result
	threshold float64
}

// Compare takes two run folders or benchmark files, ours or from any go test
// -bench. The threshold is a fraction, such as 0.1. Having nothing in common is an error.
func Compare(oldPath, newPath string, threshold float64) (*Comparison, error) {
	var sides [2]*results.Set
	for i, path := range []string{oldPath, newPath} {
		sets, err := results.Read(path)
		if err != nil {
			return nil, err
		}
		if len(sets) > 1 {
			return nil, fmt.Errorf("%s holds results from %d machines or workloads, which are never pooled; compare one at a time", path, len(sets))
		}
		sides[i] = sets[0]
	}
	result, err := gate.Compare(sides[0], sides[1], threshold)
	if err != nil {
		return nil, err
	}
	return &Comparison{result, threshold}, nil
}

// Failed reports whether something regressed past the threshold, or broke.
func (c *Comparison) Failed() bool { return c.result.Failed() }

// Table returns the verdict and the worst changes as plain text.
func (c *Comparison) Table() string {
	return document.Terminal(append(c.tables(), document.Block{Paragraph: " "}, document.Block{Facts: c.facts()}))
}

func (c *Comparison) facts() []document.Fact {
	r := c.result
	verdict := "no regression past " + units.Percent(c.threshold)
	if r.Failed() {
		verdict = fmt.Sprintf("FAILED: %s past %s, %s broke", units.Plural(r.Count(gate.Regression), "regression"),
			units.Percent(c.threshold), units.Plural(r.Count(gate.Broke), "cell"))
	} else if r.Count(gate.TooFew) == len(r.Cells) {
		verdict = "too few samples to tell"
	}
	facts := []document.Fact{{Label: "Verdict", Text: verdict + ", in " + units.Plural(len(r.Cells), "common cell")}}
	if r.Drift != 1 {
		facts = append(facts, document.Fact{Label: "Drift", Text: signedPercent(r.Drift) + " on the control workload, taken out of every change"})
	}
	for _, note := range r.Notes {
		facts = append(facts, document.Fact{Label: "Note", Text: note})
	}
	return facts
}

func signedPercent(ratio float64) string { return fmt.Sprintf("%+.1f%%", 100*(ratio-1)) }

// worst returns every failure, and enough other cells to fill a screen.
func (c *Comparison) worst() []gate.Change {
	const screenful = 25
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
	table := &document.Table{Header: []string{"benchmark", "old", "new", "change", "outcome", ""}}
	for _, c := range changes {
		row := document.Row(c.Name, timeText(c.Old), timeText(c.New), "", "", "")
		if c.Ratio > 0 {
			row[3].Text, row[5].Text = signedPercent(c.Ratio), fmt.Sprintf("(p=%.3f n=%d+%d)", c.P, len(c.Old.Ns), len(c.New.Ns))
		}
		row[4] = outcomeEntry(c)
		table.Rows = append(table.Rows, row)
	}
	return document.Block{Table: table}
}

func (c *Comparison) tables() []document.Block {
	worst := c.worst()
	blocks := []document.Block{cellTable(worst)}
	if rest := len(c.result.Cells) - len(worst); rest > 0 {
		blocks = append(blocks, document.Block{Paragraph: fmt.Sprintf("…and %s; --out saves them all.", units.Plural(rest, "better cell"))})
	}
	if len(c.result.Algorithms) > 0 {
		table := &document.Table{Header: []string{"algorithm", "median change", "outcome"}}
		for _, a := range c.result.Algorithms {
			table.Rows = append(table.Rows, append(document.Row(a.Name, signedPercent(a.Ratio)), outcomeEntry(a)))
		}
		blocks = append(blocks, document.Block{Paragraph: " "}, document.Block{Table: table})
	}
	return blocks
}

// Save writes compare.md for a pull request, compare.json, compare.html and plots/ into dir.
func (c *Comparison) Save(dir string) error {
	out := newFolder(dir)
	out.add("compare.json", c.json)
	page := &document.Document{Title: "needlebench comparison", Blocks: []document.Block{{Facts: c.facts()}}}
	// A pull request cannot show a local picture, and limits a comment's length.
	brief := &document.Document{Title: page.Title, Blocks: slices.Concat(page.Blocks, c.tables())}
	out.add("compare.md", func() ([]byte, error) { return brief.Markdown(), nil })
	var rows []plots.Range
	for _, change := range c.worst() {
		if change.Ratio > 0 && len(rows) < 40 {
			rows = append(rows, plots.Range{Label: plotLabel(change), Value: change.Ratio, Lo: change.Lo, Hi: change.Hi, Failed: failing(change)})
		}
	}
	if rows != nil {
		page.Add(out.addPlot(plots.Changes("The worst changes, with 95% intervals", rows, c.threshold)))
	}
	page.Add(c.tables()...)
	page.Add(fold("All cells", cellTable(c.result.Cells)))
	out.add("compare.html", page.HTML)
	return out.commit()
}

func plotLabel(c gate.Change) string {
	if !c.Old.Ours {
		return c.Name
	}
	return fmt.Sprintf("%s: %s %s", units.Name(c.Old.Algorithm), c.Old.Op, units.Case(c.Old.CaseID))
}

type changeJSON struct {
	Name      string           `json:"name"`
	Outcome   gate.Outcome     `json:"outcome"`
	Ratio     float64          `json:"ratio,omitempty"`
	P         float64          `json:"p,omitempty"`
	OldStatus benchfile.Status `json:"old_status,omitempty"`
	NewStatus benchfile.Status `json:"new_status,omitempty"`
	OldNs     float64          `json:"old_ns_per_op,omitempty"`
	NewNs     float64          `json:"new_ns_per_op,omitempty"`
}

func changesJSON(changes []gate.Change) []changeJSON {
	all := make([]changeJSON, len(changes))
	for i, c := range changes {
		all[i] = changeJSON{Name: c.Name, Outcome: c.Outcome, Ratio: round(c.Ratio), P: round(c.P)}
		if c.Old != nil {
			all[i].OldStatus, all[i].NewStatus, all[i].OldNs, all[i].NewNs = c.Old.Status, c.New.Status, c.Old.Time.Center, c.New.Time.Center
		}
	}
	return all
}

func (c *Comparison) json() ([]byte, error) {
	r := c.result
	return json.MarshalIndent(struct {
		Format     int          `json:"format"`
		Failed     bool         `json:"failed"`
		Threshold  float64      `json:"threshold"`
		Drift      float64      `json:"drift"`
		Notes      []string     `json:"notes,omitempty"`
		OnlyOld    []string     `json:"only_old,omitempty"`
		OnlyNew    []string     `json:"only_new,omitempty"`
		Algorithms []changeJSON `json:"algorithms"`
		Cells      []changeJSON `json:"cells"`
	}{benchfile.Format, r.Failed(), c.threshold, round(r.Drift), r.Notes, r.OnlyOld, r.OnlyNew, changesJSON(r.Algorithms), changesJSON(r.Cells)}, "", " ")
}
