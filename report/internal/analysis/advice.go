package analysis

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

// recommend names the matcher to use on the user's own text, and what that costs.
func (a Analysis) recommend(r Ranking) []string {
	ranked := r.Ranked()
	if len(ranked) == 0 || len(r.Entries) == 1 {
		return nil
	}
	for _, c := range a.Crossovers {
		if c.isOwn() && !c.AmongOthers {
			return []string{fmt.Sprintf("It depends on %s, as the winner changes: see below.", c.Axis.Name())}
		}
	}
	if sentences := r.dependsOnText(); sentences != nil {
		return sentences
	}
	if r.Entry(standard).Rank == 1 {
		return []string{"strings.Index. Nothing beats it beyond doubt, and it has nothing to compile."}
	}

	best := ranked[0]
	sentences := slices.Concat([]string{r.withImport(best) + "."}, r.lead(best), r.payback(best), r.lighterChoice(best, ranked[1:]))
	if best.Algorithm == ours && len(ranked) > 2 { // for one who would rather not depend on ours
		sentences = append(sentences, r.lighterChoice(ranked[1], ranked[2:])...)
	}
	return sentences
}

func (r Ranking) withImport(e Entry) string {
	if path := r.set.Algorithm(e.Algorithm).Import; path != "" && e.Algorithm != standard {
		return Called(e.Algorithm) + ", from " + path
	}
	return Called(e.Algorithm)
}

// dependsOnText returns nil unless someone beats the winner on one of the user's texts.
func (r Ranking) dependsOnText() (sentences []string) {
	const mostTexts = 3
	overall := r.Ranked()[0].Algorithm
	var lost, won []Ranking
	for _, cases := range results.GroupBy(r.cases, func(rivals []*results.Cell) string { return rivals[0].Corpus }) {
		switch one := rank(r.set, r.Question, cases, r.Baseline); {
		case one.Entry(overall).Rank == 1:
			won = append(won, one)
		case len(one.Ranked()) > 0:
			lost = append(lost, one)
		}
	}
	if lost == nil {
		return nil
	}

	sentences = []string{"It depends on the text, as the winner changes."}
	texts := slices.Concat(won[:min(1, len(won))], lost, won[min(1, len(won)):])
	for _, one := range texts[:min(len(texts), mostTexts)] {
		best := one.Ranked()[0]
		sentences = append(sentences, fmt.Sprintf("On %s: %s.", corpusName(one.cases[0][0]), one.withImport(best)))
		sentences = append(sentences, one.lead(best)...)
	}
	if len(texts) > mostTexts {
		sentences = append(sentences, fmt.Sprintf("The report has %s.", units.Plural(len(texts)-mostTexts, "more text")))
	}
	return sentences
}

// lead holds the winner against the next best, the best outside library, and strings.Index.
func (r Ranking) lead(best Entry) []string {
	var claims []string
	outside, _ := r.bestOutside()
	for i, e := range r.Ranked()[1:] {
		ratio := r.Compare(best, e)
		if e.Rank == best.Rank {
			ratio.Evidence = 0
		}
		if ratio.Value > 0 && (i == 0 || e.Algorithm == standard || e.Algorithm == outside.Algorithm) {
			claims = append(claims, against(ratio, Called(e.Algorithm))+results.MarkOf(e.cells()...))
		}
	}
	if claims == nil {
		return nil
	}
	return []string{Called(best.Algorithm) + results.MarkOf(best.cells()...) + " " + strings.Join(claims, ", and ") + "."}
}

// pointToPositions does so because a matcher that counts fastest need not give positions fastest.
func pointToPositions(own []Ranking) []Line {
	if len(own[0].Entries) == 1 ||
		slices.ContainsFunc(own, func(r Ranking) bool { return operation.Named(r.Op).Visits() }) {
		return nil
	}
	return statement("Need positions?", "The winner may differ. Add --op find-all, or --op all for overlapping ones too.")
}

// estimates names those whom the time budget left out.
func (r Ranking) estimates() []Line {
	left := results.Filter(r.Entries, func(e Entry) bool { return e.Estimated && e.Score > 0 })
	if len(left) == 0 {
		return nil
	}
	called := names.Of(left, func(e Entry) string { return Called(e.Algorithm) })
	return statement("Who was left out?",
		fmt.Sprintf("On the start of the text, %s ran at about %s GB/s or less, which is far behind the leaders.", units.List(called, 2), units.Rounded(left[0].Score)),
		"--budget 0 measures everyone in full.")
}

// payback says, for each case, after how much text the winner's compile has paid
// for itself.
func (r Ranking) payback(best Entry) (sentences []string) {
	const mostCases = 2
	searches := best.cells()
	if len(searches) > mostCases {
		searches = []*results.Cell{searches[0], searches[len(searches)-1]}
	}
	for _, search := range searches {
		compile := r.set.Sibling(search, operation.Compile)
		if compile == nil || !compile.OK() {
			continue
		}
		sentence := "It compiles in " + units.Time(compile.Time.Center)
		if len(searches) > 1 {
			sentence = fmt.Sprintf("With %s it compiles in %s", whatDiffers(search, searches), units.Time(compile.Time.Center))
		}

		if rival, rivalCompile := r.quickestRival(search); rival != nil {
			extra := max(0, compile.Time.Center-rivalCompile.Time.Center)
			savedOnByte := (searchNs(rival) - search.Time.Center) / search.Bytes
			if extra >= savedOnByte {
				sentence += fmt.Sprintf(", and so is ahead of %s after %s of text", Called(rival.Algorithm), units.Bytes(math.Floor(extra/savedOnByte)))
			}
		}
		sentences = append(sentences, sentence+".")
	}
	return sentences
}

func searchNs(c *results.Cell) float64 { return max(c.Time.Center, c.EstimatedNs) }

// quickestRival returns, of those who are slower in a case, the standard library, or else the quickest to compile.
func (r Ranking) quickestRival(search *results.Cell) (rival, compile *results.Cell) {
	for _, e := range r.Entries {
		other := r.set.Rival(search, e.Algorithm)
		if other == nil || e.Rank <= 1 && !e.Estimated || searchNs(other) <= search.Time.Center {
			continue
		}
		otherCompile := r.set.Sibling(other, operation.Compile)
		switch {
		case otherCompile == nil || !otherCompile.OK():
		case e.Algorithm == standard:
			return other, otherCompile
		case rival == nil || otherCompile.Time.Center < compile.Time.Center:
			rival, compile = other, otherCompile
		}
	}
	return rival, compile
}

// whatDiffers names a case by what sets it apart from the others.
func whatDiffers(c *results.Cell, all []*results.Cell) string {
	if len(results.Distinct(all, results.ByCorpus)) > 1 {
		return results.DescribeWorkload(c.CaseID)
	}
	for _, axis := range []Axis{"k", "m", "n"} {
		if len(results.Distinct(all, axis.Of)) == len(all) {
			return axis.Describe(c)
		}
	}
	return results.DescribeWorkload(c.CaseID)
}

// lighterChoice names the first cost on which a contestant is heavy, in its case
// with most patterns, and the fastest rival that is far lighter and not far slower.
func (r Ranking) lighterChoice(heavy Entry, rivals []Entry) []string {
	const farLighter, farSlower = 4, 4
	search := slices.MaxFunc(heavy.cells(), func(a, b *results.Cell) int { return a.K - b.K })
	for _, cost := range Costs {
		of := func(algorithm string) (float64, bool) {
			own := r.set.Rival(search, algorithm)
			if own == nil {
				return 0, false
			}
			return cost.Of(r.set.Sibling(own, operation.Compile), own)
		}
		high, known := of(heavy.Algorithm)
		if !known || cost.phrase == "" || high < cost.leastToMatter {
			continue
		}
		for _, e := range rivals {
			if low, known := of(e.Algorithm); known && farLighter*low <= high && farSlower*e.Score >= heavy.Score {
				opening := "Note that"
				if len(heavy.timed) > 1 {
					opening = fmt.Sprintf("With %s,", whatDiffers(search, heavy.cells()))
				}
				return []string{
					fmt.Sprintf("%s %s "+cost.phrase+".", opening, Called(heavy.Algorithm), cost.Format(high)),
					fmt.Sprintf("For %s, which %s, that is %s.", Called(e.Algorithm), against(r.Compare(e, heavy), Called(heavy.Algorithm)), cost.Format(low)),
				}
			}
		}
	}
	return nil
}
