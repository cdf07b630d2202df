package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/internal/mode"
)

func (a *app) verifyCommand() *cobra.Command {
	flags := contestantFlags{checksBounds: true}
	var in mode.Mode
	var inProcess string
	cmd := &cobra.Command{
		Use:   "verify",
		Short: "Check that matchers give the right answers",
		Example: `  needlebench verify --algorithms kmp-length,horspool
  needlebench verify --engine 'py=python3 bench/engines/python/count.py'`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if inProcess != "" {
				return a.verifyHere(inProcess, in)
			}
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
	cmd.Flags().StringVar(&inProcess, "in-process", "", "")
	cmd.Flags().MarkHidden("in-process")
	return cmd
}

// A verdict has no Failure if the contestant passed.
type verdict struct {
	Failure          string
	Tried, Unchecked []string
	// Brief is the failure without the test to paste. It is "" if no answer was at fault.
	Brief string
}

const ownStreams = "its own streaming"

// untriedOptions says how to check those of a contestant's own options that are off.
func untriedOptions(own, in mode.Mode, extent string) []string {
	var flags []string
	for _, option := range mode.On(own) {
		if with := mode.Union(in, mode.Parse(option.Key)); mode.Simplest(with) != in {
			flags = append(flags, "--"+option.Key)
		}
	}
	if flags == nil {
		return nil
	}
	return []string{extent + strings.Join(flags, " or ")}
}

func (v verdict) print(name string) {
	if v.Failure != "" {
		fmt.Fprintf(stdout, "FAIL  %s\n\n", v.Failure)
		return
	}
	fmt.Fprintf(stdout, "ok    %s\n      tried: %s\n", name, strings.Join(v.Tried, ", "))
	if len(v.Unchecked) > 0 {
		fmt.Fprintf(stdout, "      not checked: %s\n", strings.Join(v.Unchecked, "; "))
	}
}

// A verification is one contestant's, under way.
type verification struct {
	verdict chan verdict
	percent atomic.Int64 // that is done, if it is an engine's
}

// startChecks checks a few contestants at once, each for at most the limit if that is not 0.
// One whose time is up has passed.
func startChecks(
	ctx context.Context, contestants []bench.Contestant, in mode.Mode, limit time.Duration,
) []*verification {
	const mostAtOnce = 4 // a check may take a gigabyte
	atOnce := runtime.NumCPU()
	if limit == 0 { // a whole check needs two cores, for calls to overlap
		atOnce = max(1, atOnce/2)
	}
	var checks []*verification
	for range contestants {
		checks = append(checks, &verification{verdict: make(chan verdict, 1)})
	}
	verify := func(c bench.Contestant, under *verification) verdict {
		ctx, cancel := context.WithTimeout(ctx, cmp.Or(limit, math.MaxInt64))
		defer cancel()
		if c.Command == nil {
			return verifyApart(ctx, c.Name, in)
		}
		return verifyEngine(ctx, c, in, func(fraction float64) { under.percent.Store(int64(100 * fraction)) })
	}
	go func() {
		var group errgroup.Group
		group.SetLimit(min(mostAtOnce, atOnce))
		for i, c := range contestants {
			group.Go(func() error {
				checks[i].verdict <- verify(c, checks[i])
				return nil
			})
		}
	}()
	return checks
}

// await shows the check's progress, on a terminal, until it has a verdict.
func (c *verification) await(name string) verdict {
	bar := newProgress()
	if !bar.terminal {
		return <-c.verdict
	}
	bar.update(0, 1, name)
	defer bar.erase()
	for ticks := time.Tick(100 * time.Millisecond); ; {
		select {
		case v := <-c.verdict:
			return v
		case <-ticks:
			bar.draw(float64(c.percent.Load())/100,
				fmt.Sprint("verifying, ", time.Since(bar.started).Round(time.Second)))
		}
	}
}

// verifyEach prints the verdicts in order.
func verifyEach(ctx context.Context, contestants []bench.Contestant, in mode.Mode) (outcome error) {
	checks := startChecks(ctx, contestants, in, 0)
	for i, c := range contestants {
		v := checks[i].await(c.Name)
		if ctx.Err() != nil { // every check ends soon, and cleans up
			outcome = ctx.Err()
			continue
		}
		if v.print(c.Name); v.Failure != "" {
			outcome = errFinding
		}
	}
	return outcome
}
