package analysis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

// A JobTable has a row for each job: its two fastest contestants, and the baseline.
type JobTable struct {
	Header []string
	Rows   []JobRow
	// HasOurs says that the run has a matcher with the mark that Called adds.
	HasOurs bool
}

// A JobRow is that of a Ranking, or one after it that names its best outside library, or one of the user's own.
type JobRow struct {
	Cells   []string
	Ranking *Ranking // nil for the second kind
}

func newJobTable(jobs []Ranking, baseline string) (t JobTable) {
	if len(jobs) == 0 {
		return t
	}
	unit := "GB/s"
	if jobs[0].Op == operation.Compile { // which is a job only where there is no other
		unit = "time"
	}
	hasRivals := slices.ContainsFunc(jobs, func(r Ranking) bool { return len(r.Entries) > 1 })
	hasBaseline := hasRivals && slices.ContainsFunc(jobs, func(r Ranking) bool { return r.Entry(baseline).Score > 0 })

	t.Header = []string{"job", "matcher", unit}
	if hasRivals {
		t.Header = []string{"job", "fastest", unit, "best of the others", unit}
	}
	if hasBaseline {
		t.Header = append(t.Header, Called(baseline))
	}
	for i, r := range jobs {
		shared := r.onCasesOfFirstTwo()
		row := slices.Concat([]string{r.Job}, r.place(0, shared), r.place(1, shared), []string{shared.figureOf(baseline)})
		t.Rows = append(t.Rows, JobRow{Cells: row[:len(t.Header)], Ranking: &jobs[i]})
		if e, place := r.bestOutside(); place > 1 && !r.set.IsUsers(e.Algorithm) && (e.Algorithm != baseline || !hasBaseline) {
			row := []string{"  the best outside library", "", "", Called(e.Algorithm), shared.figureOf(e.Algorithm), ""}
			t.Rows = append(t.Rows, JobRow{Cells: row[:len(t.Header)]})
		}
		for _, e := range r.Entries {
			if isShown := slices.Contains(row, r.Label(e)) || slices.Contains(row, r.Label(e)+tie); r.topic == ownTitle && r.set.IsUsers(e.Algorithm) && !isShown && hasRivals {
				row := []string{"  yours", "", "", Called(e.Algorithm), shared.figureOf(e.Algorithm), ""}
				t.Rows = append(t.Rows, JobRow{Cells: row[:len(t.Header)]})
			}
		}
	}

	t.HasOurs = slices.ContainsFunc(jobs[0].set.Cells, func(c *results.Cell) bool { return IsOurs(c.Algorithm) })
	return t
}

// LegendOf explains the other marks that some rows have.
func LegendOf(rows []JobRow) (legend []string) {
	var shown string
	for _, row := range rows {
		shown += strings.Join(row.Cells, " ")
	}
	if strings.Contains(shown, "≈") {
		legend = append(legend, "≈ estimated")
	}
	legend = append(legend, results.MarksIn(shown)...)
	if strings.Contains(shown, " cases)") {
		legend = append(legend, "Where one of the two lacks cases, the row leaves those out")
	}
	return legend
}

// onCasesOfFirstTwo returns the ranking on only those that both finished, so that their figures can stand side by side.
func (r Ranking) onCasesOfFirstTwo() Ranking {
	ranked := r.Ranked()
	var shared [][]*results.Cell
	for i, rivals := range r.cases {
		if !slices.ContainsFunc(ranked[:min(2, len(ranked))], func(e Entry) bool { return e.timed[i] == nil }) {
			shared = append(shared, rivals)
		}
	}
	if shared == nil || len(shared) == r.Cases {
		return r
	}
	return rank(r.set, r.Question, shared, r.Baseline)
}

const tie = " (tie)"

// place returns the name and the figure of the contestant in a numbered place.
func (r Ranking) place(number int, shared Ranking) []string {
	ranked := r.FastestFirst()
	if number >= len(ranked) {
		return []string{"-", "-"}
	}

	e := ranked[number]
	name := r.Label(e)
	if number > 0 && e.Rank == 1 && ranked[0].Rank == 1 {
		name += tie
	}
	return []string{name, shared.figureOf(e.Algorithm)}
}

// bestOutside also returns its place, which is past the first two if it is not ranked, and -1 if there is none.
func (r Ranking) bestOutside() (best Entry, place int) {
	for i, e := range r.Entries {
		switch {
		case !r.set.IsOutside(e.Algorithm):
		case e.Rank > 0:
			return e, i
		case e.Estimated && e.Score > 0:
			return e, max(i, 2)
		}
	}
	return best, -1
}

// Label returns an entry's name, and says so if its figure is that of only some cases.
func (r Ranking) Label(e Entry) string {
	if r.IsPartial(e) {
		return fmt.Sprintf("%s (%d of %d cases)", Called(e.Algorithm), len(e.timed), r.Cases)
	}
	return Called(e.Algorithm)
}

// Figure writes an entry's Score for a table that gives the unit.
func (r Ranking) Figure(e Entry) string {
	switch {
	case e.Score == 0:
		return "-"
	case r.Op == operation.Compile:
		return units.Time(1 / e.Score)
	case e.Estimated:
		return "≈" + units.Rounded(e.Score) + e.Mark()
	}
	return units.Rounded(e.Score) + e.Mark()
}

// figureOf says so if the figure lacks some cases.
func (r Ranking) figureOf(algorithm string) string {
	e := r.Entry(algorithm)
	if r.IsPartial(e) {
		return fmt.Sprintf("%s (%d of %d)", r.Figure(e), len(e.timed), r.Cases)
	}
	return r.Figure(e)
}

// Ranked returns the entries that have a rank, best first.
func (r Ranking) Ranked() []Entry {
	return results.Filter(r.Entries, func(e Entry) bool { return e.Rank > 0 })
}

// FastestFirst returns the ranked entries, and each estimate before the first of those that it is ahead of.
func (r Ranking) FastestFirst() []Entry {
	all := r.Ranked()
	for _, e := range results.Filter(r.Entries, func(e Entry) bool { return e.Estimated && e.Score > 0 && e.Mark() != " †" }) {
		at := slices.IndexFunc(all, func(other Entry) bool { return r.estimateRatio(e, other) > 1 })
		if at < 0 {
			at = len(all)
		}
		all = slices.Insert(all, at, e)
	}
	return all
}

// Subject says what a job on the user's own text searched, and where. It is "" for any other.
func (r Ranking) Subject() string {
	cells := slices.Concat(r.cases...)
	if cells[0].Kind() != results.Own {
		return ""
	}
	counts := slices.Sorted(slices.Values(results.Distinct(cells, func(c *results.Cell) int { return c.K })))
	patterns := units.Plural(counts[len(counts)-1], "pattern")
	if len(counts) > 1 {
		patterns = units.Count(counts[0]) + " to " + patterns
	}
	return fmt.Sprintf("%s, %s, on %s", units.List(results.Distinct(cells, corpusName), 2), patterns, r.set.Processor())
}

// Entry returns a contestant's, or the zero Entry.
func (r Ranking) Entry(algorithm string) Entry {
	if at := slices.IndexFunc(r.Entries, func(e Entry) bool { return e.Algorithm == algorithm }); at >= 0 {
		return r.Entries[at]
	}
	return Entry{}
}
