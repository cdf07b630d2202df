package analysis

import (
	"fmt"
	"math"
	"slices"

	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

const automaton, cloudflare = "aho-corasick", "cloudflare"

// likeJobs returns a test for the searches on text that people might have, or
// for all searches if the duel has no such set.
func likeJobs(set *results.Set, algorithm, rival string) func(*results.Cell) bool {
	usual := func(c *results.Cell) bool { return !c.IsCompile() && (isWritten(c) || c.Kind() == results.Job) }
	if newDuel(set, algorithm, rival, func(c *results.Cell) bool { return usual(c) && c.K > 1 }).isEmpty() {
		return func(c *results.Cell) bool { return !c.IsCompile() }
	}
	return usual
}

func automatonAgainstLoop(set *results.Set) Answer {
	a := Answer{
		Question: "From how many patterns does Aho-Corasick beat a loop of strings.Index? A range in round brackets is over the corpora.",
		RatioOf:  "aho-corasick's speed over the loop's", label: "Aho-Corasick",
	}
	keep := likeJobs(set, automaton, standard)
	sets := newDuel(set, automaton, standard, func(c *results.Cell) bool { return keep(c) && c.K > 1 })
	if sets.isEmpty() {
		return a
	}
	var crossings []float64
	var sweeps [][]*results.Cell
	for _, sweep := range Axis("k").Sweeps(newDuel(set, automaton, standard, keep).mine) {
		if k, crosses := crossing(set, sweep); crosses {
			crossings, sweeps = append(crossings, k), append(sweeps, sweep)
		}
	}
	byK := slices.SortedStableFunc(slices.Values(sets.mine), func(a, b *results.Cell) int { return a.K - b.K })
	shownK := byK[0].K
	if len(crossings) > 0 {
		middle := results.Quantile(0.5, crossings)
		text := fmt.Sprintf("beats a strings.Index loop from about %.0f patterns", math.Ceil(middle))
		if least, most := math.Ceil(slices.Min(crossings)), math.Ceil(slices.Max(crossings)); least < most {
			text += fmt.Sprintf(" (%.0f–%.0f)", least, most)
		}
		a.clauses = append(a.clauses, text)
		a.Sweep = withRivals(set, sweeps[slices.Index(crossings, middle)], standard)
		shownK = byK[slices.IndexFunc(byK, func(c *results.Cell) bool { return float64(c.K) >= middle })].K
	}
	atK := newDuel(set, automaton, standard, func(c *results.Cell) bool { return keep(c) && c.K == shownK })
	if a.Sweep != nil {
		a.clauses = append(a.clauses, fmt.Sprintf("at %d, %s", shownK, withTie(atK.ratio())))
	} else {
		a.clauses = append(a.clauses, fmt.Sprintf("%s a strings.Index loop, at %d patterns", withTie(atK.ratio()), shownK))
		a.Ratios = duel{set: set, mine: byK, theirs: sets.theirs}.rows(patternCount)
	}
	return a
}

func patternCount(c *results.Cell) string { return units.Plural(c.K, "pattern") }

// crossing returns the number of patterns from which aho-corasick stays ahead,
// between the two sizes that enclose it, on log scales.
func crossing(set *results.Set, sweep []*results.Cell) (k float64, crosses bool) {
	logRatio := func(c *results.Cell) float64 { return math.Log(set.CellRatio(c, set.Rival(c, standard)).Value) }
	ahead := len(sweep)
	for ahead > 0 && logRatio(sweep[ahead-1]) > 0 {
		ahead--
	}
	if ahead == 0 || ahead == len(sweep) {
		return 0, false
	}
	before, after := sweep[ahead-1], sweep[ahead]
	share := logRatio(before) / (logRatio(before) - logRatio(after))
	return min(float64(after.K), float64(before.K)*math.Pow(float64(after.K)/float64(before.K), share)), true
}

func withRivals(set *results.Set, cells []*results.Cell, rival string) (both []*results.Cell) {
	for _, c := range cells {
		both = append(both, c, set.Rival(c, rival))
	}
	return both
}

func cloudflareAgainstOurs(set *results.Set) Answer {
	a := Answer{
		Question: "How does cloudflare's Aho-Corasick compare with ours?",
		RatioOf:  "cloudflare's speed over aho-corasick's", label: "cloudflare",
	}
	searches := newDuel(set, cloudflare, automaton, func(c *results.Cell) bool { return !c.IsCompile() && c.K > 1 })
	noun := "set search"
	if searches.isEmpty() {
		searches, noun = newDuel(set, cloudflare, automaton, searchesOnePattern), "search"
	}
	if searches.isEmpty() {
		return a
	}
	if len(searches.mine) > 1 {
		noun += "es"
	}
	a.clauses = append(a.clauses, fmt.Sprintf("%s aho-corasick on %d %s", withTie(searches.ratio()), len(searches.mine), noun))
	a.Ratios = searches.rows(corpusName)
	if builds := newDuel(set, cloudflare, automaton, func(c *results.Cell) bool { return c.IsCompile() && c.K > 1 }); !builds.isEmpty() {
		a.clauses = append(a.clauses, units.Number(builds.ratio().Value)+"× in compiling")
		a.Ratios = append(a.Ratios, builds.row("compiling"))
	}
	return a
}
