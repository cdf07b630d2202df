package document

import (
	"fmt"
	"regexp"
	"strings"
	"text/tabwriter"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
)

// gap is the spaces between two columns.
const gap = 2

// Terminal returns the paragraphs, facts and tables as aligned plain text.
func Terminal(blocks []Block) string {
	var out strings.Builder
	for _, b := range blocks {
		columns := tabwriter.NewWriter(&out, 0, 0, gap, ' ', 0)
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
			if fact.Text == "" {
				line(Row(fact.Label))
			} else {
				line(Row(fact.Label, fact.Text))
			}
		}
		if b.Table != nil {
			line(Row(b.Table.Header...))
			for _, row := range b.Table.Rows {
				if !row[0].Follower {
					line(row)
				}
			}
		}
		columns.Flush()
	}
	return trailingSpaces.ReplaceAllString(out.String(), "")
}

var trailingSpaces = regexp.MustCompile(`(?m) +$`)

// Fill breaks a paragraph between words.
func Fill(paragraph string, columns int) []Block {
	return names.Of(units.Wrap(units.Printable(paragraph), columns), func(line string) Block { return Block{Paragraph: line} })
}

// Wrap breaks each fact's text between words, so that Terminal keeps it within so many
// columns. A long label gets a line of its own, as it would narrow every text.
func Wrap(facts []Fact, columns int) (wrapped []Fact) {
	const longestBeside = 24
	width := 0
	for _, fact := range facts {
		if length := utf8.RuneCountInString(fact.Label); length <= longestBeside {
			width = max(width, length)
		}
	}
	room := columns - width - gap
	padded := func(label string) string { return fmt.Sprintf("%-*s", width, label) }

	for _, fact := range facts {
		label := padded(fact.Label)
		if utf8.RuneCountInString(fact.Label) > longestBeside {
			wrapped, label = append(wrapped, Fact{Label: label}), padded("")
		}
		for _, line := range units.Wrap(units.Printable(fact.Text), room) {
			wrapped, label = append(wrapped, Fact{Label: label, Text: line}), padded("")
		}
	}
	return wrapped
}
