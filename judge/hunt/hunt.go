// Package hunt searches the space of recipes for a matcher's worst case,
// treating it as a black box. docs/hunt.md describes the method.
package hunt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/suitefile"
)

// A Config describes one hunt.
type Config struct {
	Contestant bench.Contestant
	Op         corpus.Op
	// AlsoCompile gives some of the budget to hunting that operation too.
	AlsoCompile bool
	Budget      time.Duration
	Seed        uint64
	FromScratch bool
	OnlySets    bool
	Mode        mode.Mode
	// Own, if set, has the user's patterns and some ordinary text. Only the text is then varied.
	Own     *corpus.Workload
	Version string
	// ShowPrivate lets the report quote the user's patterns, and what an engine said.
	ShowPrivate bool
	// Results is the new, empty bench.txt in the folder that is to hold everything.
	Results *os.File
	// Progress is told how many recipes were tried, and the most nanoseconds for a unit of work so far.
	Progress func(tried int, worstCost float64)
}

// Files returns those that the hunt saves beside a run's.
func (c Config) Files() []string {
	if c.Own == nil {
		return []string{suiteFile}
	}
	return []string{suiteFile, textFile, ordinaryFile, patternsFile}
}

// A Result is what a hunt ends with.
type Result struct {
	Summary   string
	Convicted bool
	// Slowest and Ordinary are GB/s on the worst text and on ordinary text, or 0 if that was not measured.
	Slowest, Ordinary float64
}

// A finding is the worst input for one operation.
type finding struct {
	op corpus.Op
	// Measurement has the status with which that input ended.
	bench.Measurement
	proof proof

	// effort says what was tried, and about describes the input.
	effort string
	about  []line
	// cases replay it. The first is the input itself, and the second an ordinary one of its size.
	cases []suitefile.Case
	files map[string][]byte // that those need
	// ordinary names the second case's text, and yardstick a linear algorithm for the input.
	ordinary, yardstick string
}

func (f *finding) hasFailed() bool { return f.Status != benchfile.OK }

// ErrNothingTaken is wrapped when a contestant takes none of the inputs.
var ErrNothingTaken = errors.New("took none of the inputs")

// Run hunts until the budget is nearly spent, and replays what it found. If ctx
// ends first, it saves and returns the worst so far, along with ctx's error.
func Run(ctx context.Context, config Config) (Result, error) {
	defer config.Results.Close()
	const longestReplay, shortestReplay = 5 * time.Second, 3 * time.Second
	end := now().Add(config.Budget)
	probe, err := bench.NewProbe(config.Contestant)
	if err != nil {
		return Result{}, err
	}
	m := &meter{Config: config, probe: probe, ctx: ctx}
	s, err := m.findAll(end.Add(-min(config.Budget/4, longestReplay)))
	probe.Close()
	if err != nil {
		discard(config.Results)
		return Result{}, cmp.Or(m.err, err)
	}

	m.err = cmp.Or(s.save(), m.err)
	if m.err == nil && !s.findings[len(s.findings)-1].hasFailed() {
		inTime, cancel := withDeadline(ctx, now().Add(max(end.Sub(now()), shortestReplay)))
		defer cancel()
		m.err = cmp.Or(s.replay(inTime), ctx.Err())
	}
	if s.cells == nil {
		discard(config.Results)
	}
	return s.result(errors.Is(m.err, context.Canceled)), m.err
}

// discard keeps a file that holds nothing of use from blocking the next hunt.
func discard(file *os.File) {
	file.Close()
	os.Remove(file.Name())
}

// findAll leaves a compile out of the findings unless something is wrong with it.
func (m *meter) findAll(end time.Time) (*summary, error) {
	const compileShare = 5 // one part in so many
	until := end
	if m.AlsoCompile {
		until = end.Add(-end.Sub(now()) / compileShare)
	}
	first, err := newHunter(m).find(until)
	if err != nil {
		return nil, err
	}

	s := &summary{Config: m.Config, findings: []*finding{first}}
	if !m.AlsoCompile || first.hasFailed() || m.err != nil {
		return s, nil
	}
	m.Op = operation.Compile
	second, err := newHunter(m).find(end)
	switch {
	case err != nil: // it has nothing to compile
	case second.hasFailed() || second.proof.convicts:
		for i := range second.cases {
			second.cases[i].Name += "-compile"
		}
		s.findings = append(s.findings, second)
	default:
		s.cleared = second
	}
	return s, nil
}

// FitToEngine chooses a search that an engine has, unless the user chose one.
// It refuses at once a hunt that the engine would decline throughout.
func (c Config) FitToEngine(ctx context.Context, isOpChosen bool) (Config, error) {
	if c.Contestant.Command == nil {
		return c, nil
	}
	habits := engine.Open(ctx, c.Contestant.Command)
	if !isOpChosen {
		c.Op = cmp.Or(habits.Nearest(c.Op), c.Op)
	}
	c.AlsoCompile = c.AlsoCompile && habits.Can(operation.Compile)
	patterns := 1
	if c.OnlySets {
		patterns = 2
	} else if c.Own != nil {
		patterns = len(c.Own.Patterns)
	}
	if err := habits.Decline(c.Op, c.Mode, patterns); err != nil {
		return c, fmt.Errorf("%s %w", c.Contestant.Name, err)
	}
	return c, nil
}
