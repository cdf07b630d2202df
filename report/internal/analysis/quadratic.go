package analysis

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

const quadraticLabel = "Turns quadratic"

// superlinear says who turns quadratic. It says nobody only of those whose sweeps could have shown it.
func superlinear(set *results.Set, growths []Growth) []Line {
	const mostInDetail = 4
	flagged := results.Filter(growths, func(g Growth) bool { return g.Superlinear })
	clauses := names.Of(results.GroupBy(flagged, Growth.culprit), describeGrowths)
	if len(clauses) > mostInDetail {
		clauses = summarizeGrowths(flagged)
	}
	if suspects := suspectedByTimeouts(set, growths); len(suspects) > 0 {
		clauses = append(clauses, "perhaps "+units.List(suspects, 2)+": too few sizes before a timeout")
	}
	if clauses == nil {
		clauses = cleared(set, growths)
	}
	return statement(quadraticLabel, clauses...)
}

func (g Growth) culprit() string {
	if g.Last.IsCompile() {
		return units.Name(g.Last.Algorithm) + "'s compile"
	}
	return units.Name(g.Last.Algorithm)
}

// describeGrowths takes those of one culprit.
func describeGrowths(growths []Growth) string {
	corpora := results.Distinct(growths, func(g Growth) string { return corpusName(g.Last) })
	steepest := slices.MaxFunc(growths, func(a, b Growth) int { return cmp.Compare(a.Slope, b.Slope) })
	law := fmt.Sprintf("time ∝ %s^%.1f", steepest.Axis, steepest.Slope)
	if steepest.AtLeast {
		law += " or worse, by a timeout"
	}
	return fmt.Sprintf("%s on %s (%s)", steepest.culprit(), units.List(corpora, 2), law)
}

func summarizeGrowths(flagged []Growth) (clauses []string) {
	const namesInClause = 6
	for _, alike := range results.GroupBy(flagged, func(g Growth) Axis { return g.Axis }) {
		for some := range slices.Chunk(results.Distinct(alike, Growth.culprit), namesInClause) {
			clauses = append(clauses, fmt.Sprintf("%s in %s", units.List(some, namesInClause), alike[0].Axis))
		}
	}
	return clauses
}

// suspectedByTimeouts names those who timed out in a sweep that then shows neither one thing nor the other.
func suspectedByTimeouts(set *results.Set, growths []Growth) (suspects []string) {
	known := map[string]bool{}
	for _, g := range growths {
		known[g.Last.Algorithm] = known[g.Last.Algorithm] || g.Superlinear
	}
	for _, axis := range []Axis{"m", "n"} {
		for _, sweep := range axis.Sweeps(set.Cells) {
			for _, c := range sweep {
				if !known[c.Algorithm] && c.Kind() == results.Adversarial && c.TimeIsOver() > 0 {
					known[c.Algorithm] = true
					suspects = append(suspects, units.Name(c.Algorithm)+" on "+units.Name(c.Corpus))
				}
			}
		}
	}
	return suspects
}

// cleared is for a run in which nothing was flagged.
func cleared(set *results.Set, growths []Growth) []string {
	const longEnoughPattern = 64 // below this, even naive's growth hides behind its fixed costs
	judged, sweepsM := map[string]bool{}, false
	for _, g := range growths {
		if g.Points == 3 && !g.AtLeast && g.Last.Kind() == results.Adversarial && (g.Axis == "n" || g.Last.M >= longEnoughPattern) {
			judged[g.Last.Algorithm], sweepsM = true, sweepsM || g.Axis == "m"
		}
	}
	var unjudged []string
	for _, a := range set.Algorithms {
		if !judged[a.Name] {
			unjudged = append(unjudged, units.Name(a.Name))
		}
	}
	where := "on these sweeps"
	if !sweepsM {
		where += " of n; no sweep of m could show it"
	}
	switch {
	case len(judged) == 0:
		return nil
	case len(unjudged) > 0:
		return []string{"cannot tell for " + units.List(unjudged, 3), "none of the rest, " + where}
	}
	return []string{"nobody, " + where}
}
