package hunt

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/report"
)

const (
	// A matcher that passes a byte in less time than this has not collapsed.
	collapsedNs = 1.0
	// Caches and branch predictors bend every curve. A conviction therefore also
	// needs this slowdown against the yardstick, on the same input.
	minSlowdown = 4
)

type summary struct {
	*hunter
	worst           candidate
	suitePath, page string
	cells           []report.Cell
	growths         []report.Growth
}

// ns returns a confirmed time, or 0.
func (s *summary) ns(algorithm, name string, n, m int) float64 {
	for _, c := range s.cells {
		if c.Algorithm == algorithm && c.Corpus == name && c.N == n && c.M == m && c.Ns != nil {
			return *c.Ns
		}
	}
	return 0
}

func (s *summary) result(interrupted bool) Result {
	var out strings.Builder
	table := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	line := func(label, text string) { fmt.Fprintf(table, "%s\t%s\n", label, text) }
	name, w := s.Contestant.Name, s.worst
	text, pattern := w.recipes()
	line("Hunted", fmt.Sprintf("%s on %s, with %d recipes", name, s.Op, s.tried))
	line("Worst input", w.words())
	line("  text", text)
	line("  pattern", pattern)
	line("  found at", fmt.Sprintf("n = %d, m = %d", w.n, w.m))
	if own := s.ns(name, "worst", w.n, w.m); own > 0 {
		if s.Op != corpus.Compile {
			line("Throughput", fmt.Sprintf("%.3g GB/s", w.Bytes/own))
		}
		if random := s.ns(name, "random", w.n, w.m); random > 0 {
			line("Slowdown", fmt.Sprintf("%s its own time on random text", times(own/random)))
		}
		if kmp := s.ns(yardstick, "worst", w.n, w.m); kmp > 0 {
			line("", fmt.Sprintf("%s the time of %s on the same input", times(own/kmp), yardstick))
		}
	}
	superlinear := false
	for _, g := range s.growths {
		if g.Algorithm == name && g.Points == 3 {
			shape := fmt.Sprintf("time ∝ %s^%.2f", g.Axis, g.Slope)
			if g.Step {
				shape = "a step, not a slope"
			}
			line("Growth in "+g.Axis, fmt.Sprintf("%s, up to n = %d, m = %d", shape, g.N, g.M))
			kmp := s.ns(yardstick, g.Corpus, g.N, g.M)
			superlinear = superlinear || g.Superlinear && kmp > 0 && s.ns(name, g.Corpus, g.N, g.M) >= minSlowdown*kmp
		}
	}
	switch {
	case w.Status != benchfile.OK:
		line("Verdict", fmt.Sprintf("%s: %s", strings.ToUpper(string(w.Status)), w.Detail))
	case interrupted:
		line("Verdict", "none: interrupted before the worst so far was confirmed")
	case superlinear:
		line("Verdict", "SUPERLINEAR")
	default:
		line("Verdict", "nothing found within this budget, which does not show that there is nothing")
	}
	line("Replay", s.suitePath)
	if s.page != "" {
		line("Plots", s.page)
	}
	table.Flush()
	return Result{out.String(), superlinear || w.Status != benchfile.OK}
}

func times(ratio float64) string {
	if ratio >= 100 {
		return fmt.Sprintf("%.0f×", ratio)
	}
	return fmt.Sprintf("%.3g×", ratio)
}
