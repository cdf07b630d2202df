// Package report turns benchmark files into a verdict, tables, plots and pages.
// All that it shows comes from those files.
//
//	r, err := report.Read("results/reference")
//	if err != nil { ... }
//	fmt.Print(r.Verdict())
//	err = r.Save("out")
package report

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/ownfile"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/tables"
)

// A Report holds the analysis of one or more runs.
type Report struct{ parts []part }

// A part is the results of one machine. Parts are shown apart and never pooled.
type part struct {
	// Set is what the page shows, and whole also has the variants that answer one question.
	*results.Set
	whole  *results.Set
	number int // from 1, or 0 if it is the only one
	analysis.Analysis
}

// Read takes benchmark files or run folders, and merges shards.
func Read(paths ...string) (*Report, error) { return analyze(results.Read(paths...)) }

// Parse is Read for the text of one such file.
func Parse(text string) (*Report, error) { return analyze(results.Parse(text)) }

func analyze(sets []*results.Set, err error) (*Report, error) {
	if err != nil {
		return nil, err
	}
	r := &Report{}
	for _, set := range sets {
		ours := results.Filter(set.Cells, func(c *results.Cell) bool { return c.Ours })
		if others := len(set.Cells) - len(ours); others > 0 {
			set.Notes = append(set.Notes, fmt.Sprintf("left out %s whose names are not needlebench's", units.Plural(others, "benchmark")))
		}
		if len(set.Unreadable) > 0 {
			set.Notes = append(set.Notes, "could not read "+units.List(set.Unreadable, 2))
		}
		set.Cells = ours
		if len(ours) > 0 {
			r.parts = append(r.parts, part{Set: set.WithoutAsides(), whole: set, Analysis: analysis.Analyze(set, set.Baseline())})
		}
	}
	if len(r.parts) == 0 {
		return nil, errors.New("no benchmark has a name like Count/corpus=…/n=…/m=…/k=…/alg=…; for others, use compare")
	}
	for i := range r.parts {
		if len(r.parts) > 1 {
			r.parts[i].number = i + 1
		}
	}
	return r, nil
}

// SetBaseline makes ratios be against that contestant, named in any letter case.
func (r *Report) SetBaseline(name string) error {
	var known []string
	for _, p := range r.parts {
		known = append(known, names.Of(p.Algorithms, func(a benchfile.Algorithm) string { return a.Name })...)
	}
	slices.Sort(known)
	baseline, err := names.Find("baseline", name, slices.Compact(known), strings.Clone)
	if err != nil {
		return errors.New(units.Printable(err.Error()))
	}
	for i, p := range r.parts {
		r.parts[i].Analysis = analysis.Analyze(p.whole, baseline)
	}
	return nil
}

// HasFindings reports whether a matcher gave a wrong answer, crashed or failed verify.
func (r *Report) HasFindings() bool {
	return slices.ContainsFunc(r.parts, func(p part) bool {
		return slices.ContainsFunc(p.whole.Cells, func(c *results.Cell) bool { return c.Status.IsFinding() }) ||
			slices.ContainsFunc(p.Algorithms, func(a benchfile.Algorithm) bool { return a.Fault != "" })
	})
}

// Verdict returns the conclusions as plain text, a screenful for each machine. The page has the rest.
func (r *Report) Verdict() string {
	return strings.Join(names.Of(r.parts, part.verdict), "\n")
}

func (p part) scope() string {
	return fmt.Sprintf("%s, %s on %s", units.Plural(len(p.Algorithms), "matcher"),
		units.Plural(len(results.GroupBy(p.Cells, results.ByCase)), "case"), p.MachineName())
}

func (p part) heading(text string) string {
	if p.number > 0 {
		return fmt.Sprintf("Machine %d: %s", p.number, text)
	}
	return text
}

// A Growth is how an algorithm's time follows the text's or the pattern's length.
type Growth struct {
	Op        string `json:"op"`
	Corpus    string `json:"corpus"`
	Algorithm string `json:"algorithm"`
	Axis      string `json:"axis"` // n or m
	// N, M and K are the largest case of the fit.
	N int `json:"n"`
	M int `json:"m"`
	K int `json:"k"`
	// Slope is that of log time against log size, over the last Points sizes.
	Slope       float64 `json:"slope"`
	Points      int     `json:"points"`
	Step        bool    `json:"step,omitempty"` // a jump between two sizes, so Slope means little
	Superlinear bool    `json:"superlinear"`
	Machine     int     `json:"machine"` // counted from 0
	// AtLeast says that the largest case timed out, so that Slope is a lower bound.
	AtLeast bool `json:"at_least,omitempty"`
}

// Growths returns a fit for every sweep over n or m.
func (r *Report) Growths() []Growth {
	all := []Growth{}
	for i, p := range r.parts {
		for _, g := range p.Growths {
			c := g.Last
			all = append(all, Growth{
				Op: c.Op, Corpus: c.Corpus, Algorithm: c.Algorithm, Axis: string(g.Axis), N: c.N, M: c.M, K: c.K,
				Slope: round(g.Slope), Points: g.Points, Step: g.Step, Superlinear: g.Superlinear, Machine: i, AtLeast: g.AtLeast,
			})
		}
	}
	return all
}

// Save writes summary.json, summary.csv, report.md, report.html and plots/ into dir.
// It replaces only files that needlebench wrote.
func (r *Report) Save(dir string) error {
	out := newFolder(dir, ownfile.Report)
	out.add("summary.json", r.summaryJSON)
	out.add("summary.csv", r.summaryCSV)
	out.addPage("report", r.page(out))
	return out.commit()
}

// SaveTables writes benchstat.txt into dir, by running the benchstat at that path. It replaces only a file that needlebench wrote.
func (r *Report) SaveTables(dir, benchstat string) error {
	path := filepath.Join(dir, "benchstat.txt")
	if err := ownfile.Tables.Check(path); err != nil {
		return err
	}
	var all strings.Builder
	for _, p := range r.parts {
		text, err := tables.Of(p.whole, p.Front, p.heading(""), benchstat)
		if err != nil {
			return err
		}
		all.WriteString(text)
	}
	return os.WriteFile(path, []byte(all.String()), 0o666)
}
