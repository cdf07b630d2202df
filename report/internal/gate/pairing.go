package gate

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/units"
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
	partners, paired := map[*results.Cell]*results.Cell{}, map[*results.Cell]bool{}
	for _, c := range before.Cells {
		if partner := after.Lookup(strings.TrimSuffix(c.Key, oldSuffix) + newSuffix); partner != nil {
			partners[c], paired[partner] = partner, true
		}
	}

	// A benchmark that moved keeps its name, and if its whole module did, its folder's name too.
	name := func(c *results.Cell, suffix string) string {
		return strings.TrimSuffix(strings.TrimSpace(strings.TrimPrefix(c.Key, c.Package)), suffix)
	}
	inFolder := func(c *results.Cell, suffix string) string { return path.Base(c.Package) + " " + name(c, suffix) }
	var moved []string
	for _, key := range []func(*results.Cell, string) string{inFolder, name} {
		olds, news := map[string][]*results.Cell{}, map[string][]*results.Cell{}
		for _, c := range results.Filter(before.Cells, func(c *results.Cell) bool { return partners[c] == nil && !c.Ours }) {
			olds[key(c, oldSuffix)] = append(olds[key(c, oldSuffix)], c)
		}
		for _, c := range results.Filter(after.Cells, func(c *results.Cell) bool { return !paired[c] }) {
			news[key(c, newSuffix)] = append(news[key(c, newSuffix)], c)
		}
		r.perhapsMoved = nil
		for _, k := range slices.Sorted(maps.Keys(olds)) {
			if len(olds[k]) == 1 && len(news[k]) == 1 {
				partners[olds[k][0]], paired[news[k][0]] = news[k][0], true
				moved = append(moved, fmt.Sprintf("%s is now in %s", olds[k][0].Key, cmp.Or(news[k][0].Package, "no named package")))
			} else if len(news[k]) > 0 {
				r.perhapsMoved = append(r.perhapsMoved, k)
			}
		}
	}
	if moved != nil {
		r.Notes = append(r.Notes, "taken as moved: "+units.List(moved, 2))
	}

	for _, c := range before.Cells {
		if partners[c] != nil {
			r.Cells = append(r.Cells, newChange(c, partners[c]))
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

// newChange goes by MB/s where an operation now covers fewer bytes, as its time then hides a slowdown.
// The new time is then that for the old number of bytes.
func newChange(before, after *results.Cell) Change {
	change := Change{Name: before.Key, Old: before, New: after}
	if len(before.MBPerS) == 0 || len(after.MBPerS) != len(after.Ns) || !before.OK() || !after.OK() {
		return change
	}
	const printedTo = 0.01 // MB/s
	oldRate, newRate := results.Median(before.MBPerS), results.Median(after.MBPerS)
	oldBytes, mostNewBytes := oldRate*before.Time.Center, (newRate+printedTo)*after.Time.Center
	if mostNewBytes < 0.98*(oldRate-printedTo)*before.Time.Center {
		scaled := *after
		scaled.Ns = nil
		for _, rate := range after.MBPerS {
			scaled.Ns = append(scaled.Ns, oldBytes/rate)
		}
		scaled.Time = results.Summarize(scaled.Ns, 0.95)
		change.New, change.ByRate = &scaled, true
	}
	return change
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
