package explain

import (
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
)

const labelWidth, lineWidth = 13, 80

// glyphs gives each byte a visible form: itself, ␣, or two hex digits.
func glyphs(s string) []string {
	all := make([]string, len(s))
	for i, b := range []byte(s) {
		switch {
		case b == ' ':
			all[i] = "␣"
		case b > ' ' && b <= '~':
			all[i] = string(rune(b))
		default:
			all[i] = fmt.Sprintf("%02X", b)
		}
	}
	return all
}

func numerals(values []int) []string { return names.Of(values, strconv.Itoa) }

type row struct {
	Label string
	Cells []string
}

func (e *Explanation) tables() []row {
	pattern, indices := []byte(e.pattern), make([]int, len(e.pattern)+1)
	for i := range indices {
		indices[i] = i
	}
	rows := []row{{"i", numerals(indices)}, {"pattern", glyphs(e.pattern)}}
	for _, s := range styles {
		rows = append(rows, row{s.label(), numerals(s.table(pattern))})
	}
	return rows
}

func writeRow(out *strings.Builder, label string, cells []string, width int) {
	line := fmt.Sprintf("%-*s", labelWidth, label)
	for _, cell := range cells {
		line += fmt.Sprintf("%*s", width, cell)
	}
	out.WriteString(strings.TrimRight(line, " ") + "\n")
}

// Terminal returns the tables, and up to maxSteps prefixes of their building. With a text, it goes
// on to as many of KMP's alignments, and both counts.
func (e *Explanation) Terminal(maxSteps int) string {
	var out strings.Builder
	width := max(3, len(strconv.Itoa(len(e.pattern)))+1)
	columns, tables := (lineWidth-labelWidth)/width, e.tables()
	for from := 0; from <= len(e.pattern); from += columns {
		for _, r := range tables {
			writeRow(&out, r.Label, r.Cells[min(from, len(r.Cells)):min(from+columns, len(r.Cells))], width)
		}
		out.WriteString("\n")
	}
	writeParagraph(&out, "", borderText)
	for _, s := range styles {
		writeParagraph(&out, "  "+s.label(), s.definition)
	}
	text, pattern := glyphs(e.text), glyphs(e.pattern)
	width = 2
	if strings.ContainsFunc(e.text+e.pattern, func(r rune) bool { return r < ' ' || r > '~' }) {
		out.WriteString("Matching is on bytes. Those that are not printable ASCII are shown in hex.\n")
		width = 3
	}
	e.writeBuilding(&out, max(maxSteps, 0))
	if e.text == "" {
		return out.String()
	}
	out.WriteString("\nKMP's search:  . known from the table   = compared, equal   x compared, different\n")
	shown := e.kmp.Alignments[:min(max(maxSteps, 0), len(e.kmp.Alignments))]
	for _, a := range shown {
		a.write(&out, text, pattern, width)
	}
	if rest := e.kmp.Total - len(shown); rest > 0 {
		fmt.Fprintf(&out, "\n…and %d more alignments; --steps shows up to %d.\n", rest, maxAlignments)
	}
	fmt.Fprintf(&out, "\nMatches: %d. Bytes compared:\n  naive  %d\n  KMP    %d\n", e.kmp.Matches, e.naive.Comparisons, e.kmp.Comparisons)
	out.WriteString("\n")
	writeParagraph(&out, "", e.boundText())
	return out.String()
}

// writeParagraph indents the words if they have a label.
func writeParagraph(out *strings.Builder, label, words string) {
	indent := min(len(label), 1) * (labelWidth - 2)
	for _, line := range units.Wrap(words, lineWidth-indent) {
		fmt.Fprintf(out, "%-*s%s\n", indent, label, line)
		label = ""
	}
}

func (e *Explanation) writeBuilding(out *strings.Builder, mostPrefixes int) {
	const longestShown = 11
	out.WriteString("\nBuilding the table. The last byte of each prefix tries to extend the border of\nthe prefix before it. If it cannot, it falls back to the border of that border.\n\n")
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "prefix\tborder\tentry\thow")
	var how []string
	var refined []buildStep
	for _, step := range e.building {
		switch how = append(how, step.Words); {
		case step.Row == strongStyle.label():
			refined = append(refined, step)
		case step.Entry != "" && step.At < mostPrefixes:
			fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", spelt(e.pattern[:step.At+1], longestShown), spelt(e.pattern[:step.Border], longestShown),
				step.Entry, strings.Join(how, "\n\t\t\t"))
			how = nil
		}
	}
	table.Flush()
	if refined != nil {
		out.WriteString("\nnextval[0] is -1, and each later entry is made from the next array's.\n\n")
	}
	for _, step := range refined[:min(len(refined), mostPrefixes)] {
		fmt.Fprintf(table, "%s\t%s\n", step.Entry, step.Words)
	}
	table.Flush()
	if rest := len(e.pattern) - mostPrefixes; rest > 0 {
		fmt.Fprintf(out, "…and %d more prefixes; --steps shows more.\n", rest)
	}
}

// write shows the part of the text around the alignment's last comparison.
func (a alignment) write(out *strings.Builder, text, pattern []string, width int) {
	columns := (lineWidth - labelWidth) / width
	from := max(0, min(a.Start+a.Matched+4-columns, len(text)-columns))
	window := text[from:min(from+columns, len(text))]
	under, marks := make([]string, len(window)), make([]string, len(window))
	for column := range window {
		j := from + column - a.Start
		if j < 0 || j >= len(pattern) {
			continue
		}
		switch under[column] = pattern[j]; {
		case j < a.Known:
			marks[column] = "."
		case j < a.Matched:
			marks[column] = "="
		case j == a.Matched:
			marks[column] = "x"
		}
	}
	outcome := "match"
	if a.Failed {
		outcome = fmt.Sprintf("mismatch, text[%d] = %s but pattern[%d] = %s", a.Start+a.Matched, text[a.Start+a.Matched], a.Matched, pattern[a.Matched])
	}
	fmt.Fprintf(out, "\nAt %d: %s.\n%s: jump by %d, keeping %d\n", a.Start, outcome, a.Entry, a.Shift, a.Keep)
	writeRow(out, fmt.Sprintf("text[%d:]", from), window, width)
	writeRow(out, "pattern", under, width)
	writeRow(out, "compared", marks, width)
}
