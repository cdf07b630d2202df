package analysis

import (
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/internal/growth"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

// superlinear says who turns quadratic. It says nobody only of those whose sweeps could have shown it.
func superlinear(set *results.Set, growths []Growth) []Line {
	flagged := results.Filter(growths, func(g Growth) bool { return g.Superlinear })
	sentences := names.Of(results.GroupBy(flagged, Growth.symptom), func(alike []Growth) string {
		return describeGrowths(alike, len(alike) == len(flagged))
	})
	if suspects := suspectedByTimeouts(set, growths); len(suspects) > 0 {
		sentences = append(sentences, "Perhaps "+units.List(suspects, 2)+", but a timeout came too soon to tell.")
	}
	if suspects := suspected(growths, func(g Growth) bool { return g.MayStop }); len(suspects) > 0 {
		sentences = append(sentences, fmt.Sprintf("Time grows with short patterns for %s, but that may stop; try m of %d and more.",
			units.List(suspects, 3), growth.LongPattern))
	}
	if suspects := suspected(growths, func(g Growth) bool { return g.Unsettled }); len(suspects) > 0 {
		sentences = append(sentences, fmt.Sprintf("This run cannot tell for %s, whose time grew, but not at every size; "+
			"more sizes, or a quieter machine, would settle that.", units.List(suspects, 3)))
	}
	if sentences == nil {
		sentences = cleared(set, growths)
	}
	return statement("Who is quadratic?", sentences...)
}

func (g Growth) symptom() string {
	switch {
	case g.Last.IsCompile():
		return "Compile time grows faster than the pattern"
	case g.Axis == "n":
		return "Search time grows faster than the text"
	}
	return "Search time grows with the pattern's length"
}

// describeGrowths takes those with one symptom. If those are all, and have one culprit, it also says where.
func describeGrowths(growths []Growth, areAll bool) string {
	culprits := results.Distinct(growths, func(g Growth) string { return Called(g.Last.Algorithm) })
	sentence := growths[0].symptom() + " for " + units.List(culprits, 6)
	if corpora := results.Distinct(growths, func(g Growth) string { return corpusName(g.Last) }); areAll && len(culprits) == 1 {
		sentence += " (on " + units.List(corpora, 2) + ")"
	}
	return sentence + "."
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
					suspects = append(suspects, Called(c.Algorithm)+" on "+units.Name(c.Corpus))
				}
			}
		}
	}
	return suspects
}

// suspected leaves out those who are known to be superlinear.
func suspected(growths []Growth, isSuspect func(Growth) bool) []string {
	suspects := results.Filter(growths, func(g Growth) bool {
		return isSuspect(g) && !slices.ContainsFunc(growths, func(other Growth) bool {
			return other.Superlinear && other.Last.Algorithm == g.Last.Algorithm
		})
	})
	return results.Distinct(suspects, func(g Growth) string { return Called(g.Last.Algorithm) })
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
			unjudged = append(unjudged, Called(a.Name))
		}
	}
	where := "at these sizes."
	if !sweepsM {
		where = "as the text grows. This run does not try longer patterns."
	}
	switch {
	case len(judged) == 0:
		return nil
	case len(unjudged) > 0:
		return []string{"This run cannot tell for " + units.List(unjudged, 3) + ".", "None of the rest, " + where}
	}
	return []string{"Nobody, " + where}
}
