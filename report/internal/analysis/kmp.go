package analysis

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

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

func kmpStyles(set *results.Set) Answer {
	styles := stylesIn(set)
	if len(styles) < 2 {
		return Answer{}
	}
	first := styles[0]
	a := Answer{Question: "Do the table styles of KMP differ, or do they tie?", RatioOf: "speed over " + first + "'s", label: "Over " + first}
	for _, text := range []struct {
		name string
		keep func(*results.Cell) bool
	}{{"real text", onePatternInWrittenText}, {"adversarial", onePatternInAdversarialText}} {
		var ratios []LabelledRatio
		for _, style := range styles[1:] {
			if d := newDuel(set, style, first, text.keep); !d.isEmpty() {
				ratios = append(ratios, d.row(style))
				a.Ratios = append(a.Ratios, d.row(style+", "+text.name))
			}
		}
		if ratios != nil {
			a.clauses = append(a.clauses, stylesClause(text.name, ratios))
		}
	}
	return a
}

// stylesClause gives up a digit where the line would be too long.
func stylesClause(place string, ratios []LabelledRatio) string {
	allTie := len(ratios) > 1 && !slices.ContainsFunc(ratios, LabelledRatio.Differs)
	if allTie {
		place += ", tied"
	}
	write := func(format func(results.Ratio) string) string {
		var verdicts []string
		for _, r := range ratios {
			verdict := r.Label + " " + format(r.Ratio)
			if !r.Differs() && !allTie {
				verdict += " (tie)"
			}
			verdicts = append(verdicts, verdict)
		}
		return place + ": " + strings.Join(verdicts, ", ")
	}
	if clause := write(FormatRatio); utf8.RuneCountInString(clause) <= textWidth {
		return clause
	}
	return write(func(r results.Ratio) string { return fmt.Sprintf("%.2f× [%.2f–%.2f]", r.Value, r.Lo, r.Hi) })
}
