package report

import (
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/document"
	"github.com/needlebench/needlebench/report/internal/results"
)

// The command adds two lines to a verdict, which say where its files are.
const screenColumns, screenLines = 100, 45 - 2

// A screen is the parts of a verdict that it can do with fewer of.
type screen struct {
	opening, choice, answers, notes []analysis.Line
	matchers                        int // of the first table
	jobs                            []analysis.JobRow
	isCut                           bool
}

// verdict leaves out what matters least, until the rest fits.
func (p part) verdict() string {
	const fewJobs, fewNotes, fewLines = 5, 3, 5
	s := screen{opening: p.Verdict.Opening, choice: p.Verdict.Choice, answers: p.Verdict.Answers, jobs: p.Verdict.Jobs.Rows}
	s.notes = names.Of(p.Notes, func(note string) analysis.Line { return analysis.Line{Label: "Note", Text: note} })
	if p.Front != nil {
		s.matchers = len(p.Front.Matchers)
	}
	for {
		text := p.show(s)
		switch {
		case strings.Count(text, "\n") <= screenLines:
			return text
		case len(s.notes) > fewNotes:
			s.notes = s.notes[:fewNotes]
		case len(s.answers) > 0:
			s.answers = s.answers[:len(s.answers)-1]
		case len(s.jobs) > fewJobs:
			s.jobs = withoutLastJob(s.jobs)
		case len(s.choice) > fewLines:
			s.choice = s.choice[:len(s.choice)-1]
		case len(s.opening) > fewLines:
			s.opening = s.opening[:len(s.opening)-1]
		case len(s.notes) > 0:
			s.notes = s.notes[:len(s.notes)-1]
		case s.matchers > 1:
			s.matchers--
		default:
			return text
		}
		s.isCut = true
	}
}

// withoutLastJob also drops the rows that continue it.
func withoutLastJob(rows []analysis.JobRow) []analysis.JobRow {
	last := len(rows) - 1
	for rows[last].Ranking == nil {
		last--
	}
	return rows[:last]
}

func (p part) show(s screen) string {
	facts := func(lines ...[]analysis.Line) []document.Block {
		return []document.Block{{Facts: document.Wrap(slices.Concat(lines...), screenColumns)}}
	}
	withLegend := func(table *document.Table, legend []string) []document.Block {
		return append([]document.Block{{Table: table}}, document.Fill(asSentences(legend), screenColumns)...)
	}
	var front, jobs []document.Block
	if p.Front != nil {
		front = withLegend(p.frontTable(p.Front.Matchers[:s.matchers], nil))
	}
	if s.jobs != nil {
		table, legend := p.jobTable(s.jobs)
		if p.hasOurs() {
			legend = slices.Insert(legend, 0, oursLegend+" see docs/bias.md")
		}
		jobs = withLegend(table, legend)
	}
	var more []analysis.Line
	if s.isCut {
		more = []analysis.Line{{Label: "More", Text: "The page has the rest."}}
	}

	scope := []document.Block{{Paragraph: p.heading(p.scope())}}
	if front != nil {
		front = append(scope, front...)
	} else {
		jobs = append(scope, jobs...)
	}
	paragraphs := names.Of([][]document.Block{
		facts(s.opening), front, facts(s.choice), jobs, facts(p.Verdict.Findings, s.answers, p.Verdict.Trust, s.notes, more),
	}, document.Terminal)
	return strings.Join(results.Filter(paragraphs, func(text string) bool { return text != "" }), "\n")
}

func asSentences(phrases []string) string {
	if len(phrases) == 0 {
		return ""
	}
	return strings.Join(phrases, ". ") + "."
}

// frontTable has a row for each of the matchers, and for the followers one that a page can show.
func (p part) frontTable(matchers, followers []string) (table *document.Table, legend []string) {
	f, shown := p.Front, ""
	table = &document.Table{Header: []string{f.Title()}, IsShort: true}
	table.Header = append(table.Header, names.Of(f.Columns(), func(c analysis.Column) string { return c.Heading })...)
	for i, matcher := range slices.Concat(matchers, followers) {
		row := []document.Entry{{Text: f.Name(matcher), Matcher: units.Name(matcher), Follower: i >= len(matchers)}}
		for _, column := range f.Columns() {
			text, ns := f.Figure(column, matcher)
			row, shown = append(row, document.Entry{Text: text, Order: ns}), shown+text
		}
		table.Rows = append(table.Rows, row)
	}
	return table, f.Legend(shown)
}

// oursLegend ends with where to read more, which differs between a terminal and a page.
const oursLegend = "* our own design, and we wrote this suite too:"

func (p part) jobTable(rows []analysis.JobRow) (table *document.Table, legend []string) {
	table = &document.Table{Header: p.Verdict.Jobs.Header}
	for _, row := range rows {
		table.Rows = append(table.Rows, document.Row(row.Cells...))
	}
	return table, analysis.LegendOf(rows)
}
