package analysis

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

// OwnTexts returns a cell for each of the user's own texts, from its case with most text and patterns.
func OwnTexts(set *results.Set) (largest []*results.Cell) {
	described := results.Filter(set.Cells, func(c *results.Cell) bool { return c.Case.Found != nil })
	for _, cells := range results.GroupBy(described, results.ByCorpus) {
		largest = append(largest, slices.MaxFunc(cells, func(a, b *results.Cell) int { return cmp.Or(a.N-b.N, a.K-b.K) }))
	}
	return largest
}

// searched says what was read and found, so that a mistake in the input shows.
func searched(set *results.Set) (lines []Line) {
	const mostTexts = 3
	texts, label := OwnTexts(set), "Searched"
	for _, c := range texts[:min(len(texts), mostTexts)] {
		lines = append(lines, statement(label, whatWasRead(c)+"; "+whatWasFound(c))...)
		label = ""
	}
	if len(texts) > mostTexts {
		lines = append(lines, statement("", "and "+units.Plural(len(texts)-mostTexts, "more text"))...)
	}
	for _, warning := range set.Warnings {
		lines = append(lines, statement("Warning", warning)...)
	}
	return lines
}

func whatWasRead(c *results.Cell) string {
	text, found := corpusName(c)+": "+units.Bytes(float64(c.N)), c.Case.Found
	if found.Files > 0 {
		text += " in " + units.Plural(found.Files, partOf(found))
	}
	if found.InRecords {
		return text
	}
	return text + ", " + units.Plural(found.Lines, "line")
}

func partOf(found *benchfile.Found) string {
	if found.InRecords {
		return "record"
	}
	return "file"
}

func whatWasFound(c *results.Cell) string {
	found, patterns := c.Case.Found, units.Plural(c.K, "pattern")
	if found.Drawn {
		patterns += ", picked at random many times; the first time,"
	} else {
		patterns += ";"
	}
	if c.Case.ByLines {
		return fmt.Sprintf("%s %s of %s match", patterns, units.Count(found.Matching), units.Plural(found.Lines, "line"))
	}

	text := patterns + " " + units.Plural(found.Matches, "match")
	if found.Occurrences != found.Matches {
		text += fmt.Sprintf(" (%s with those that overlap)", units.Count(found.Occurrences))
	}
	if found.Files > 0 {
		text += ", in " + units.Plural(found.Matching, partOf(found))
	}
	return text
}
