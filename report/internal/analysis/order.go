package analysis

import (
	"cmp"
	"slices"

	"github.com/needlebench/needlebench/report/internal/results"
)

// putInOrder sorts the entries and ranks them. In a worst case, one who collapsed somewhere comes after all who did not.
func (r *Ranking) putInOrder() {
	slices.SortStableFunc(r.Entries, func(a, b Entry) int { return cmp.Compare(b.Score, a.Score) })
	var sound, collapsed, unranked []Entry
	for _, e := range r.Entries {
		switch {
		case !e.mayRank || e.Score == 0:
			unranked = append(unranked, e)
		case r.Worst && e.collapse:
			collapsed = append(collapsed, e)
		default:
			sound = append(sound, e)
		}
	}

	r.Entries = nil
	for _, tier := range [][]Entry{sound, collapsed} {
		ordered, unplaced := r.bySharedCases(tier)
		first := len(r.Entries)
		r.Entries, unranked = append(r.Entries, ordered...), append(unplaced, unranked...)
		r.assignRanks(first, len(r.Entries))
	}
	r.Entries = append(r.Entries, unranked...)
}

// bySharedCases takes entries in the order of their scores. The score of one who lacks some cases says nothing
// beside the others', so it goes after the last who is faster on the cases that the two share.
// If it clearly beats someone before that one, no place is right.
func (r Ranking) bySharedCases(entries []Entry) (ordered, unplaced []Entry) {
	slices.SortStableFunc(entries, func(a, b Entry) int { return len(b.timed) - len(a.timed) })
	for _, e := range entries {
		if !r.IsPartial(e) {
			ordered = append(ordered, e)
			continue
		}
		ratios, place := make([]results.Ratio, len(ordered)), 0
		for i, other := range ordered {
			if ratios[i] = r.Compare(e, other); ratios[i].Value <= 1 {
				place = i + 1
			}
		}
		if slices.ContainsFunc(ratios[:place], func(ratio results.Ratio) bool { return ratio.Value > 1 && ratio.Differs() }) {
			e.Why += ", and the others are in another order on the rest"
			unplaced = append(unplaced, e)
		} else {
			ordered = slices.Insert(ordered, place, e)
		}
	}
	return ordered, unplaced
}

// IsPartial reports whether an entry's figure is that of only some of the cases.
func (r Ranking) IsPartial(e Entry) bool {
	return !e.Estimated && e.Slowest != nil && len(e.timed) < r.Cases
}
