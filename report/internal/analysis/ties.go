package analysis

import (
	"math"

	"github.com/needlebench/needlebench/report/internal/results"
)

// widestTie is the ratio at which two contestants that differ no longer share a
// rank just because a chain of ties joins them.
const widestTie = 2

// assignRanks takes the entries from first up to end, which are in order. A rank
// ends where everyone before differs from everyone after.
func (r *Ranking) assignRanks(first, end int) {
	entries := r.Entries[first:end]
	ratios := make([][]results.Ratio, len(entries))
	for i, faster := range entries {
		ratios[i] = make([]results.Ratio, len(entries))
		for j := i + 1; j < len(entries); j++ {
			ratios[i][j] = r.Compare(faster, entries[j])
		}
	}
	var split func(from, to int)
	split = func(from, to int) {
		cut, evidence := clearestCut(ratios, from, to)
		if evidence > 1 || isTooWide(ratios, from, to) {
			split(from, cut)
			split(cut, to)
			return
		}
		for i := from; i < to; i++ {
			entries[i].Rank = first + from + 1
		}
	}
	split(0, len(entries))
}

// clearestCut returns the place at which the weakest difference across it is strongest.
func clearestCut(ratios [][]results.Ratio, from, to int) (best int, bestEvidence float64) {
	for cut := from + 1; cut < to; cut++ {
		weakest := math.Inf(1)
		for before := from; before < cut; before++ {
			for after := cut; after < to; after++ {
				weakest = min(weakest, ratios[before][after].Evidence)
			}
		}
		if best == 0 || weakest > bestEvidence {
			best, bestEvidence = cut, weakest
		}
	}
	return best, bestEvidence
}

func isTooWide(ratios [][]results.Ratio, from, to int) bool {
	for i := from; i < to; i++ {
		for j := i + 1; j < to; j++ {
			if ratios[i][j].Differs() && ratios[i][j].Value >= widestTie {
				return true
			}
		}
	}
	return false
}
