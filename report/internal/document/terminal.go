package document

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/needlebench/needlebench/report/internal/units"
)

// Terminal returns the paragraphs, facts and tables as aligned plain text.
func Terminal(blocks []Block) string {
	var out strings.Builder
	for _, b := range blocks {
		columns := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
		line := func(row []Entry) {
			texts := make([]string, len(row))
			for i, entry := range row {
				texts[i] = units.Printable(entry.Text)
			}
			fmt.Fprintln(columns, strings.Join(texts, "\t"))
		}
		if b.Paragraph != "" {
			line(Row(b.Paragraph))
		}
		for _, fact := range b.Facts {
			line(Row(fact.Label, fact.Text))
		}
		if b.Table != nil {
			line(Row(b.Table.Header...))
			for _, row := range b.Table.Rows {
				line(row)
			}
		}
		columns.Flush()
	}
	return out.String()
}
