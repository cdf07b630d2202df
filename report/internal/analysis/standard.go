package analysis

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/report/internal/results"
)

// whenStandardIsEnough leaves the user's own text to the advice on what to use.
func whenStandardIsEnough(set *results.Set, rankings []Ranking) Answer {
	a := Answer{Label: "strings.Index?", Question: "strings.Index's speed over another's"}
	for _, r := range rankings {
		rival, ratio, found := r.againstBestOther(standard)
		if !r.Main || !found || r.topic != cacheTitle {
			continue
		}
		a.Ratios = append(a.Ratios, LabelledRatio{Label: "real text, against " + Called(rival), Algorithm: standard, Ratio: ratio})
		which := ", the best of the others"
		if set.Has(ours) {
			which = ", the best apart from " + Called(ours)
		}
		if len(set.Algorithms) == 2 {
			which = ""
		}
		a.sentences = append(a.sentences, fmt.Sprintf("On real text it %s%s.", against(ratio, Called(rival)), which))
	}
	a.addWhatBreaksStandard(set)
	return a
}

func (r Ranking) againstBestOther(algorithm string) (rival string, ratio results.Ratio, found bool) {
	ranked := r.Ranked()
	own := slices.IndexFunc(ranked, func(e Entry) bool { return e.Algorithm == algorithm })
	other := slices.IndexFunc(ranked, func(e Entry) bool { return e.Algorithm != algorithm && e.Algorithm != ours })
	if own < 0 || other < 0 {
		return "", results.Ratio{}, false
	}
	return ranked[other].Algorithm, r.Compare(ranked[own], ranked[other]), true
}

// addWhatBreaksStandard holds it against a search that takes linear time.
func (a *Answer) addWhatBreaksStandard(set *results.Set) {
	linear := append(stylesIn(set), "kmp-strong", "two-way", "aho-corasick", ours)
	at := slices.IndexFunc(linear, set.Has)
	if at < 0 {
		return
	}
	d := newDuel(set, standard, linear[at], onePatternInAdversarialText)
	var worst []LabelledRatio // in each corpus
	for _, cells := range results.GroupBy(d.mine, results.ByCorpus) {
		sameCorpus := newDuel(set, standard, linear[at], func(c *results.Cell) bool { return slices.Contains(cells, c) })
		row := slices.MinFunc(sameCorpus.rows(Axis("m").Describe), slowerFirst)
		row.Label = corpusName(cells[0])
		worst = append(worst, row)
	}
	slices.SortStableFunc(worst, slowerFirst)
	timeouts := results.Filter(set.Cells, func(c *results.Cell) bool {
		rival := set.Rival(c, linear[at])
		return c.Algorithm == standard && onePatternInAdversarialText(c) && c.TimeIsOver() > 0 && rival != nil && rival.OK()
	})
	yardstick := Called(linear[at])
	if at < len(stylesIn(set)) {
		yardstick = "KMP"
	}
	switch {
	case len(timeouts) > 0:
		a.sentences = append(a.sentences, fmt.Sprintf("On hostile text (%s) it timed out, and %s did not.", corpusName(timeouts[0]), yardstick))
	case len(worst) > 0:
		a.sentences = append(a.sentences, fmt.Sprintf("On its worst hostile text (%s) it %s.", worst[0].Label, against(worst[0].Ratio, yardstick)))
	}

	const mostRows = 5
	for _, row := range worst[:min(len(worst), mostRows)] {
		row.Label += ", against " + yardstick
		a.Ratios = append(a.Ratios, row)
	}
}

func slowerFirst(a, b LabelledRatio) int { return cmp.Compare(a.Value, b.Value) }
