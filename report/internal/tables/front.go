package tables

import (
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/results"
)

// A frontTable has a row for each matcher, so benchstat's ratios say how much longer it takes than in the first column.
type frontTable struct {
	title   string
	columns []analysis.Column
}

// frontTables cuts the first table in two, as benchstat's columns are wide.
func frontTables(f *analysis.Front) (all []frontTable) {
	if f == nil {
		return nil
	}
	others := f.Columns()[len(f.Runs):]
	slices.Reverse(others) // real text is the base
	size := units.Bytes(float64(f.N))
	return results.Filter([]frontTable{
		{title: fmt.Sprintf(`searching %s of "aaaa…ab" (run-then-b) as the pattern grows`, size), columns: f.Runs},
		{title: fmt.Sprintf("searching %s of real text, or the crafted text that defeats strings.Index (hash-collision)", size), columns: others},
	}, func(t frontTable) bool { return t.input(f) != "" })
}

func (t frontTable) input(f *analysis.Front) string {
	var out strings.Builder
	for _, column := range t.columns {
		for _, matcher := range f.Matchers {
			if _, ns := f.Figure(column, matcher); ns == 0 {
				continue
			}
			cells := f.Cells(column, matcher)
			fmt.Fprintf(&out, "case: %s\nmatcher: %s\n", column.Heading, f.Name(matcher)+results.MarkOf(cells...))
			for i := range len(slices.MinFunc(cells, func(a, b *results.Cell) int { return len(a.Ns) - len(b.Ns) }).Ns) {
				fmt.Fprintf(&out, "BenchmarkSample 1 %v ns/op\n", f.Time(cells, func(c *results.Cell) float64 { return c.Ns[i] }))
			}
		}
	}
	return out.String()
}
