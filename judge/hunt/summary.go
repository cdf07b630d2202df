package hunt

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report"
)

// A summary is all that a hunt has found.
type summary struct {
	Config
	findings []*finding
	// cleared is the hunt of the compile, if that found nothing.
	cleared *finding
	// cells are the replay's, if there was one.
	cells   []report.Cell
	isSaved bool
}

type line struct{ label, text string }

func (s *summary) result(interrupted bool) Result {
	var lines []line
	for _, f := range s.findings {
		lines = append(lines, line{
			"Hunted", fmt.Sprintf("%s on %s, with %s", s.Contestant.Name, mode.JobName(f.op, s.Mode), f.effort),
		})
		lines = append(append(append(lines, f.about...), s.speed(f)...), f.growth()...)
	}
	if s.cleared != nil {
		lines = append(lines, line{"Compiling", "no growth found, with " + s.cleared.effort})
	}
	verdict, convicted := s.verdict(interrupted)
	lines = append(lines, line{"Verdict", verdict})
	if s.isSaved {
		lines = append(lines, line{"Replay", s.path(suiteFile)})
	}
	if s.cells != nil {
		lines = append(lines, line{"Plots", s.path("report.html")})
	}

	var out strings.Builder
	table := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	for _, l := range lines {
		fmt.Fprintf(table, "%s\t%s\n", l.label, l.text)
	}
	table.Flush()
	first := s.findings[0]
	return Result{
		Summary: out.String(), Convicted: convicted,
		Slowest: s.gbPerSecond(first, 0), Ordinary: s.gbPerSecond(first, 1),
	}
}

func (s *summary) verdict(interrupted bool) (verdict string, convicted bool) {
	failure := func(status benchfile.Status, detail string) string {
		return fmt.Sprintf("%s: %s", strings.ToUpper(string(status)), detail)
	}
	for _, c := range s.cells {
		if c.Algorithm == s.Contestant.Name && c.Status.IsFinding() {
			return failure(c.Status, c.Detail), true
		}
	}
	switch first, last := s.findings[0], s.findings[len(s.findings)-1]; {
	case last.hasFailed():
		return failure(last.Status, last.Detail), true
	case first.proof.convicts:
		return "SUPERLINEAR", true
	case last.proof.convicts:
		return "SUPERLINEAR in compiling", true
	case interrupted:
		return "none: interrupted before the worst so far was confirmed", false
	case s.Own != nil:
		return "linear in the text, as far as this budget shows; a slower text may yet exist", false
	}
	return "nothing found within this budget, which does not show that there is nothing", false
}

// cell returns the replay of one of a finding's cases, or nil if that has no time.
func (s *summary) cell(f *finding, number int, algorithm string) *report.Cell {
	for i, c := range s.cells {
		if c.Corpus == mode.CaseName(f.cases[number].Name, s.Mode) && c.Algorithm == algorithm &&
			c.Status == benchfile.OK && c.Ns != nil {
			return &s.cells[i]
		}
	}
	return nil
}

// wholePass is cell for a time that is compared with another's. A search that ended at an early match has none.
func (s *summary) wholePass(f *finding, number int) *report.Cell {
	const mostOfIt = 0.9
	c := s.cell(f, number, s.Contestant.Name)
	if c == nil || c.Speed != nil && *c.Speed*(*c.Ns) < mostOfIt*float64(c.N) {
		return nil
	}
	return c
}

// gbPerSecond is 0 if that was not measured.
func (s *summary) gbPerSecond(f *finding, number int) float64 {
	c := s.cell(f, number, s.Contestant.Name) // the sender of a hostile text pays for all of it
	if number > 0 {
		c = s.wholePass(f, number)
	}
	if c == nil || f.op == operation.Compile {
		return 0
	}
	return float64(c.N) / *c.Ns
}

func (s *summary) speed(f *finding) (lines []line) {
	worst := s.cell(f, 0, s.Contestant.Name)
	if worst == nil {
		return nil
	}
	if f.op != operation.Compile {
		lines = append(lines, line{"Throughput", fmt.Sprintf("%.3g GB/s", s.gbPerSecond(f, 0))})
	}
	if ordinary := s.wholePass(f, 1); ordinary != nil {
		lines = append(lines, line{
			"Slowdown", fmt.Sprintf("%s× its own time on %s", units.Rounded(*worst.Ns / *ordinary.Ns), f.ordinary),
		})
	}
	if yardstick := s.cell(f, 0, f.yardstick); yardstick != nil && f.yardstick != s.Contestant.Name {
		lines = append(lines, line{
			"", fmt.Sprintf("%s× the time of %s on the same input", units.Rounded(*worst.Ns / *yardstick.Ns), f.yardstick),
		})
	}
	return lines
}

// growth gives a slope only with a conviction. Any other would be that of noise, or of a passing step.
func (f *finding) growth() []line {
	p := f.proof
	label := "Growth in " + string(p.along)
	switch {
	case p.convicts:
		return []line{{label, f.describeGrowth()}}
	case p.stopped != nil:
		return []line{{label, fmt.Sprintf("it stops: the time for a byte rises up to %s = %d, but not on to %d",
			p.along, p.top().size, p.stopped.size)}}
	}
	return nil
}

func (f *finding) describeGrowth() string {
	p := f.proof
	slope, top := p.fit(judgedRungs-1).Slope, p.top()
	if p.along == axisN || f.op == operation.Compile { // the work itself grows along these
		slope++
	}
	return fmt.Sprintf("time ∝ %s^%.2f, from %[1]s = %[3]d up to %s",
		p.along, slope, p.rungs[len(p.rungs)-judgedRungs].size, describeSizes(top.n, top.m, top.k))
}

func describeSizes(n, m, k int) string {
	if k > 1 {
		return fmt.Sprintf("n = %d, m = %d, k = %d", n, m, k)
	}
	return fmt.Sprintf("n = %d, m = %d", n, m)
}
