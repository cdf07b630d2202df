package analysis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// stylesIn returns the table styles of KMP that took part.
func stylesIn(set *results.Set) []string {
	return slices.DeleteFunc([]string{"kmp-length", "kmp-sentinel", "kmp-index"}, func(name string) bool { return !set.Has(name) })
}

func kmpAgainstNaive(set *results.Set) Answer {
	styles := stylesIn(set)
	if len(styles) == 0 {
		return Answer{}
	}
	kmp := styles[0]
	a := Answer{
		Question: "What does KMP gain over naive on aaaa…ab, and what does it lose on real text?",
		RatioOf:  kmp + "'s speed over naive's", label: "KMP over naive",
	}
	inRun := func(c *results.Cell) bool {
		return searchesOnePattern(c) && c.Corpus == mode.CaseName("run-then-b", c.Mode)
	}
	a.Ratios = newDuel(set, kmp, "naive", inRun).rows(func(c *results.Cell) string { return fmt.Sprintf("aaaa…ab, m=%d", c.M) })
	gain, text := 0.0, ""
	for _, row := range a.Ratios {
		if row.Value > gain {
			gain, text = row.Value, withTie(row.Ratio)+" on "+row.Label
		}
	}
	for _, c := range results.Filter(set.Cells, inRun) {
		if naive := set.Rival(c, "naive"); c.Algorithm == kmp && set.IsRankable(c) && naive != nil {
			if least := naive.TimeIsOver() / c.Time.Center; least > gain {
				gain, text = least, fmt.Sprintf("over %s× on aaaa…ab, m=%d, where naive timed out", units.Number(least), c.M)
			}
		}
	}
	if text != "" {
		a.clauses = append(a.clauses, text)
	}
	if written := newDuel(set, kmp, "naive", onePatternInWrittenText); !written.isEmpty() {
		a.clauses = append(a.clauses, withTie(written.ratio())+" on real text")
		a.Ratios = append(a.Ratios, written.rows(corpusName)...)
	}
	return a
}

// Each style of table comes with a loop of its own. A contestant with this suffix
// has the style's table in the loop of the first style, which tells the two apart.
const sameLoop = "-table"

// A contrast is one contestant against another, under the name of what differs.
type contrast struct{ label, algorithm, rival string }

func kmpTables(set *results.Set) Answer {
	a := Answer{
		Question: "Do KMP's styles of table differ, when all are read by the same loop?",
		RatioOf:  "speed over the length table's, in the same loop", label: "KMP's tables",
	}
	a.addContrasts(set, "in one loop, over the length table", []contrast{
		{"sentinel", "kmp-sentinel" + sameLoop, "kmp-length"}, {"index", "kmp-index" + sameLoop, "kmp-length"},
	})
	return a
}

func kmpLoops(set *results.Set) Answer {
	a := Answer{
		Question: "What does each style's usual loop cost, against kmp-length's loop with the same table?",
		RatioOf:  "speed over kmp-length's loop, with the same table", label: "KMP's loops",
	}
	a.addContrasts(set, "with one table, each style's usual loop over kmp-length's", []contrast{
		{"sentinel", "kmp-sentinel", "kmp-sentinel" + sameLoop}, {"index", "kmp-index", "kmp-index" + sameLoop},
	})
	if styles := stylesIn(set); a.clauses == nil && len(styles) > 1 {
		a = Answer{
			Question: "Do KMP's styles differ? Each has its own table and its own loop, and this run does not tell those apart.",
			RatioOf:  "speed over " + styles[0] + "'s", label: "KMP's styles",
		}
		var contrasts []contrast
		for _, style := range styles[1:] {
			contrasts = append(contrasts, contrast{style, style, styles[0]})
		}
		a.addContrasts(set, "table and loop together, over "+styles[0], contrasts)
	}
	return a
}

// addContrasts gives a clause for each kind of text, after the opening one.
func (a *Answer) addContrasts(set *results.Set, opening string, contrasts []contrast) {
	for _, text := range []struct {
		name string
		keep func(*results.Cell) bool
	}{{"real text", onePatternInWrittenText}, {"adversarial", onePatternInAdversarialText}} {
		var verdicts []string
		for _, c := range contrasts {
			if d := newDuel(set, c.algorithm, c.rival, text.keep); !d.isEmpty() {
				a.Ratios = append(a.Ratios, d.row(c.label+", "+text.name))
				if ratio := d.ratio(); ratio.Differs() {
					verdicts = append(verdicts, fmt.Sprintf("%s %s", c.label, FormatRatio(ratio)))
				} else {
					verdicts = append(verdicts, fmt.Sprintf("%s ties (%.2f×)", c.label, ratio.Value))
				}
			}
		}
		if verdicts != nil {
			a.clauses = append(a.clauses, text.name+": "+strings.Join(verdicts, ", "))
		}
	}
	if a.clauses != nil {
		a.clauses = slices.Insert(a.clauses, 0, opening)
	}
}
