package analysis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// A JobTable has a row for each job: its two fastest contestants, and the baseline.
type JobTable struct {
	Header []string
	Rows   [][]string
	// Legend explains the marks in it.
	Legend []string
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
	for _, r := range jobs {
		row := slices.Concat([]string{r.Job}, r.place(0), r.place(1), []string{r.Figure(r.Entry(baseline))})
		t.Rows = append(t.Rows, row[:len(t.Header)])
	}

	shown := strings.Join(slices.Concat(t.Rows...), " ")
	if slices.ContainsFunc(jobs[0].set.Cells, func(c *results.Cell) bool { return IsOurs(c.Algorithm) }) {
		t.Legend = append(t.Legend, "* our own design, and we wrote this suite too: see docs/bias.md")
	}
	if strings.Contains(shown, "≈") {
		t.Legend = append(t.Legend, "≈ estimated")
	}
	return t
}

// place returns the name and the figure of the contestant in a numbered place.
func (r Ranking) place(number int) []string {
	ranked := r.Ranked()
	if number >= len(ranked) {
		return []string{"-", "-"}
	}

	e := ranked[number]
	name := Called(e.Algorithm)
	if number > 0 && e.Rank == 1 {
		name += " (tie)"
	}
	if len(e.timed) < r.Cases {
		name += fmt.Sprintf(" (%d of %d cases)", len(e.timed), r.Cases)
	}
	return []string{name, r.Figure(e)}
}

// Figure writes an entry's Score for a table that gives the unit.
func (r Ranking) Figure(e Entry) string {
	switch {
	case e.Score == 0:
		return "-"
	case r.Op == operation.Compile:
		return r.FormatScore(e.Score)
	case e.Estimated:
		return "≈" + units.Rounded(e.Score)
	}
	return units.Rounded(e.Score)
}

func (t JobTable) lines() (lines []Line) {
	for _, row := range t.Rows {
		var parts []string
		for i := 1; i < len(row); i++ {
			parts = append(parts, t.Header[i]+": "+row[i])
		}
		lines = append(lines, Line{Label: row[0], Text: strings.Join(parts, "; ")})
	}
	return lines
}

// Ranked returns the entries that have a rank, best first.
func (r Ranking) Ranked() []Entry {
	return results.Filter(r.Entries, func(e Entry) bool { return e.Rank > 0 })
}

// Entry returns a contestant's, or the zero Entry.
func (r Ranking) Entry(algorithm string) Entry {
	if at := slices.IndexFunc(r.Entries, func(e Entry) bool { return e.Algorithm == algorithm }); at >= 0 {
		return r.Entries[at]
	}
	return Entry{}
}
