package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"net/url"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/cmd/cli/internal/hunt"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
)

const minBudget = 2 * time.Second

func (a *app) huntCommand() *cobra.Command {
	var flags contestantFlags
	var config hunt.Config
	var op, out string
	cmd := &cobra.Command{
		Use:     "hunt",
		Short:   "Search for a matcher's worst case, and exit 1 if it is superlinear",
		Example: "  needlebench hunt --algorithms horspool --budget 30s --out horspool-hunt",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			contestants, err := a.contestants(flags, flags.unlessEngines(a.extra))
			if err != nil {
				return err
			}
			if config.Op, err = corpus.ParseOp(op); err != nil {
				return err
			}
			switch count := time.Duration(len(contestants)); {
			case count == 0:
				return errors.New("hunt needs --algorithms or --engine")
			case config.Budget < count*minBudget:
				return fmt.Errorf("--budget must allow at least %v for each contestant", minBudget)
			case config.Seed > math.MaxInt64:
				return errors.New("--seed must be below 2^63, to fit in worst.toml")
			default:
				config.Budget /= count
			}
			var hunts []hunt.Config
			for _, config.Contestant = range contestants {
				fitted, err := fitToEngine(cmd.Context(), config, cmd.Flags().Changed("op"))
				if err != nil {
					return err
				}
				hunts = append(hunts, fitted)
			}
			dir, tidy, err := outputFolder(out, "hunt")
			if err != nil {
				return err
			}
			defer tidy()
			return huntEach(cmd, hunts, dir)
		},
	}
	a.addContestantFlags(cmd, &flags, "the algorithms to hunt")
	cmd.Flags().DurationVar(&config.Budget, "budget", 30*time.Second, "time for the whole command, shared among the contestants")
	cmd.Flags().StringVar(&op, "op", string(corpus.CountDisjoint), "the operation to hunt")
	cmd.Flags().BoolVar(&config.FromScratch, "from-scratch", false, "leave the built-in families out")
	cmd.Flags().BoolVar(&config.OnlySets, "only-sets", false, "spend the whole budget on sets of patterns")
	addModeFlags(cmd, &config.Mode)
	cmd.Flags().Uint64Var(&config.Seed, "seed", 1, "seed of the search")
	cmd.Flags().StringVar(&out, "out", "", "`DIR` for worst.toml and the plots (default: a new one under results/)")
	completeWith(cmd, "op", operation.Names()...)
	return cmd
}

// fitToEngine chooses a search that an engine has, unless the user chose one.
// It refuses at once a hunt that the engine would decline throughout.
func fitToEngine(ctx context.Context, config hunt.Config, isOpChosen bool) (hunt.Config, error) {
	if config.Contestant.Command == nil {
		return config, nil
	}
	habits := habitsOf(ctx, config.Contestant)
	if !isOpChosen {
		config.Op = cmp.Or(searchOf(habits, config.Op), config.Op)
	}
	patterns := 1
	if config.OnlySets {
		patterns = 2
	}
	if err := habits.Decline(string(config.Op), config.Mode, patterns); err != nil {
		return config, fmt.Errorf("%s %w", config.Contestant.Name, err)
	}
	return config, nil
}

func huntEach(cmd *cobra.Command, hunts []hunt.Config, out string) (outcome error) {
	var dirs []string
	for _, config := range hunts {
		dir := out
		if len(hunts) > 1 { // escaped, so that no name leaves the folder
			dir = filepath.Join(out, strings.ReplaceAll(url.QueryEscape(config.Contestant.Name), ".", "%2E"))
		}
		if err := cmp.Or(checkAbsent(dir, "worst.toml"), checkRoomForRun(dir)); err != nil {
			return err
		}
		defer watchFolder(dir)()
		dirs = append(dirs, dir)
	}

	for i, config := range hunts {
		var err error
		if config.Results, err = createNew(dirs[i], "bench.txt"); err != nil {
			return err
		}
		bar, start, seconds, shown := newProgress(), time.Now(), int(config.Budget.Seconds()), -1
		config.Version = currentVersion()
		config.Progress = func(tried int, worstCost float64) {
			if now := int(time.Since(start).Seconds()); now != shown {
				shown = now
				bar.update(min(now, seconds-1), seconds, fmt.Sprintf("%d tried, worst %.3g ns/B", tried, worstCost))
			}
		}
		result, err := hunt.Run(cmd.Context(), config)
		bar.update(seconds, seconds, "")
		if i > 0 {
			fmt.Println()
		}
		fmt.Print(result.Summary)
		if err != nil {
			return err
		}
		if result.Convicted {
			outcome = errFinding
		}
	}
	return outcome
}
