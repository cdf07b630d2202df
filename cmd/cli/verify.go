package cli

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/judge/verify"
)

func (a *app) verifyCommand() *cobra.Command {
	flags := contestantFlags{checksBounds: true}
	var in mode.Mode
	cmd := &cobra.Command{
		Use:   "verify",
		Short: "Check that matchers give the right answers",
		Example: `  needlebench verify --algorithms kmp-length,horspool
  needlebench verify --engine 'py=python3 bench/engines/python/count.py'`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			contestants, err := a.contestants(cmd.Context(), flags, flags.unlessEngines(a.algorithms))
			if err != nil {
				return err
			}
			return verifyEach(cmd.Context(), contestants, mode.Simplest(in))
		},
	}
	a.addContestantFlags(cmd, &flags, "only these matchers")
	addFunctionFlag(cmd, &flags)
	addModeFlags(cmd, &in)
	addChunkFlag(cmd, &in)
	return cmd
}

// await shows a check's progress, on a terminal, until it has a verdict.
func await(c *verify.Check, name string) verify.Verdict {
	bar := newProgress()
	if !bar.terminal {
		return <-c.Done
	}
	bar.update(0, 1, name)
	defer bar.erase()
	for ticks := time.Tick(100 * time.Millisecond); ; {
		select {
		case v := <-c.Done:
			return v
		case <-ticks:
			bar.draw(float64(c.Percent.Load())/100, fmt.Sprint("verifying, ", time.Since(bar.started).Round(time.Second)))
		}
	}
}

// verifyEach prints the verdicts in order.
func verifyEach(ctx context.Context, matchers []bench.Contestant, in mode.Mode) (outcome error) {
	for i, check := range verify.Start(ctx, matchers, in, 0) {
		v := await(check, matchers[i].Name)
		if ctx.Err() != nil { // every check ends soon, and cleans up
			outcome = ctx.Err()
			continue
		}
		if fmt.Fprint(stdout, v.Text(matchers[i].Name)); v.Failure != "" {
			outcome = errFinding
		} else if v.Doubt != "" && outcome == nil {
			outcome = errCannotTell
		}
	}
	return outcome
}
