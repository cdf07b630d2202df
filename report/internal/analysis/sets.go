package analysis

import (
	"fmt"
	"math"
	"slices"

	"github.com/needlebench/needlebench/report/internal/results"
)

const cloudflare, choiceLabel = "cloudflare", "Which should I use?"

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
	a := Answer{Label: choiceLabel, Question: "Our Aho-Corasick's speed, over that of one strings.Index for each pattern"}
	keep := likeJobs(set, automaton, standard)
	sets := newDuel(set, automaton, standard, func(c *results.Cell) bool { return keep(c) && c.K > 1 })
	if sets.isEmpty() {
		return a
	}
	var crossings []float64
	for _, sweep := range Axis("k").Sweeps(newDuel(set, automaton, standard, keep).mine) {
		if k, crosses := crossing(set, sweep); crosses {
			crossings = append(crossings, k)
		}
	}
	byK := slices.SortedStableFunc(slices.Values(sets.mine), func(a, b *results.Cell) int { return a.K - b.K })
	a.Ratios = duel{set: set, mine: byK, theirs: sets.theirs}.rows(Axis("k").Describe)
	a.sentences = []string{fmt.Sprintf("With %s, Aho-Corasick %s.", a.Ratios[0].Label, against(a.Ratios[0].Ratio, "a loop of strings.Index"))}
	if len(crossings) > 0 {
		middle := math.Ceil(results.Quantile(0.5, crossings))
		a.sentences = []string{fmt.Sprintf("From about %.0f patterns, use Aho-Corasick: it then beats a loop of strings.Index.", middle)}
	}
	return a
}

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

func cloudflareAgainstOurs(set *results.Set) Answer {
	a := Answer{Label: "Which Aho-Corasick?", Question: "The speed of cloudflare's Aho-Corasick, over that of ours"}
	searches := newDuel(set, cloudflare, automaton, func(c *results.Cell) bool { return !c.IsCompile() && c.K > 1 })
	if searches.isEmpty() {
		searches = newDuel(set, cloudflare, automaton, searchesOnePattern)
	}
	if searches.isEmpty() {
		return a
	}

	a.Ratios, a.sentences = searches.rows(corpusName), []string{fmt.Sprintf("In searching, cloudflare's %s.", against(searches.ratio(), "ours"))}
	if builds := newDuel(set, cloudflare, automaton, func(c *results.Cell) bool { return c.IsCompile() && c.K > 1 }); !builds.isEmpty() {
		a.sentences = append(a.sentences, fmt.Sprintf("In building, cloudflare's %s.", against(builds.ratio(), "ours")))
		a.Ratios = append(a.Ratios, builds.row("building"))
	}
	return a
}
