package report

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/report/internal/document"
	"github.com/needlebench/needlebench/report/internal/gate"
	"github.com/needlebench/needlebench/report/internal/results"
)

// largestShown is a slowdown past which the size no longer matters.
const largestShown = 1000

// couldHaveSeen reports whether a slowdown by the threshold would have been proven in nine cells of ten.
func (c *Comparison) couldHaveSeen() bool {
	slowdown, known := gate.Detectable(c.result.Cells, 0.9)
	return !known || slowdown <= c.result.Threshold || !slices.Contains(c.result.Metrics, gate.Time)
}

// doubts says what size of slowdown the runs could show, and names what looks slower but is not proven.
func (c *Comparison) doubts() (facts []document.Fact) {
	r := c.result
	size := func(changes []gate.Change, share float64) string {
		slowdown, _ := gate.Detectable(changes, share)
		return fmt.Sprintf("%.0f%%", math.Ceil(100*min(max(slowdown, r.Threshold), largestShown)))
	}
	if _, known := gate.Detectable(r.Cells, 0.5); !known || !slices.Contains(r.Metrics, gate.Time) {
		return nil
	}
	if !c.couldHaveSeen() {
		text := fmt.Sprintf("a slowdown of %s in a typical benchmark, or of %s in nine benchmarks of ten", size(r.Cells, 0.5), size(r.Cells, 0.9))
		facts = append(facts, document.Fact{Label: "Could show", Text: text})
		if len(r.Algorithms) > 0 {
			facts = append(facts, document.Fact{Text: fmt.Sprintf("one of %s in all the cases of a typical matcher", size(r.Algorithms, 0.5))})
		}
	}

	const mostNamed = 5
	unproven, label := r.Unproven(), "Unproven"
	for _, change := range unproven[:min(len(unproven), mostNamed)] {
		text := fmt.Sprintf("%s: %s [%s to %s]", change.Title(), signedPercent(change.Ratio), signedPercent(change.Lo), signedPercent(change.Hi))
		facts = append(facts, document.Fact{Label: label, Text: text}, document.Fact{Text: "  " + c.commandToSettle(change)})
		label = ""
	}
	if len(unproven) > mostNamed {
		facts = append(facts, document.Fact{Text: fmt.Sprintf("and %d more in compare.json; noise alone makes some of so many look slower", len(unproven)-mostNamed)})
	}
	return facts
}

// commandToSettle measures little besides the change, so that the bar for it is low.
func (c *Comparison) commandToSettle(change gate.Change) string {
	cells := change.Cells()
	first := cells[0]
	if !first.Ours {
		pkg, name, found := strings.Cut(first.Key, " ")
		if !found {
			pkg, name = ".", pkg
		}
		name, _, _ = strings.Cut(results.WithoutCores(name), "/")
		return shellquote.Join("go", "test", pkg, "-run", "-", "-bench", "^Benchmark"+regexp.QuoteMeta(name)+"$", "-count", "30") + " # on both sides"
	}

	command := []string{"needlebench", "compare", "--binaries", "OLD", "NEW", fmt.Sprintf("--threshold=%g%%", round(100*c.result.Threshold))}
	isShared := func(value func(*results.Cell) string) bool { return len(results.Distinct(cells, value)) == 1 }
	if isShared(results.ByAlgorithm) {
		command = append(command, "--algorithms="+first.Algorithm)
	}
	if isShared(results.ByOp) {
		command = append(command, "--op="+first.Op)
	}
	if slices.ContainsFunc(cells, func(c *results.Cell) bool { return c.Kind() == results.Own }) {
		return shellquote.Join(command...) + " # and the flags that chose the text"
	}
	if isShared(results.ByCorpus) {
		command = append(command, "--corpus="+strings.TrimSuffix(first.Corpus, mode.CaseName("", first.Mode)))
		command = append(command, mode.Flags(first.Mode)...)
	}
	if len(cells) == 1 {
		command = append(command, fmt.Sprint("--n=", first.N), fmt.Sprint("--m=", first.M), fmt.Sprint("--k=", first.K))
	}
	return shellquote.Join(command...)
}
