// Package gate decides which differences between two runs are regressions.
// docs/compare.md gives the reasoning.
package gate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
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
)

// A Change is one cell in both runs, or, with no cells, one algorithm over all of its own.
type Change struct {
	Name     string
	Old, New *results.Cell
	Outcome  Outcome
	// Ratio is new time over old with the drift taken out, between Lo and Hi. It is 0 without timings.
	Ratio, Lo, Hi float64
	P             float64 // benchstat's, for this cell alone

	chance float64 // of so large a change by noise, before correcting for the number of cells
}

// A Result is the whole comparison. Changes are in order, worst first.
type Result struct {
	Cells, Algorithms []Change
	OnlyOld, OnlyNew  []string
	Drift             float64 // the control's new time over its old; 1 without a control
	Notes             []string
}

// Failed reports whether anything broke or regressed.
func (r *Result) Failed() bool { return r.Count(Broke)+r.Count(Regression) > 0 }

// Count returns how many cells and algorithms had the outcome.
func (r *Result) Count(outcome Outcome) (count int) {
	for _, c := range slices.Concat(r.Cells, r.Algorithms) {
		if c.Outcome == outcome {
			count++
		}
	}
	return count
}

// Compare judges the change from one set to the other, against a threshold such as 0.1.
func Compare(before, after *results.Set, threshold float64) (*Result, error) {
	r := &Result{Drift: 1}
	r.pair(before, after)
	if len(r.Cells) == 0 {
		return nil, errors.New("the two runs have no benchmark in common")
	}
	if len(before.Control) > 0 && len(after.Control) > 0 {
		r.Drift = results.Median(after.Control) / results.Median(before.Control)
	} else {
		r.Notes = append(r.Notes, "a run has no control workload, so drift of the machine counts as change")
	}
	var timed []*Change
	for i := range r.Cells {
		if c := &r.Cells[i]; c.classify() {
			timed = append(timed, c)
		}
	}
	if r.Count(OtherWorkload) == len(r.Cells) {
		return nil, errors.New("the two runs have no workload in common: every hash differs, as with another seed, text or number of draws; " +
			"a run that names no draws compares with one made with --draws 1")
	}
	paired := before.HasBlocks() && after.HasBlocks()
	judgeCells(timed, r.Drift, slices.Concat(before.TwinRatios, after.TwinRatios), paired, threshold)
	r.Algorithms = judgeAlgorithms(timed, r.Drift, paired, threshold)
	r.addNotes(before, after)
	slices.SortStableFunc(r.Cells, worstFirst)
	slices.SortStableFunc(r.Algorithms, worstFirst)
	return r, nil
}

func worstFirst(a, b Change) int {
	severity := map[Outcome]int{Broke: 2, Regression: 1}
	return cmp.Or(severity[b.Outcome]-severity[a.Outcome], cmp.Compare(cmp.Or(b.Ratio, 1), cmp.Or(a.Ratio, 1)))
}

var procsSuffix = regexp.MustCompile(`-\d+$`)

// commonSuffix returns the GOMAXPROCS suffix, if all of go test's names end in the same one.
func commonSuffix(set *results.Set) string {
	suffix := procsSuffix.FindString(set.Cells[0].Key)
	if slices.ContainsFunc(set.Cells, func(c *results.Cell) bool { return c.Ours || !strings.HasSuffix(c.Key, suffix) }) {
		return ""
	}
	return suffix
}

func (r *Result) pair(before, after *results.Set) {
	// Other core counts rename every benchmark. One name alone cannot show that a suffix is such a count.
	oldSuffix, newSuffix := commonSuffix(before), commonSuffix(after)
	if oldSuffix == newSuffix || len(before.Cells) == 1 && before.MachineName() == after.MachineName() ||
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

// estimateError is a factor by which an estimate is not expected to be off.
const estimateError = 4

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
	case c.Old.OK() && c.New.IsEstimated() && c.New.EstimatedNs > estimateError*c.Old.Time.Center:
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

func (r *Result) addNotes(before, after *results.Set) {
	note := func(applies bool, text string) {
		if applies {
			r.Notes = append(r.Notes, text)
		}
	}
	cells := func(count int, text string) { note(count > 0, units.Plural(count, "cell")+" "+text) }
	sameKind := before.MachineName() == after.MachineName()
	note(!sameKind, fmt.Sprintf("the machines differ: old is %s; new is %s", before.MachineName(), after.MachineName()))
	note(sameKind && before.Machine.Host != after.Machine.Host, "the machines differ: they are two hosts of one kind")
	note(before.Partial || after.Partial, "a run is partial")
	note(min(before.Layouts(), after.Layouts()) < 2, "link order is not covered, and may be the cause of a change; "+
		"give --binaries two source folders, or compare runs made with --layouts")
	note(math.Abs(math.Log(r.Drift)) > 0.15, "the drift is large, and may not have hit all code alike; prefer --binaries")
	for _, a := range before.Algorithms {
		for _, b := range after.Algorithms {
			note(a.Name == b.Name && a.Variant != b.Variant, fmt.Sprintf("%s changed its code path from %q to %q", units.Name(a.Name), a.Variant, b.Variant))
		}
	}
	cells(len(r.OnlyOld), "only in the old run: "+units.List(r.OnlyOld, 2))
	cells(len(r.OnlyNew), "only in the new run: "+units.List(r.OnlyNew, 2))
	cells(r.Count(OtherWorkload), "not compared, as the workload hashes differ: another seed, text or number of draws")
	cells(r.Count(TooFew), fmt.Sprintf("with too few samples to tell; each side needs at least %d", minSamples))
	grazed := 0
	for _, c := range r.Cells {
		if c.grazedLimit() {
			grazed++
		}
	}
	cells(grazed, "timed out after taking over half of the limit before; raise --timeout to judge them")
}
