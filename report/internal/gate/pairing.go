package gate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/report/internal/results"
)

// commonSuffix returns the GOMAXPROCS suffix, if all of go test's names end in the same one.
func commonSuffix(set *results.Set) string {
	if len(set.Cells) == 0 {
		return ""
	}
	first := set.Cells[0].Key
	suffix := strings.TrimPrefix(first, results.WithoutCores(first))
	if slices.ContainsFunc(set.Cells, func(c *results.Cell) bool { return c.Ours || !strings.HasSuffix(c.Key, suffix) }) {
		return ""
	}
	return suffix
}

func (r *Result) pair(before, after *results.Set) {
	// Other core counts rename every benchmark. One name alone cannot show that a suffix is such a count.
	oldSuffix, newSuffix := commonSuffix(before), commonSuffix(after)
	if oldSuffix == newSuffix || len(after.Cells) == 0 || len(before.Cells) == 1 && before.MachineName() == after.MachineName() ||
		slices.ContainsFunc(before.Cells, func(c *results.Cell) bool { return after.Lookup(c.Key) != nil }) {
		oldSuffix, newSuffix = "", ""
	} else {
		r.Notes = append(r.Notes, fmt.Sprintf("the names end in %q and %q, taken as different values of GOMAXPROCS", oldSuffix, newSuffix))
	}
	paired := map[*results.Cell]bool{}
	for _, c := range before.Cells {
		if partner := after.Lookup(strings.TrimSuffix(c.Key, oldSuffix) + newSuffix); partner != nil {
			r.Cells, paired[partner] = append(r.Cells, Change{Name: c.Key, Old: c, New: partner}), true
		} else {
			r.OnlyOld = append(r.OnlyOld, c.Key)
		}
	}
	for _, c := range after.Cells {
		if !paired[c] {
			r.OnlyNew = append(r.OnlyNew, c.Key)
		}
	}
}

// whyNoneInCommon returns the rest of a sentence, or "".
func whyNoneInCommon(before, after *results.Set) string {
	bare := func(c *results.Cell) string { return results.WithoutCores(c.Key) }
	for _, old := range before.Cells[:min(len(before.Cells), 100)] {
		if at := slices.IndexFunc(after.Cells, func(c *results.Cell) bool { return bare(c) == bare(old) }); at >= 0 {
			return fmt.Sprintf(": %q and %q differ only in the number of cores, which go test adds to a name; run both with the same -cpu", old.Key, after.Cells[at].Key)
		}
	}
	return ""
}
