package analysis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/report/internal/results"
)

// stylesIn returns the table styles of KMP that took part.
func stylesIn(set *results.Set) []string {
	return slices.DeleteFunc([]string{"kmp-length", "kmp-sentinel", "kmp-index"}, func(name string) bool { return !set.Has(name) })
}

func isOnARun(c *results.Cell) bool {
	return searchesOnePattern(c) && c.Corpus == mode.CaseName("run-then-b", c.Mode)
}

// Signature returns the sweep that the suite is known for: aaaa…ab by pattern length, for
// naive, KMP, strings.Index and Aho-Corasick. It is nil if the run has none.
func Signature(set *results.Set) (longest []*results.Cell) {
	styles := stylesIn(set)
	shown := append(styles[:min(1, len(styles))], "naive", standard, automaton)
	cells := results.Filter(set.Cells, func(c *results.Cell) bool { return isOnARun(c) && slices.Contains(shown, c.Algorithm) })
	for _, sweep := range Axis("m").Sweeps(cells) {
		if len(sweep) > len(longest) {
			longest = sweep
		}
	}
	return longest
}

func kmpAgainstNaive(set *results.Set) Answer {
	styles := stylesIn(set)
	if len(styles) == 0 {
		return Answer{}
	}
	kmp := styles[0]
	a := Answer{Label: "KMP or naive?", Question: kmp + "'s speed over naive's"}
	where := func(c *results.Cell) string { return `"aaaa…ab" with ` + Axis("m").Describe(c) }
	a.Ratios = newDuel(set, kmp, "naive", isOnARun).rows(where)

	gain := 0.0
	for _, row := range a.Ratios {
		if row.Value > gain {
			gain, a.sentences = row.Value, []string{fmt.Sprintf("On %s, KMP %s.", row.Label, against(row.Ratio, "naive"))}
		}
	}
	for _, c := range results.Filter(set.Cells, isOnARun) {
		naive := set.Rival(c, "naive")
		if c.Algorithm != kmp || !set.IsRankable(c) || naive == nil {
			continue
		}
		if least := naive.TimeIsOver() / c.Time.Center; least > max(gain, 1) {
			gain, a.sentences = least, []string{fmt.Sprintf("On %s, KMP is over %s times as fast as naive, which timed out.", where(c), factor(least))}
		}
	}

	if written := newDuel(set, kmp, "naive", onePatternInWrittenText); !written.isEmpty() {
		a.sentences = append(a.sentences, fmt.Sprintf("On real text, KMP %s.", against(written.ratio(), "naive")))
		a.Ratios = append(a.Ratios, written.rows(corpusName)...)
	}
	return a
}

// Each style of table comes with a loop of its own. A contestant with this suffix
// has the style's table in the loop of the first style, which tells the two apart.
const sameLoop = "-table"

const stylesLabel = "Which LPS table?"

// A contrast is one contestant against another, under the names of what differs.
type contrast struct{ subject, other, algorithm, rival string }

func kmpTables(set *results.Set) Answer {
	a := Answer{Label: stylesLabel, Question: "Speed over the length table's, in the same loop"}
	text, claims, widest := a.addContrasts(set, []contrast{
		{subject: "the sentinel table", other: "the length table", algorithm: "kmp-sentinel" + sameLoop, rival: "kmp-length"},
		{subject: "the index table", other: "that", algorithm: "kmp-index" + sameLoop, rival: "kmp-length"},
	})
	// A few link orders can all favour one of two copies of the same loop.
	const byLinkOrder, enoughLayouts = 1.25, 12
	switch {
	case claims == "":
	case widest == 1:
		claims = "KMP's tables tie"
	case widest < byLinkOrder && set.Layouts() < enoughLayouts:
		claims = "KMP's tables are as close as two builds of one program"
	}
	if claims != "" {
		a.sentences = []string{fmt.Sprintf("In the same loop, on %s, %s.", text, claims)}
	}
	return a
}

func kmpLoops(set *results.Set) Answer {
	a := Answer{Label: stylesLabel, Question: "Speed over the length style's loop, with the same table"}
	_, claims, _ := a.addContrasts(set, []contrast{
		{subject: "the sentinel style's", other: "the length style's", algorithm: "kmp-sentinel", rival: "kmp-sentinel" + sameLoop},
		{subject: "the index style's", other: "that", algorithm: "kmp-index", rival: "kmp-index" + sameLoop},
	})
	if claims != "" {
		a.sentences = []string{fmt.Sprintf("Of the usual loops, %s.", claims)}
		return a
	}

	styles := stylesIn(set)
	var contrasts []contrast
	for i := 1; i < len(styles); i++ {
		contrasts = append(contrasts, contrast{subject: styles[i], other: styles[0], algorithm: styles[i], rival: styles[0]})
	}
	if text, claims, _ := a.addContrasts(set, contrasts); claims != "" {
		a.Question = "Speed over " + styles[0] + "'s, table and loop together"
		a.sentences = []string{fmt.Sprintf("On %s, %s. This run does not tell a style's table from its loop.", text, claims)}
	}
	return a
}

// addContrasts plots both kinds of text, and returns what holds on the first that the run has.
// widest is the largest factor there that is no tie, or 1.
func (a *Answer) addContrasts(set *results.Set, contrasts []contrast) (text, claims string, widest float64) {
	for _, kind := range []struct {
		name string
		keep func(*results.Cell) bool
	}{{"real text", onePatternInWrittenText}, {"hostile text", onePatternInAdversarialText}} {
		var found []string
		most := 1.0
		for _, c := range contrasts {
			if d := newDuel(set, c.algorithm, c.rival, kind.keep); !d.isEmpty() {
				a.Ratios = append(a.Ratios, d.row(c.subject+", "+kind.name))
				found = append(found, c.subject+" "+against(d.ratio(), c.other))
				if r := d.ratio(); r.Differs() {
					most = max(most, r.Value, 1/r.Value)
				}
			}
		}
		if claims == "" {
			text, claims, widest = kind.name, strings.Join(found, ", and "), most
		}
	}
	return text, claims, widest
}
