package analysis

import (
	"fmt"
	"math"
	"slices"

	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// standard is what a Go programmer has anyway.
const standard = "strings-index"

// recommend names the matcher to use on the user's own text, and what that costs.
func (a Analysis) recommend(set *results.Set, r Ranking) []Line {
	ranked := r.ranked()
	if len(ranked) == 0 {
		return nil
	}
	for _, c := range a.Crossovers {
		if c.isOwn() && !c.AmongOthers {
			return statement("Use", fmt.Sprintf("it depends on %s, as the winner changes", c.Axis))
		}
	}
	if slices.ContainsFunc(ranked, func(e Entry) bool { return e.Algorithm == standard && e.Rank == 1 }) {
		return statement("Use", "strings-index: nothing beats it beyond doubt, and it has nothing to compile")
	}

	best := ranked[0]
	clauses := append([]string{units.Name(best.Algorithm)}, r.payback(best)...)
	lines := statement("Use", clauses...)
	lines = append(lines, statement("", r.lighterChoice(best, ranked[1:])...)...)
	if best.Algorithm == ours && len(ranked) > 2 { // for one who would rather not depend on ours
		lines = append(lines, statement("", r.lighterChoice(ranked[1], ranked[2:])...)...)
	}
	return lines
}

// payback says, for each case, after how much text the winner's compile has paid
// for itself. It goes by medians, as one slow compile would move a mean far.
func (r Ranking) payback(best Entry) (clauses []string) {
	const mostCases = 3
	searches := best.cells()
	if len(searches) > mostCases {
		searches = []*results.Cell{searches[0], searches[len(searches)-1]}
	}
	for _, search := range searches {
		compile := r.set.Sibling(search, operation.Compile)
		if compile == nil || !compile.OK() {
			continue
		}
		where := ""
		if len(searches) > 1 {
			where = "at " + whatDiffers(search, searches) + " "
		}
		clause := fmt.Sprintf("%sit compiles in %s", where, units.Time(compile.Time.Center))

		if rival, rivalCompile := r.quickestRival(search); rival != nil {
			extra := max(0, compile.Time.Center-rivalCompile.Time.Center)
			savedOnByte := (searchNs(rival) - search.Time.Center) / search.Bytes
			clause += fmt.Sprintf(", which beats %s after %s", units.Name(rival.Algorithm), units.Bytes(math.Floor(extra/savedOnByte)))
		}
		clauses = append(clauses, clause)
	}
	return clauses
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
		return units.Case(c.CaseID)
	}
	for _, axis := range []Axis{"k", "m", "n"} {
		if len(results.Distinct(all, axis.Of)) == len(all) {
			return axis.Describe(c)
		}
	}
	return units.Sizes(c.CaseID)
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
				return []string{
					fmt.Sprintf("%s "+cost.phrase, units.Name(heavy.Algorithm), cost.Format(high)),
					fmt.Sprintf("%s, at %s× its speed, only %s", units.Name(e.Algorithm), units.Digits(e.Score/heavy.Score, 2), cost.Format(low)),
				}
			}
		}
	}
	return nil
}
