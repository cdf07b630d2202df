package gate

import (
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

// addDoubts names the evidence that a pass would lack. Two honest runs raise none, though each has estimates and timeouts.
func (r *Result) addDoubts(before, after *results.Set) {
	doubt := func(format string, benchmarks []string) {
		if len(benchmarks) > 0 {
			r.Doubts = append(r.Doubts, fmt.Sprintf(format, units.List(benchmarks, 3)))
		}
	}
	cells := func(format string, applies func(Change) bool) {
		doubt(format, names.Of(results.Filter(r.Cells, applies), func(c Change) string { return c.Title() + c.looks() }))
	}

	r.doubtCut("new", after, before, r.OnlyOld, func(c Change) bool { return len(c.New.Ns) < len(c.Old.Ns) })
	r.doubtCut("old", before, after, r.OnlyNew, func(Change) bool { return false })
	doubt("no result of %s can be read; keep what it prints off those lines", slices.Compact(slices.Concat(before.Lost(), after.Lost())))
	doubt("%s left some packages and came into others, so the two runs cannot be paired; compare one package at a time", r.perhapsMoved)
	doubt("the new run gives no time for %s; let it report ns/op", results.Filter(r.OnlyOld, func(key string) bool {
		return slices.Contains(after.Untimed, key)
	}))
	cells("the two runs searched different workloads in %s; give both the same seed, text and draws", func(c Change) bool {
		return c.Outcome == OtherWorkload
	})
	for _, metric := range results.Filter(r.Metrics, func(m Metric) bool { return m != Time }) {
		cells("there is no count of "+string(metric)+" for %s; run both sides with -benchmem", func(c Change) bool {
			return !c.Old.Ours && c.Ratio > 0 && (len(metric.samples(c.Old)) == 0) != (len(metric.samples(c.New)) == 0)
		})
	}
	if r.gates(Time) {
		cells("there are too few samples of %s; run both sides with a count of 6", func(c Change) bool { return c.Outcome == TooFew })
		cells("there is no timing to judge for %s; run both sides with --budget 0, and a longer --timeout", Change.looksFarSlower)
	}
}

// doubtCut takes the benchmarks that only the other side has. One that was really removed is no cause for doubt.
func (r *Result) doubtCut(side string, run, other *results.Set, lacking []string, hasFewerSamples func(Change) bool) {
	isMissing := map[string]bool{}
	for _, key := range lacking {
		isMissing[key] = true
	}
	var last *results.Cell
	if len(other.Cells) > 0 {
		last = other.Cells[len(other.Cells)-1]
	}
	lacksLast, isOurs := last != nil && isMissing[last.Key], len(run.Runs) > 0
	var cause string
	switch {
	case run.Partial:
		cause = "was cut short"
	case len(lacking) > 0 && (len(run.Unreadable) > 0 || slices.Contains(run.Notes, results.Damaged)):
		cause = "has a line that cannot be read"
	case isOurs:
	case !run.HasEnd && (lacksLast || other.HasEnd && (len(lacking) > 0 || slices.ContainsFunc(r.Cells, hasFewerSamples))):
		cause = "has no end, so it may be cut off"
	case lacksLast && side == "new" && !slices.ContainsFunc(run.Cells, func(c *results.Cell) bool { return c.Package == last.Package }):
		cause = "ends before the package " + last.Package + ", so it may be cut off"
	}
	if cause == "" {
		return
	}
	if len(lacking) > 0 {
		cause += ", and it lacks " + units.List(names.Of(lacking, results.DescribeBenchmark), 2)
	}
	r.Doubts = append(r.Doubts, fmt.Sprintf("the %s run %s; run both sides to their end, on the same benchmarks", side, cause))
}

// roughTime returns a time, an estimate, or the limit that a call passed. It is 0 if there is none.
func roughTime(c *results.Cell) float64 {
	return max(c.Time.Center, c.EstimatedNs, c.TimeIsOver())
}

// A call near the limit took over half of it, and was cold, so its samples take at least a quarter.
const nearLimitRange = 4

// looksFarSlower is for a change that has no timing on some side.
func (c Change) looksFarSlower() bool {
	before, after := roughTime(c.Old), roughTime(c.New)
	switch {
	case c.Outcome != NoTiming || before == 0 || c.Old.Status == benchfile.Timeout:
		return false
	case c.Old.OK() && c.New.Status == benchfile.Timeout:
		return after > nearLimitRange*before
	case c.Old.IsEstimated() && c.New.Status == benchfile.Unsupported:
		return true
	}
	return after > EstimateError*before
}

// looks continues a Title.
func (c Change) looks() string {
	const worthSaying = 1.2
	if before, after := roughTime(c.Old), roughTime(c.New); before > 0 && after > worthSaying*before && c.Outcome != OtherWorkload {
		return fmt.Sprintf(" (which looks %s times as slow)", units.Rounded(after/before))
	}
	return ""
}
