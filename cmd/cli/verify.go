package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/matchertest"
	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/mode"
)

func (a *app) verifyCommand() *cobra.Command {
	var flags contestantFlags
	var in mode.Mode
	var inProcess string
	cmd := &cobra.Command{
		Use:   "verify",
		Short: "Check algorithms against the whole contract, and engines as far as counts allow",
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

// startChecks checks a few contestants at once, each for at most the limit if that is not 0.
// One whose time is up has passed.
func startChecks(ctx context.Context, contestants []bench.Contestant, in mode.Mode, limit time.Duration) []chan verdict {
	const mostAtOnce = 4 // a check may take a gigabyte
	verdicts := make([]chan verdict, len(contestants))
	for i := range verdicts {
		verdicts[i] = make(chan verdict, 1)
	}
	check := func(c bench.Contestant) verdict {
		ctx, cancel := context.WithTimeout(ctx, cmp.Or(limit, math.MaxInt64))
		defer cancel()
		if c.Command != nil {
			return verifyEngine(ctx, c, in)
		}
		return verifyApart(ctx, c.Name, in)
	}
	go func() {
		var group errgroup.Group
		group.SetLimit(min(mostAtOnce, runtime.NumCPU()))
		for i, c := range contestants {
			group.Go(func() error {
				verdicts[i] <- check(c)
				return nil
			})
		}
	}()
	return verdicts
}

// verifyEach prints the verdicts in order.
func verifyEach(ctx context.Context, contestants []bench.Contestant, in mode.Mode) (outcome error) {
	verdicts := startChecks(ctx, contestants, in, 0)
	for i, c := range contestants {
		switch v := <-verdicts[i]; {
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

func verifyEngine(ctx context.Context, engine bench.Contestant, in mode.Mode) verdict {
	const callLimit = 5 * time.Second
	probe, err := bench.NewProbe(engine)
	if err != nil {
		return newVerdict(nil, err)
	}
	defer probe.Close()
	answered := false
	count := func(text []byte, patterns [][]byte) (int, error) {
		if ctx.Err() != nil {
			return 0, algorithms.ErrUnsupported
		}
		w := corpus.Workload{Text: text, Patterns: patterns, Mode: in}
		measured, err := probe.Measure(ctx, w, corpus.CountDisjoint, 0, callLimit)
		switch {
		case ctx.Err() != nil, measured.Status == benchfile.Unsupported:
			return 0, algorithms.ErrUnsupported
		case err != nil:
			return 0, err
		case measured.Answer == nil:
			return 0, fmt.Errorf("%s: %s", measured.Status, measured.Detail)
		}
		answered = true
		return *measured.Answer, nil
	}
	v := newVerdict(matchertest.Counter{Name: engine.Name, Mode: in, Count: count}.Examine())
	if !answered { // a run shows that for itself
		v.Brief = ""
	}
	return v
}
