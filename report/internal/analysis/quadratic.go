package analysis

import (
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

const quadraticLabel = "Turns quadratic"

// superlinear says who turns quadratic. It says nobody only of those whose sweeps could have shown it.
func superlinear(set *results.Set, growths []Growth) []Line {
	const mostInDetail = 4
	var culprits []string
	flagged := map[string][]Growth{}
	for _, g := range growths {
		if !g.Superlinear {
			continue
		}
		if flagged[g.culprit()] == nil {
			culprits = append(culprits, g.culprit())
		}
		flagged[g.culprit()] = append(flagged[g.culprit()], g)
	}
	var clauses []string
	for _, culprit := range culprits {
		clauses = append(clauses, describeGrowths(culprit, flagged[culprit]))
	}
	if len(culprits) > mostInDetail {
		clauses = summarizeGrowths(culprits, flagged)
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

func describeGrowths(culprit string, growths []Growth) string {
	var corpora []string
	steepest := growths[0]
	for _, g := range growths {
		if name := units.Name(g.Last.Corpus); !slices.Contains(corpora, name) {
			corpora = append(corpora, name)
		}
		if g.Slope > steepest.Slope {
			steepest = g
		}
	}
	law := fmt.Sprintf("time ∝ %s^%.1f", steepest.Axis, steepest.Slope)
	if steepest.AtLeast {
		law += " or worse, by a timeout"
	}
	return fmt.Sprintf("%s on %s (%s)", culprit, units.List(corpora, 2), law)
}

func summarizeGrowths(culprits []string, flagged map[string][]Growth) (clauses []string) {
	for _, axis := range []Axis{"m", "n"} {
		names := slices.DeleteFunc(slices.Clone(culprits), func(culprit string) bool {
			return !slices.ContainsFunc(flagged[culprit], func(g Growth) bool { return g.Axis == axis })
		})
		const namesInClause = 6
		for some := range slices.Chunk(names, namesInClause) {
			clauses = append(clauses, fmt.Sprintf("%s in %s", units.List(some, namesInClause), axis))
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
