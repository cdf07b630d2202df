package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// A Line is one statement of the verdict.
type Line struct {
	Label string `json:"label"`
	Text  string `json:"text"`
}

// Verdict says in a screenful what the rankings and growths come to.
func Verdict(set *results.Set, rankings []Ranking, growths []Growth) []Line {
	var lines []Line
	if set.Partial {
		lines = append(lines, Line{"PARTIAL", "the run was cut short; this covers only what was measured"})
	}
	lines = append(lines, failures(set, "WRONG ANSWERS", benchfile.Wrong, true)...)
	lines = append(lines, failures(set, "CRASHED", benchfile.Crashed, true)...)
	for i, r := range rankings {
		if (i == 0 || rankings[i-1].Title != r.Title) && (r.Op != "compile" || i == 0) {
			lines = append(lines, Line{r.Title, r.headline()})
			if r.Title == ownTitle {
				lines = append(lines, recommend(set, r)...)
			}
		}
	}
	lines = append(lines, superlinear(growths)...)
	lines = append(lines, failures(set, "Timed out", benchfile.Timeout, false)...)
	lines = append(lines, failures(set, "Out of memory", benchfile.OutOfMemory, false)...)
	if !slices.ContainsFunc(set.Cells, (*results.Cell).OK) {
		lines = append(lines, failures(set, "Unsupported", benchfile.Unsupported, true)...)
	}
	return append(lines, coverage(set)...)
}

// coverage says how far the figures can be trusted.
func coverage(set *results.Set) (lines []Line) {
	if len(set.TwinRatios) > 0 {
		lines = append(lines, Line{"Noise", units.Percent(set.Noise()) + ", from one contestant measured twice"})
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
		return append(lines, Line{"Intervals", fmt.Sprintf("95%%, over %s and %d link orders", strings.Join(varied, ", "), layouts)})
	}
	return append(lines, Line{"Intervals", "95%, over " + strings.Join(varied, " and ") + "; link order is not covered (try --layouts 6)"})
}

func (r Ranking) headline() string {
	var winners []string
	for _, e := range r.Entries {
		if e.Rank == 1 {
			winners = append(winners, units.Name(e.Algorithm))
		}
	}
	if len(winners) == 0 {
		return "nobody can be ranked on every case"
	}
	best := r.Entries[0]
	text := units.List(winners, 3)
	if len(winners) > 1 {
		text += " (tie)"
	}
	text += ", " + r.FormatScore(best.Score)
	if rest := r.Entries[len(winners):]; len(rest) > 0 && rest[0].Rank > 0 {
		text += fmt.Sprintf(": %s %s", FormatRatio(r.Compare(best, rest[0])), units.Name(rest[0].Algorithm))
	}
	text += " (" + r.Op + ")"
	if r.Reading > 0 {
		text += "; just reading is " + units.Speed(r.Reading)
	}
	return text
}

// FormatRatio writes a ratio with its interval, if it has one.
func FormatRatio(r results.Ratio) string {
	if r.Lo == 0 || r.Lo == r.Hi {
		return units.Number(r.Value) + "×"
	}
	return fmt.Sprintf("%s× [%s–%s]", units.Number(r.Value), units.Number(r.Lo), units.Number(r.Hi))
}

func failures(set *results.Set, label string, status benchfile.Status, explain bool) []Line {
	failed := results.Filter(set.Cells, func(c *results.Cell) bool { return c.Status == status })
	if len(failed) == 0 {
		return nil
	}
	var names []string
	groups := results.GroupBy(failed, results.ByAlgorithm)
	slices.SortStableFunc(groups, func(a, b []*results.Cell) int { return len(b) - len(a) })
	for _, cells := range groups {
		names = append(names, fmt.Sprintf("%s (%d)", units.Name(cells[0].Algorithm), len(cells)))
	}
	text := units.List(names, 4)
	if explain {
		text += fmt.Sprintf("; first on %s: %.120s", units.Case(failed[0].CaseID), failed[0].Detail)
	}
	return []Line{{label, text}}
}

func superlinear(growths []Growth) []Line {
	const maxLines = 8
	var flagged []*results.Cell
	steepest, judged := map[string]Growth{}, false
	for _, g := range growths {
		judged = judged || g.Points == 3
		if g.Superlinear {
			flagged = append(flagged, g.Last)
			if g.Slope > steepest[g.Last.Algorithm].Slope {
				steepest[g.Last.Algorithm] = g
			}
		}
	}
	if judged && flagged == nil {
		return []Line{{"Turns quadratic", "nobody, on these sweeps"}}
	}
	var lines []Line
	groups := results.GroupBy(flagged, results.ByAlgorithm)
	for i, cells := range groups {
		if i == maxLines-1 && len(groups) > maxLines {
			lines = append(lines, Line{Text: fmt.Sprintf("and %d more in the report", len(groups)-i)})
			break
		}
		var corpora []string
		for _, same := range results.GroupBy(cells, results.ByCorpus) {
			corpora = append(corpora, units.Name(same[0].Corpus))
		}
		g := steepest[cells[0].Algorithm]
		what := units.Name(g.Last.Algorithm)
		if g.Last.Op == "compile" {
			what += "'s compile"
		}
		lines = append(lines, Line{Text: fmt.Sprintf("%s on %s (time ∝ %s^%.1f)", what, units.List(corpora, 3), g.Axis, g.Slope)})
	}
	if lines != nil {
		lines[0].Label = "Turns quadratic"
	}
	return lines
}

// recommend says when the winner's compile time has paid for itself, against
// what a Go programmer has anyway, or else against the quickest to compile.
func recommend(set *results.Set, r Ranking) []Line {
	if len(r.Entries) == 0 || r.Entries[0].Rank == 0 {
		return nil
	}
	isStandard := func(e Entry) bool { return e.Algorithm == "strings-index" }
	if at := slices.IndexFunc(r.Entries, isStandard); at >= 0 && r.Entries[at].Rank == 1 {
		return []Line{{"Use", "strings-index: nothing beats it by more than the noise, and it has nothing to compile"}}
	}
	compileNs := map[string]float64{}
	own := results.Filter(set.Cells, func(c *results.Cell) bool { return c.Kind() == results.Own && c.IsCompile() && c.OK() })
	for _, cells := range results.GroupBy(own, results.ByAlgorithm) {
		compileNs[cells[0].Algorithm] = 1 / results.MeanLogSpeeds(cells, 1).Value()
	}
	best := r.Entries[0]
	advice := Line{"Use", units.Name(best.Algorithm)}
	if compileNs[best.Algorithm] == 0 {
		return []Line{advice}
	}
	advice.Text += "; it compiles in " + units.Time(compileNs[best.Algorithm])
	rivals := slices.DeleteFunc(slices.Clone(r.Entries), func(e Entry) bool { return e.Rank <= 1 || compileNs[e.Algorithm] == 0 })
	if len(rivals) == 0 {
		return []Line{advice}
	}
	rival := slices.MinFunc(rivals, func(a, b Entry) int { return cmp.Compare(compileNs[a.Algorithm], compileNs[b.Algorithm]) })
	if at := slices.IndexFunc(rivals, isStandard); at >= 0 {
		rival = rivals[at]
	}
	bytes := max(0, compileNs[best.Algorithm]-compileNs[rival.Algorithm]) / (rival.inverse() - best.inverse())
	advice.Text += fmt.Sprintf(", which has paid for itself against %s after %s", units.Name(rival.Algorithm), units.Bytes(float64(int64(bytes))))
	return []Line{advice}
}

// inverse returns nanoseconds for a byte, or for a build.
func (e Entry) inverse() float64 { return 1 / e.Score }
