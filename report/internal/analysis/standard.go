package analysis

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

const (
	// enough is the share of the best other contestant's speed at which a change is hardly worth making.
	enough = 0.5
	// broken is the share of a linear search's speed at which strings.Index has collapsed.
	broken = 0.25
)

func whenStandardIsEnough(set *results.Set, rankings []Ranking) Answer {
	a := Answer{
		Question: "When is strings.Index enough, and what breaks it? Enough is half the speed of the best other contestant, adaptive aside.",
		RatioOf:  "strings-index's speed over the other's", label: "strings.Index",
	}
	places := map[string]string{ownTitle: "your text", cacheTitle: "real text", shortTitle: "short haystacks"}
	saidEnough := false // in the last clause
	for _, r := range rankings {
		place := places[r.topic]
		rival, ratio, found := r.againstBestOther(standard)
		if !r.Main || place == "" || !found {
			continue
		}
		a.Ratios = append(a.Ratios, LabelledRatio{Label: place + ", against " + units.Name(rival), Algorithm: standard, Ratio: ratio})
		clause := fmt.Sprintf("enough on %s, at %s %s", place, FormatRatio(ratio), units.Name(rival))
		if ratio.Value < enough {
			clause = "not " + clause
		} else if saidEnough {
			clause = "on " + place + " too"
		}
		saidEnough = ratio.Value >= enough && !saidEnough
		a.clauses = append(a.clauses, clause)
	}
	a.addWhatBreaksStandard(set)
	return a
}

func (r Ranking) againstBestOther(algorithm string) (rival string, ratio results.Ratio, found bool) {
	ranked := r.ranked()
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
		rows := sameCorpus.rows(func(c *results.Cell) string { return fmt.Sprintf("%s, m=%d", corpusName(c), c.M) })
		worst = append(worst, slices.MinFunc(rows, slowerFirst))
	}
	slices.SortStableFunc(worst, slowerFirst)
	timeouts := results.Filter(set.Cells, func(c *results.Cell) bool {
		rival := set.Rival(c, linear[at])
		return c.Algorithm == standard && onePatternInAdversarialText(c) && c.TimeIsOver() > 0 && rival != nil && rival.OK()
	})
	switch {
	case len(timeouts) > 0:
		a.clauses = append(a.clauses, fmt.Sprintf("breaks on %s, m=%d: it timed out, and %s did not", corpusName(timeouts[0]), timeouts[0].M, linear[at]))
	case len(worst) > 0 && worst[0].Value <= broken:
		a.clauses = append(a.clauses, fmt.Sprintf("breaks on %s, at %s %s", worst[0].Label, FormatRatio(worst[0].Ratio), linear[at]))
	case len(worst) > 0:
		a.clauses = append(a.clauses, fmt.Sprintf("unbroken here: at worst %s %s, on %s", FormatRatio(worst[0].Ratio), linear[at], worst[0].Label))
	}
	const mostRows = 5
	for _, row := range worst[:min(len(worst), mostRows)] {
		row.Label += ", against " + linear[at]
		a.Ratios = append(a.Ratios, row)
	}
}

func slowerFirst(a, b LabelledRatio) int { return cmp.Compare(a.Value, b.Value) }
