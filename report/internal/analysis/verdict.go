package analysis

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// An Analysis is all the conclusions from one machine's results.
type Analysis struct {
	Rankings   []Ranking
	Growths    []Growth
	Answers    []Answer
	Crossovers []Crossover
	Verdict    []Line
}

// Analyze gives ratios against the baseline wherever that has a timing.
func Analyze(whole *results.Set, baseline string) Analysis {
	set := whole.WithoutAsides()
	a := Analysis{Rankings: rankAll(set, baseline), Growths: fitAll(set), Crossovers: findCrossovers(set)}
	a.Answers = answerAll(set, whole, a.Rankings)
	a.Verdict = a.verdict(set)
	return a
}

// A Line is one statement of the verdict. One with no Label continues the one before.
type Line struct {
	Label string `json:"label"`
	Text  string `json:"text"`
}

// textWidth leaves room for the longest label in 100 columns.
const textWidth = 78

// statement joins clauses with semicolons, and starts another line where the next would not fit.
func statement(label string, clauses ...string) (lines []Line) {
	for _, clause := range clauses {
		last := len(lines) - 1
		if last >= 0 && utf8.RuneCountInString(lines[last].Text+"; "+clause) <= textWidth {
			lines[last].Text += "; " + clause
		} else {
			lines = append(lines, Line{Label: label, Text: clause})
			label = ""
		}
	}
	return lines
}

// FormatRatio writes a ratio with its interval, if it has one.
func FormatRatio(r results.Ratio) string {
	if r.Lo == 0 || r.Lo == r.Hi {
		return units.Number(r.Value) + "×"
	}
	// Two digits are enough where they keep the ends apart, and on their own sides of 1.
	const wide = 1.12
	digits := 3
	if r.Hi/r.Lo > wide && units.Digits(r.Lo, 2) != "1" && units.Digits(r.Hi, 2) != "1" {
		digits = 2
	}
	return fmt.Sprintf("%s× [%s–%s]", units.Digits(r.Value, digits), units.Digits(r.Lo, digits), units.Digits(r.Hi, digits))
}

func (a Analysis) verdict(set *results.Set) []Line {
	var lines []Line
	if set.Partial {
		lines = statement("PARTIAL", "the run was cut short, so this covers only what was measured")
	}
	lines = slices.Concat(lines,
		searched(set),
		faults(set),
		explainedFailures(set, "WRONG ANSWERS", benchfile.Wrong),
		explainedFailures(set, "CRASHED", benchfile.Crashed),
		missed(set),
		a.headlines(set),
		crossoverLines(a.Crossovers))
	for _, answer := range a.Answers {
		lines = append(lines, answer.Lines()...)
	}
	lines = slices.Concat(lines, superlinear(set, a.Growths), limitsReached(set))
	if !slices.ContainsFunc(set.Cells, (*results.Cell).OK) {
		lines = append(lines, explainedFailures(set, "Unsupported", benchfile.Unsupported)...)
	}
	return slices.Concat(lines, coverage(set), a.precision(set))
}

// coverage says how far the figures can be trusted.
func coverage(set *results.Set) (lines []Line) {
	if len(set.TwinRatios) > 0 {
		lines = statement("Noise", units.Percent(set.Noise())+", from one contestant measured twice")
	}
	var varied []string
	if slices.ContainsFunc(set.Cells, func(c *results.Cell) bool { return c.Draws > 1 }) {
		varied = append(varied, "patterns")
	}
	if set.HasBlocks() {
		varied = append(varied, "processes")
	} else {
		varied = append(varied, "samples")
	}
	if layouts := set.Layouts(); layouts > 1 {
		if set.Runs[0].Precision > 0 { // each further block has its own
			return append(lines, statement("Intervals", fmt.Sprintf("95%%, over %s and link orders", strings.Join(varied, ", ")))...)
		}
		return append(lines, statement("Intervals", fmt.Sprintf("95%%, over %s and %d link orders", strings.Join(varied, ", "), layouts))...)
	}
	return append(lines, statement("Intervals", "95%, over "+strings.Join(varied, " and "), "link order is not covered (--layouts 6)")...)
}
