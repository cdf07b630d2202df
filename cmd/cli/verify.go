package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/algorithms/matchertest"
	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/internal/mode"
)

func (a *app) verifyCommand() *cobra.Command {
	var flags contestantFlags
	var in mode.Mode
	var inProcess string
	cmd := &cobra.Command{
		Use:   "verify",
		Short: "Check that algorithms and engines give the right answers",
		Example: `  needlebench verify --algorithms kmp-length,horspool
  needlebench verify --engine 'py=python3 bench/engines/python/count.py'`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if inProcess != "" {
				return a.verifyHere(inProcess, in)
			}
			contestants, err := a.contestants(flags, flags.unlessEngines(a.algorithms))
			if err != nil {
				return err
			}
			return verifyEach(cmd.Context(), contestants, in)
		},
	}
	a.addContestantFlags(cmd, &flags, "only these algorithms")
	addModeFlags(cmd, &in)
	cmd.Flags().StringVar(&inProcess, "in-process", "", "")
	cmd.Flags().MarkHidden("in-process")
	return cmd
}

// A verdict has no Failure if the contestant passed.
type verdict struct {
	Failure   string
	Unchecked []string
	// Brief is the failure without the test to paste. It is "" if no answer was at fault.
	Brief string
	// OnSet says that the failure needs several patterns.
	OnSet bool
}

func newVerdict(unchecked []string, failure error) verdict {
	if failure != nil {
		v := verdict{Failure: failure.Error()}
		if found, is := errors.AsType[*matchertest.Failure](failure); is {
			v.OnSet = len(found.Patterns) > 1
			v.Brief, _, _ = strings.Cut(strings.TrimPrefix(v.Failure, found.Algorithm+": "), "\n\n")
		}
		return v
	}
	return verdict{Unchecked: unchecked}
}

// A check is one contestant's, under way.
type check struct {
	verdict chan verdict
	percent atomic.Int64 // that is done, if it is an engine's
}

// startChecks checks a few contestants at once, each for at most the limit if that is not 0.
// One whose time is up has passed.
func startChecks(ctx context.Context, contestants []bench.Contestant, in mode.Mode, limit time.Duration) []*check {
	const mostAtOnce = 4 // a check may take a gigabyte
	var checks []*check
	for range contestants {
		checks = append(checks, &check{verdict: make(chan verdict, 1)})
	}
	verify := func(c bench.Contestant, under *check) verdict {
		ctx, cancel := context.WithTimeout(ctx, cmp.Or(limit, math.MaxInt64))
		defer cancel()
		if c.Command == nil {
			return verifyApart(ctx, c.Name, in)
		}
		return verifyEngine(ctx, c, in, func(fraction float64) { under.percent.Store(int64(100 * fraction)) })
	}
	go func() {
		var group errgroup.Group
		group.SetLimit(min(mostAtOnce, runtime.NumCPU()))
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
func (c *check) await(name string) verdict {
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
			bar.draw(float64(c.percent.Load())/100, fmt.Sprint("verifying, ", time.Since(bar.started).Round(time.Second)))
		}
	}
}

// verifyEach prints the verdicts in order.
func verifyEach(ctx context.Context, contestants []bench.Contestant, in mode.Mode) (outcome error) {
	checks := startChecks(ctx, contestants, in, 0)
	for i, c := range contestants {
		switch v := checks[i].await(c.Name); {
		case ctx.Err() != nil: // every check ends soon, and cleans up
			outcome = ctx.Err()
		case v.Failure != "":
			fmt.Printf("FAIL  %s\n\n", v.Failure)
			if v.OnSet && !in.Longest && c.Command == nil && verifyApart(ctx, c.Name, mode.Union(in, mode.Mode{Longest: true})).Failure == "" {
				fmt.Printf("      %s passes with --longest: of the matches at one offset it takes the longest, and not the first pattern's.\n\n", c.Name)
			}
			outcome = errFinding
		case len(v.Unchecked) > 0:
			fmt.Printf("ok    %s\n      not checked: %s\n", c.Name, strings.Join(v.Unchecked, "; "))
		default:
			fmt.Printf("ok    %s\n", c.Name)
		}
	}
	return outcome
}
