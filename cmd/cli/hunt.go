package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/ownfile"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/judge/hunt"
)

const minBudget = 2 * time.Second

// huntFlags are those that a hunt's Config does not hold.
type huntFlags struct {
	contestantFlags
	workloadFlags // of which only the patterns apply
	op, out       string
}

func (a *app) huntCommand() *cobra.Command {
	var flags huntFlags
	var config hunt.Config
	cmd := &cobra.Command{
		Use:   "hunt",
		Short: "Search for a matcher's worst case, and exit 1 if it is superlinear",
		Example: `  needlebench hunt --algorithms horspool --budget 30s --out horspool-hunt
  needlebench hunt --patterns rules.txt`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			hunts, err := a.planHunts(cmd, &flags, config)
			if err != nil {
				return err
			}
			dir, tidy, err := ownfile.OutputFolder(flags.out, "hunt")
			if err != nil {
				return err
			}
			defer tidy()
			return huntEach(cmd.Context(), hunts, dir)
		},
	}
	a.addContestantFlags(cmd, &flags.contestantFlags, "the matchers to hunt")
	addFunctionFlag(cmd, &flags.contestantFlags)
	flags.addPatternFlags(cmd)
	cmd.Flags().DurationVar(&config.Budget, "budget", 30*time.Second, "CPU time for the whole command, shared among the matchers")
	cmd.Flags().StringVar(&flags.op, "op", "", "the one operation to hunt (default: count-disjoint, and then compile)")
	cmd.Flags().BoolVar(&config.FromScratch, "from-scratch", false, "leave the built-in corpora out")
	cmd.Flags().BoolVar(&config.OnlySets, "only-sets", false, "spend the whole budget on sets of patterns")
	addModeFlags(cmd, &config.Mode)
	cmd.Flags().Uint64Var(&config.Seed, "seed", 1, "seed of the search")
	cmd.Flags().StringVar(&flags.out, "out", "",
		"`DIR` for worst.toml and the plots (default: a new one under results/)")
	completeWith(cmd, "op", operation.Names()...)
	return cmd
}

// usualForPatterns are hunted on the user's patterns, unless others are named.
var usualForPatterns = []string{"adaptive", "aho-corasick", "strings-index", "regexp", "coregx", "petar"}

// planHunts returns the hunt of each contestant.
func (a *app) planHunts(cmd *cobra.Command, f *huntFlags, config hunt.Config) (hunts []hunt.Config, err error) {
	fallback := a.extra
	if f.ownPatterns() && fallback == nil {
		fallback, _ = a.lookup(usualForPatterns) // they are built in
	}
	contestants, err := a.contestants(cmd.Context(), f.contestantFlags, f.unlessEngines(fallback))
	if err != nil {
		return nil, err
	}
	isOpChosen := cmd.Flags().Changed("op")
	if config.Op = operation.CountDisjoint; isOpChosen {
		if config.Op, err = corpus.ParseOp(f.op); err != nil {
			return nil, err
		}
	}
	switch count := time.Duration(len(contestants)); {
	case count == 0:
		return nil, errors.New("hunt needs --algorithms, --engine or --function")
	case config.Budget < count*minBudget:
		return nil, fmt.Errorf("--budget must allow at least %v for each matcher", minBudget)
	case config.Seed > math.MaxInt64:
		return nil, errors.New("--seed must be below 2^63, to fit in worst.toml")
	case f.ownPatterns() && (config.Op == operation.Compile || config.OnlySets || config.FromScratch):
		return nil, errors.New("with your own patterns only the text varies, so --op compile, --only-sets and --from-scratch cannot apply")
	}
	if config.Own, err = f.ownWorkload(config.Mode); err != nil {
		return nil, err
	}
	config.AlsoCompile = !isOpChosen && config.Own == nil
	config.Budget /= time.Duration(len(contestants))
	config.Version, config.ShowPrivate = currentVersion(), f.showPatterns

	for _, config.Contestant = range contestants {
		fitted, err := config.FitToEngine(cmd.Context(), isOpChosen)
		if err != nil {
			return nil, err
		}
		hunts = append(hunts, fitted)
	}
	return hunts, nil
}

// ownWorkload reads the user's patterns as run does, and puts them on ordinary text. It is nil if there are none.
func (f *huntFlags) ownWorkload(in mode.Mode) (*corpus.Workload, error) {
	if !f.ownPatterns() {
		return nil, f.check()
	}
	f.corpora, f.n, f.mode = []string{hunt.OrdinaryCorpus}, []string{strconv.Itoa(hunt.OrdinaryBytes)}, in
	plan, err := f.plan(nil)
	if err != nil {
		return nil, err
	}
	for _, warning := range plan.Warnings {
		fmt.Fprintln(os.Stderr, "needlebench: warning:", warning.Full)
	}
	w, err := plan.Cases[0].Load()
	return &w, err
}

func huntEach(ctx context.Context, hunts []hunt.Config, out string) (outcome error) {
	var dirs []string
	for _, config := range hunts {
		dir := out
		if len(hunts) > 1 { // escaped, so that no name leaves the folder
			dir = filepath.Join(out, strings.ReplaceAll(url.QueryEscape(config.Contestant.Name), ".", "%2E"))
		}
		if err := cmp.Or(ownfile.CheckAbsent(dir, config.Files()...), ownfile.CheckRoomForRun(dir)); err != nil {
			return err
		}
		defer ownfile.WatchFolder(dir)()
		dirs = append(dirs, dir)
	}

	isComparison := len(hunts) > 1 && hunts[0].Own != nil
	results := map[string]hunt.Result{}
	for i, config := range hunts {
		result, err := huntOne(ctx, config, dirs[i])
		if i > 0 {
			fmt.Fprintln(stdout)
		}
		fmt.Fprint(stdout, result.Summary)
		switch {
		case isComparison && errors.Is(err, hunt.ErrNothingTaken): // the others may take them
			fmt.Fprintln(stdout, err)
		case err != nil:
			return err
		case result.Convicted:
			outcome = errFinding
		}
		if result.Slowest > 0 && result.Ordinary > 0 {
			results[config.Contestant.Name] = result
		}
	}
	if isComparison {
		printWorstSpeeds(results)
	}
	return outcome
}

func huntOne(ctx context.Context, config hunt.Config, dir string) (result hunt.Result, err error) {
	if config.Results, err = ownfile.CreateNew(dir, "bench.txt"); err != nil {
		return result, err
	}
	bar, start, seconds, shown := newProgress(), time.Now(), int(config.Budget.Seconds()), -1
	config.Progress = func(tried int, worstCost float64) {
		if now := int(time.Since(start).Seconds()); now != shown {
			shown = now
			bar.update(min(now, seconds-1), seconds, fmt.Sprintf("%d tried, worst %.3g ns/B", tried, worstCost))
		}
	}
	defer bar.update(seconds, seconds, "")
	return hunt.Run(ctx, config)
}

// printWorstSpeeds puts first the contestant that a hostile text slows to the best speed.
func printWorstSpeeds(results map[string]hunt.Result) {
	table := tabwriter.NewWriter(stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "\nmatcher\tGB/s on its worst text\ton ordinary text\tslowdown")
	bySpeed := func(a, b string) int { return cmp.Compare(results[b].Slowest, results[a].Slowest) }
	for _, name := range slices.SortedFunc(maps.Keys(results), bySpeed) {
		r := results[name]
		fmt.Fprintf(table, "%s\t%.2g\t%.2g\t%s×\n", name, r.Slowest, r.Ordinary, units.Rounded(r.Ordinary/r.Slowest))
	}
	table.Flush()
}
