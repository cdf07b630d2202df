// Package gate decides which differences between two runs are regressions.
// docs/compare.md gives the reasoning.
package gate

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

// An Outcome is the judgement of one change.
type Outcome string

// The outcomes, from worst to best.
const (
	Broke         Outcome = "broke"
	Regression    Outcome = "regression"
	Slower        Outcome = "slower" // significant, but within the threshold
	Unchanged     Outcome = "unchanged"
	TooFew        Outcome = "too-few-samples"
	OtherWorkload Outcome = "different-workload"
	NoTiming      Outcome = "no-timing"
	Faster        Outcome = "faster"
	Fixed         Outcome = "fixed"
	// More and Less are for memory, as Slower and Faster are for time.
	More Outcome = "more"
	Less Outcome = "less"
)

// A Change is one cell in both runs, or, with no Old and New, a group of cells.
type Change struct {
	Name     string
	Old, New *results.Cell
	Outcome  Outcome
	// Ratio is new time over old with the drift taken out, between Lo and Hi. It is 0 without timings.
	Ratio, Lo, Hi float64
	P             float64 // benchstat's, for this cell alone
	// Detectable is the slowdown, as a fraction, that would be proven four times in five.
	Detectable float64
	// ByRate says that it is judged by its MB/s.
	ByRate bool

	estimate
	noise
	members []*Change // of a group
	// byBlock has the log of the change in each block, where those pair up.
	byBlock []float64
	// control is the log of the control's change beside the cell, and disturbance the mean of its size.
	control, disturbance float64
	// drift has been taken out of the change. unexplained is what its rivals did besides.
	drift, unexplained float64
}

// Title writes the Name for a reader.
func (c Change) Title() string {
	if c.Old != nil {
		return results.DescribeBenchmark(c.Name)
	}
	first := c.members[0].Old
	if part, isOfOne := strings.CutPrefix(c.Name, whole(first)); isOfOne {
		return units.Matcher(first.Algorithm) + part
	}
	return c.Name
}

// Settings say what fails a comparison.
type Settings struct {
	Threshold float64
	Metrics   []Metric
	Strict    bool
}

func (s Settings) gates(metric Metric) bool { return slices.Contains(s.Metrics, metric) }

// A Result is the whole comparison. Changes are in order, worst first.
type Result struct {
	Settings
	// Algorithms has each contestant as a whole, and Groups the other groups of cells.
	Cells, Algorithms, Groups []Change
	Memory                    []MemoryChange
	Failures                  []results.Failure // on the new side
	OnlyOld, OnlyNew          []string
	// Judged counts the cells that could be judged, and Unjudged names those in both runs that could not.
	Judged   map[Metric]int
	Unjudged []string
	// Doubts say why the runs cannot show that nothing regressed, and what would settle that.
	Doubts []string
	Drift  float64 // the control's new time over its old; 1 without a control
	Notes  []string
	// Together is nil unless there is no control, and most cells moved alike.
	Together *Together
	// Interleaved says that the two sides took their samples in the same rounds, so that nothing drifted.
	Interleaved bool

	// perhapsMoved has the names that left some packages and came into others.
	perhapsMoved []string
}

func (r *Result) changes() []Change { return slices.Concat(r.Algorithms, r.Groups, r.Cells) }

// HasFinding reports whether anything broke, regressed or failed to run.
func (r *Result) HasFinding() bool { return r.Count(Broke)+r.Count(Regression)+len(r.Failures) > 0 }

// Gaps returns the benchmarks that are missing from a side, or could not be judged.
func (r *Result) Gaps() []string { return slices.Concat(r.OnlyOld, r.Unjudged, r.OnlyNew) }

// Failed reports whether the gate is shut.
func (r *Result) Failed() bool { return r.HasFinding() || r.Strict && len(r.Gaps()) > 0 }

// Count returns how many changes had the outcome.
func (r *Result) Count(outcome Outcome) (count int) {
	for _, c := range r.changes() {
		if c.Outcome == outcome {
			count++
		}
	}
	for _, c := range r.Memory {
		if c.Outcome == outcome {
			count++
		}
	}
	return count
}

// Compare judges the change from one set to the other.
func Compare(before, after *results.Set, settings Settings) (*Result, error) {
	r := &Result{Settings: settings, Drift: 1, Judged: map[Metric]int{}}
	r.pair(before, after)
	r.addFailures(after.Failures)
	if len(r.Cells)+len(r.Failures) == 0 {
		return nil, errors.New("the two runs have no benchmark in common" + whyNoneInCommon(before, after))
	}
	hasControl := len(before.Control) > 0 && len(after.Control) > 0
	if hasControl {
		r.Drift = results.Median(after.Control) / results.Median(before.Control)
	} else {
		r.Notes = append(r.Notes, "a run did not record how busy the machine was, so its drift counts as change")
	}
	var timed []*Change
	for i := range r.Cells {
		if c := &r.Cells[i]; c.classify() {
			timed = append(timed, c)
		}
	}
	if r.Count(OtherWorkload) == len(r.Cells) && len(r.Failures) == 0 {
		return nil, errors.New("the two runs have no workload in common: every hash differs, as with another seed, text or number of draws; " +
			"a run that names no draws compares with one made with --draws 1")
	}
	r.judge(timed, before, after)
	if !hasControl {
		r.Together = findTogether(timed)
	}
	r.judgeMemory(timed)
	r.countJudged(slices.Concat(before.Untimed, after.Untimed, before.Unreadable, after.Unreadable))
	r.addNotes(before, after)
	r.addDoubts(before, after)
	r.Cells = slices.SortedStableFunc(slices.Values(r.Cells), worstFirst) // a copy, as groups point to the cells
	slices.SortStableFunc(r.Algorithms, worstFirst)
	slices.SortStableFunc(r.Groups, worstFirst)
	return r, nil
}

// addFailures names, for a package that failed as a whole, the benchmarks that it had.
func (r *Result) addFailures(failures []results.Failure) {
	for _, f := range failures {
		if f.Name == "" {
			var lost []string
			for _, key := range r.OnlyOld {
				if name, inPackage := strings.CutPrefix(key, f.Package+" "); inPackage {
					lost = append(lost, "Benchmark"+name)
				}
			}
			f.Name = units.List(lost, 3)
		}
		r.Failures = append(r.Failures, f)
	}
}

func (r *Result) countJudged(untimed []string) {
	for _, c := range r.Cells {
		switch {
		case c.Outcome == NoTiming && c.Old.Status == c.New.Status && c.Old.Status != benchfile.Estimated: // as it was
		case c.Outcome == NoTiming, c.Outcome == OtherWorkload, c.Outcome == TooFew && r.gates(Time):
			r.Unjudged = append(r.Unjudged, c.Name)
		case c.Outcome != TooFew:
			r.Judged[Time]++
		}
	}
	slices.Sort(untimed)
	r.Unjudged = append(r.Unjudged, slices.Compact(untimed)...)
}

func worstFirst(a, b Change) int {
	severity := map[Outcome]int{Broke: 2, Regression: 1}
	return cmp.Or(severity[b.Outcome]-severity[a.Outcome], cmp.Compare(cmp.Or(b.Ratio, 1), cmp.Or(a.Ratio, 1)))
}

// EstimateError is a factor by which an estimate is not expected to be off. It rests on
// one cold call, which a busy machine has been seen to slow by over 4.
const EstimateError = 10

// classify settles what needs no statistics, and reports whether both sides have comparable timings.
func (c *Change) classify() bool {
	otherWorkload := c.Old.Case.Hash != c.New.Case.Hash && c.Old.Case.Hash != "" && c.New.Case.Hash != ""
	switch {
	case c.New.Status.IsFinding() && !c.Old.Status.IsFinding():
		c.Outcome = Broke
	case otherWorkload:
		c.Outcome = OtherWorkload
	case c.Old.OK() && c.New.OK():
		return true
	case c.Old.OK() && c.New.IsEstimated() && c.New.EstimatedNs > EstimateError*c.Old.Time.Center:
		c.Outcome = Broke
	case c.Old.Status == benchfile.Estimated, c.New.Status == benchfile.Estimated:
		c.Outcome = NoTiming
	case c.New.OK():
		c.Outcome = Fixed
	case c.Old.OK() && !c.grazedLimit():
		c.Outcome = Broke
	default:
		c.Outcome = NoTiming
	}
	return false
}

// grazedLimit reports a timeout that noise alone could have caused.
func (c *Change) grazedLimit() bool {
	return c.Old.OK() && c.Old.NearLimit && c.New.Status == benchfile.Timeout
}
