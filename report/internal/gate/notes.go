package gate

import (
	"fmt"
	"math"
	"slices"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

func (r *Result) addNotes(before, after *results.Set) {
	note := func(applies bool, text string) {
		if applies {
			r.Notes = append(r.Notes, text)
		}
	}
	cells := func(count int, text string) { note(count > 0, units.Plural(count, "benchmark")+" "+text) }
	if len(after.Cells) == 0 {
		return
	}
	note(len(after.OtherUnits) > 0, "other units are not judged: "+units.List(after.OtherUnits, 4))
	note(len(after.Untimed) > 0, "no time is reported for "+units.List(after.Untimed, 2))
	note(len(before.Unreadable) > 0, "in the old run, could not read "+units.List(before.Unreadable, 2))
	note(len(after.Unreadable) > 0, "in the new run, could not read "+units.List(after.Unreadable, 2))
	note(slices.Contains(before.Notes, results.Damaged), "in the old run, "+results.Damaged)
	note(slices.Contains(after.Notes, results.Damaged), "in the new run, "+results.Damaged)
	note(len(before.Failures) > 0, "the old run had failures too")
	sameKind := before.MachineName() == after.MachineName()
	note(!sameKind, fmt.Sprintf("the machines differ: old is %s; new is %s", before.MachineName(), after.MachineName()))
	note(sameKind && before.IsOtherHostThan(after), "the machines differ: they are two hosts of one kind")
	note(min(before.Layouts(), after.Layouts()) < 2, "link order is not covered, and may be the cause of a change")
	note(math.Abs(math.Log(r.Drift)) > 0.15 && !r.Interleaved, "the drift is large, and may not have hit all code alike; prefer --binaries")
	for _, a := range before.Algorithms {
		for _, b := range after.Algorithms {
			note(a.Name == b.Name && a.Variant != b.Variant, fmt.Sprintf("%s changed its code path from %q to %q", units.Matcher(a.Name), a.Variant, b.Variant))
		}
	}
	cells(len(r.OnlyOld), "only in the old run: "+units.List(names.Of(r.OnlyOld, results.DescribeBenchmark), 2))
	cells(len(r.OnlyNew), "only in the new run: "+units.List(names.Of(r.OnlyNew, results.DescribeBenchmark), 2))
	cells(len(results.Filter(r.Cells, func(c Change) bool { return c.ByRate })), "judged by MB/s, as an operation now covers fewer bytes")
}
