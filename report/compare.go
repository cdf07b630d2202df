package report

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/gate"
	"github.com/needlebench/needlebench/report/internal/results"
)

// A Comparison is the change from an old run to a new one.
type Comparison struct {
	result *gate.Result
	// runs describe the old one and the new one.
	runs [2]string
}

// A Gate says what fails a Comparison.
type Gate struct {
	// Threshold is the rise that counts as a regression: a fraction, such as 0.1.
	Threshold float64
	// Metrics are those that can regress, of "time", "bytes" and "allocs". None means time.
	Metrics []string
	// Strict also fails if any benchmark is missing from a side, or cannot be judged.
	Strict bool
	// Names are what the two runs are called, if not by their paths.
	Names [2]string
}

func metric(name string) gate.Metric { return gate.Metric(strings.ToLower(name)) }

// Check reports a mistake in the Gate itself.
func (g Gate) Check() error {
	for _, name := range g.Metrics {
		if !slices.Contains([]gate.Metric{gate.Time, gate.Bytes, gate.Allocs}, metric(name)) {
			return fmt.Errorf("unknown metric %q; choose from time, bytes, allocs", name)
		}
	}
	return nil
}

// Compare takes two run folders or benchmark files, ours or from any go test -bench. Having nothing in common is an error.
func (g Gate) Compare(oldPath, newPath string) (*Comparison, error) {
	if err := g.Check(); err != nil {
		return nil, err
	}
	settings := gate.Settings{Threshold: g.Threshold, Strict: g.Strict, Metrics: []gate.Metric{gate.Time}}
	if len(g.Metrics) > 0 {
		settings.Metrics = names.Of(g.Metrics, metric)
	}
	before, err := readSide(oldPath)
	if err != nil {
		return nil, err
	}
	if len(before.Cells) == 0 {
		return nil, fmt.Errorf("%s holds no benchmark results, as that run failed: %.200s", oldPath, before.Failures[0].Why)
	}
	after, err := readSide(newPath)
	if err != nil {
		return nil, err
	}
	result, err := gate.Compare(before, after, settings)
	if err != nil {
		return nil, err
	}
	oldName, newName := shortNames(cmp.Or(g.Names[0], oldPath), cmp.Or(g.Names[1], newPath))
	return &Comparison{result: result, runs: [2]string{describeRun(oldName, before), describeRun(newName, after)}}, nil
}

// shortNames keeps as few of two paths' last parts as tell them apart.
func shortNames(a, b string) (string, string) {
	ending := func(path string, parts int) string {
		all := strings.Split(filepath.ToSlash(filepath.Clean(path)), "/")
		return strings.Join(all[max(0, len(all)-parts):], "/")
	}
	if ending(a, 1) == ending(b, 1) && ending(a, 2) != ending(b, 2) {
		return ending(a, 2), ending(b, 2)
	}
	return ending(a, 1), ending(b, 1)
}

func describeRun(name string, set *results.Set) string {
	text := units.Name(name)
	if len(set.Runs) > 0 && set.Runs[0].Started != "" {
		text += ", started " + set.Runs[0].Started
	}
	if set.Machine.CPU != "" {
		text += ", on " + set.Processor()
	}
	return text
}

func readSide(path string) (*results.Set, error) {
	sets, err := results.Read(path)
	if err != nil {
		return nil, err
	}
	if len(sets) > 1 {
		return nil, fmt.Errorf("%s holds results from %d machines or workloads, which are never pooled; compare one at a time", path, len(sets))
	}
	if sets[0].CutOff && len(sets[0].Failures) == 0 {
		return nil, fmt.Errorf("%s is cut off in the middle of a line, so results may be missing; run it again", path)
	}
	return sets[0], nil
}

// Failed reports whether something regressed past the threshold, broke or failed
// to run, or whether a strict gate could not judge something.
func (c *Comparison) Failed() bool { return c.result.Failed() }

// Inconclusive returns an error that says what to run again, if the comparison found nothing, but lacks the evidence for a pass.
func (c *Comparison) Inconclusive() error {
	if err := c.judgedNothing(); err != nil || c.Failed() || len(c.result.Doubts) == 0 {
		return err
	}
	return errors.New("cannot tell: " + units.Printable(c.result.Doubts[0]))
}

func (c *Comparison) judgedNothing() error {
	r := c.result
	for _, metric := range r.Metrics {
		switch {
		case r.Judged[metric] > 0 || r.HasFinding():
		case metric != gate.Time:
			return fmt.Errorf("nothing could be judged on %s; rerun both sides with -benchmem", metric)
		case r.Count(gate.TooFew) > 0:
			return errors.New("nothing could be judged, as there are too few samples; rerun both sides with -count 6")
		default:
			return errors.New("nothing could be judged, as no benchmark has a timing on both sides; rerun both on the same cases, and with enough time for each")
		}
	}
	return nil
}
