package hunt

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/mode"
)

type summary struct {
	*hunter
	evidence
	worst           candidate
	suitePath, page string
}

func writeLine(table io.Writer, label, text string) { fmt.Fprintf(table, "%s\t%s\n", label, text) }

func (s *summary) result(interrupted bool) Result {
	var out strings.Builder
	table := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	s.writeInput(table)
	s.writeSpeed(table)
	superlinear := s.writeGrowth(table)
	failure := s.worst.Measurement
	if s.failure != nil {
		failure = *s.failure
	}
	switch {
	case failure.Status != benchfile.OK:
		writeLine(table, "Verdict", fmt.Sprintf("%s: %s", strings.ToUpper(string(failure.Status)), failure.Detail))
	case interrupted:
		writeLine(table, "Verdict", "none: interrupted before the worst so far was confirmed")
	case superlinear:
		writeLine(table, "Verdict", "SUPERLINEAR")
	default:
		writeLine(table, "Verdict", "nothing found within this budget, which does not show that there is nothing")
	}
	writeLine(table, "Replay", s.suitePath)
	if s.page != "" {
		writeLine(table, "Plots", s.page)
	}
	table.Flush()
	return Result{Summary: out.String(), Convicted: superlinear || failure.Status != benchfile.OK}
}

func (s *summary) writeInput(table io.Writer) {
	job := mode.JobName(string(s.Op), s.Mode)
	writeLine(table, "Hunted", fmt.Sprintf("%s on %s, with %d recipes, of which %d were sets", s.Contestant.Name, job, s.tried(), s.sets.tries))
	if s.passesEach {
		writeLine(table, "", "It makes one pass for each pattern, so it may take k times as long for k patterns.")
	}
	text, pattern := s.worst.recipes()
	writeLine(table, "Worst input", s.worst.words())
	writeLine(table, "  text", text)
	writeLine(table, "  pattern", pattern)
	writeLine(table, "  found at", describeSizes(s.worst.n, s.worst.m, s.worst.k))
}

func describeSizes(n, m, k int) string {
	if k > 1 {
		return fmt.Sprintf("n = %d, m = %d, k = %d", n, m, k)
	}
	return fmt.Sprintf("n = %d, m = %d", n, m)
}

func (s *summary) writeSpeed(table io.Writer) {
	for _, worst := range s.named(worstCase) {
		if s.Op != corpus.Compile {
			writeLine(table, "Throughput", fmt.Sprintf("%.3g GB/s", s.worst.Bytes/worst.own))
		}
		for _, random := range s.named(randomCase) {
			writeLine(table, "Slowdown", fmt.Sprintf("%s its own time on random text", times(worst.own/random.own)))
		}
		if yardstick := yardstickFor(s.worst.genome); worst.yardstick > 0 && yardstick != s.Contestant.Name {
			writeLine(table, "", fmt.Sprintf("%s the time of %s on the same input", times(worst.own/worst.yardstick), yardstick))
		}
	}
}

func (s *summary) writeGrowth(table io.Writer) (superlinear bool) {
	for _, g := range s.growths {
		if g.Points < 3 {
			continue
		}
		shape := fmt.Sprintf("time ∝ %s^%.2f", g.Axis, g.Slope)
		if g.Step {
			shape = "a step, not a slope"
		}
		writeLine(table, "Growth in "+g.Axis, shape+", up to "+describeSizes(g.N, g.M, g.K))
		superlinear = superlinear || s.convicts(g)
	}
	if g, measured := s.growthInK(); measured {
		over := yardstickFor(s.worst.genome) + "'s"
		if yardstickFor(s.worst.genome) == s.Contestant.Name {
			over = "a fixed time"
		}
		writeLine(table, "Growth in k", fmt.Sprintf("time over %s, allowing for matches, ∝ k^%.2f, up to %s",
			over, g.slope, describeSizes(g.last.n, g.last.m, g.last.k)))
		superlinear = superlinear || g.convicted
	}
	if !superlinear && slices.ContainsFunc(s.timings, func(t timing) bool { return t.missesCache }) {
		writeLine(table, "", "Its tables outgrow the cache here, which is enough to explain these times.")
	}
	return superlinear
}

func times(ratio float64) string {
	if ratio >= 100 {
		return fmt.Sprintf("%.0f×", ratio)
	}
	return fmt.Sprintf("%.3g×", ratio)
}
