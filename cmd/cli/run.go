package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/interrupt"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/ownfile"
	"github.com/needlebench/needlebench/internal/trait"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/judge/verify"
	"github.com/needlebench/needlebench/report"
)

// runFlags are shared by run and compare --binaries.
type runFlags struct {
	workloadFlags
	contestantFlags
	count, draws, layouts int
	timeout, sampleTime   time.Duration
	memory, shard         string
}

func (a *app) addRunFlags(cmd *cobra.Command, f *runFlags) {
	f.workloadFlags.register(cmd)
	a.addContestantFlags(cmd, &f.contestantFlags, "only these matchers")
	flags := cmd.Flags()
	flags.IntVar(&f.count, "count", 0, "timings of each matcher on each case (default: the suite's, or 6)")
	flags.IntVar(&f.draws, "draws", 0, "choices of patterns for each case, where they are ours to choose (default: up to 480, by size)")
	flags.IntVar(&f.layouts, "layouts", 0, "link the program in `N` orders, and spread the samples over them; needs Go and the source")
	flags.DurationVar(&f.timeout, "timeout", 0, "limit on one call (default: the suite's, or 2s, for each 16 MiB of text)")
	flags.DurationVar(&f.sampleTime, "sample-time", 0, "length of one sample (default 3ms)")
	flags.StringVar(&f.memory, "memory", "", "limit on one matcher's memory, besides the text (default 1GiB, or half of the container's limit)")
	flags.StringVar(&f.shard, "shard", "", "run only this share of the cases, such as 2/4")
}

func (f *runFlags) check(cmd *cobra.Command) error {
	given := cmd.Flags().Changed
	switch {
	case given("count") && (f.count < 1 || f.count > 1000):
		return errors.New("--count must be from 1 to 1000")
	case given("draws") && (f.draws < 1 || f.draws > 10_000):
		return errors.New("--draws must be from 1 to 10,000")
	case given("layouts") && (f.layouts < 1 || f.layouts > 100):
		return errors.New("--layouts must be from 1 to 100")
	case given("timeout") && (f.timeout <= 0 || f.timeout > 24*time.Hour):
		return errors.New("--timeout must be positive, and at most 24h")
	case given("sample-time") && (f.sampleTime <= 0 || f.sampleTime > time.Minute):
		return errors.New("--sample-time must be positive, and at most 1m")
	}
	for _, name := range []string{"text", "patterns", "algorithms", "corpus", "op", "n", "m", "k", "profile", "shard", "separator"} {
		if given(name) && slices.Contains([]string{"", "[]"}, cmd.Flag(name).Value.String()) {
			return fmt.Errorf("--%s is empty", name)
		}
	}
	return nil
}

func (a *app) config(cmd *cobra.Command, f *runFlags) (c bench.Config, err error) {
	if err := f.check(cmd); err != nil {
		return c, err
	}
	if f.count > 0 && f.count < f.layouts {
		fmt.Fprintf(os.Stderr, "needlebench: each link order needs a timing, so --count %d allows only %[1]d of the %d\n", f.count, f.layouts)
		f.layouts = f.count
	}
	c = bench.Config{
		Seed: f.seed, Count: f.count, Draws: f.draws, Layouts: f.layouts,
		Timeout: f.timeout, SampleTime: f.sampleTime, Version: currentVersion(), ShowPrivate: f.showPatterns,
	}
	if c.MemoryLimit, err = units.ParseSize(f.memory); cmd.Flags().Changed("memory") && (err != nil || c.MemoryLimit < 32<<20) {
		return c, fmt.Errorf("--memory %q is not a size of at least 32MiB", f.memory)
	}
	everyone, usualOp := a.algorithms, operation.Count
	if f.profile == "classic" {
		classic, _ := a.lookup(trait.Classic) // they are built in
		everyone, usualOp = append(classic, a.extra...), operation.Contains
	}
	if c.Contestants, err = a.contestants(cmd.Context(), f.contestantFlags, everyone); err != nil {
		return c, err
	}
	defaultOps := a.functions.Ops()
	if defaultOps != nil && f.profile == "classic" {
		f.profile = "classic-for-functions"
	}
	if defaultOps == nil && f.texts == nil && !cmd.Flags().Changed("op") {
		defaultOps = opsForEngines(cmd.Context(), c.Contestants, usualOp)
	}
	c.Plan, err = interrupt.Await(cmd.Context(), func() (corpus.Plan, error) { return f.plan(defaultOps) })
	if err != nil {
		return c, err
	}
	for _, warning := range c.Plan.Warnings { // the verdict has them too, but may be minutes away
		fmt.Fprintln(os.Stderr, "needlebench: warning:", warning.Full)
	}
	if f.shard != "" {
		index, total, _ := strings.Cut(f.shard, "/")
		c.Shard, _ = strconv.Atoi(index) // 0 fails below
		c.Shards, _ = strconv.Atoi(total)
		if c.Shard < 1 || c.Shard > c.Shards {
			return c, fmt.Errorf("--shard %q is not a share such as 2/4", f.shard)
		}
		if c.Shard > len(c.Plan.Cases) {
			return c, fmt.Errorf("shard %s is empty, as there are only %d cases", f.shard, len(c.Plan.Cases))
		}
	}
	progress := newProgress()
	c.Progress, c.CaseProgress = progress.update, progress.advance
	return c, nil
}

// opsForEngines returns a search for the built-in corpora, if an engine lacks their usual one, or else nil.
func opsForEngines(ctx context.Context, contestants []bench.Contestant, usual corpus.Op) []corpus.Op {
	for _, c := range contestants {
		if c.Command == nil {
			continue
		}
		if op := engine.Open(ctx, c.Command).Nearest(usual); op != usual && op != "" {
			return []corpus.Op{op}
		}
	}
	return nil
}

func (a *app) runCommand() *cobra.Command {
	flags := runFlags{contestantFlags: contestantFlags{derives: true}}
	var out, baseline, precision string
	var budget, verifyTime, precisionTime time.Duration
	cmd := &cobra.Command{
		Use:   "run [FILE [PATTERN...]]",
		Short: "Measure, then report",
		Long:  "Measure, then report. FILE and PATTERN are short for --text and --pattern.",
		Example: `  needlebench run --profile classic
  needlebench run book.txt light
  needlebench run --corpus run-then-b --algorithms naive,kmp-length --n 1MiB --m 16,64,256`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := setTextAndPatterns(cmd, args); err != nil {
				return err
			}
			if budget < 0 || verifyTime < 0 || precisionTime < 0 {
				return errors.New("--budget, --verify-time and --precision-time must not be negative")
			}
			if out != "" {
				if err := ownfile.CheckRoomForRun(out); err != nil {
					return err
				}
			}
			config, err := a.config(cmd, &flags)
			if err != nil {
				return err
			}
			if cmd.Flags().Changed("baseline") {
				chosen, err := names.Find("baseline", baseline, config.Contestants, func(c bench.Contestant) string { return c.Name })
				if err != nil {
					return err
				}
				config.Baseline = chosen.Name
			}
			for i, c := range config.Plan.Cases {
				switch {
				case cmd.Flags().Changed("budget"):
					config.Plan.Cases[i].Budget = budget
				case len(flags.algorithms) > 0: // whoever is asked for by name is measured
					config.Plan.Cases[i].Budget = 0
				case c.Kind == corpus.Own && len(flags.suites)+len(flags.rebarSuites) == 0:
					config.Plan.Cases[i].Budget = ownTextBudget
				}
			}
			config.Command = commandLine(cmd, os.Args[1:], flags.showPatterns)
			config.Precision = config.Plan.Precision
			if cmd.Flags().Changed("precision") {
				if config.Precision, err = units.ParsePrecision(precision); err != nil {
					return fmt.Errorf("--precision %w", err)
				}
			}
			if verifyTime > 0 && slices.ContainsFunc(config.Contestants, func(c bench.Contestant) bool { return c.Own }) {
				fmt.Fprintf(os.Stderr, "needlebench: verifying what is not built in, for up to %v each; --verify-time 0 skips that\n", verifyTime)
				verify.Screen(cmd.Context(), &config, verifyTime)
			}
			dir, tidy, err := ownfile.OutputFolder(out, "run")
			if err != nil {
				return err
			}
			defer tidy()
			if config.Precision > 0 {
				config.Again = report.SharpenUntil(time.Now().Add(precisionTime), config.Precision, dir, os.Stderr)
			}
			return measure(cmd.Context(), config, dir)
		},
	}
	a.addRunFlags(cmd, &flags)
	addFunctionFlag(cmd, &flags.contestantFlags)
	cmd.Flags().StringVar(&out, "out", "", "`DIR` for the results (default: a new one under results/)")
	cmd.Flags().StringVar(&baseline, "baseline", "", "the matcher that ratios are against (default strings-index)")
	cmd.Flags().DurationVar(&budget, "budget", 0, "time to plan for each search of a case, by estimating matchers that are far behind; "+
		"0 measures all in full (default: 20s for --text, else the suite's; 0 with --algorithms)")
	cmd.Flags().DurationVar(&verifyTime, "verify-time", 3*time.Second, "how long to verify each matcher that is not built in, first; one that fails is not ranked")
	cmd.Flags().StringVar(&precision, "precision", "", "go on until each ratio to the baseline is this sharp, such as 3%")
	cmd.Flags().DurationVar(&precisionTime, "precision-time", 4*time.Minute, "the most time that a run with a precision may take")
	completeWith(cmd, "baseline", names.Of(a.algorithms, nameOf)...)
	return cmd
}

const ownTextBudget = 20 * time.Second

func setTextAndPatterns(cmd *cobra.Command, args []string) error {
	if len(args) > 0 && cmd.Flags().Changed("text") {
		return fmt.Errorf("with --text, %q could be a text or a pattern; give it as --text or --pattern", args[0])
	}
	flag := "text"
	for _, arg := range args {
		// In a command such as run logs/*, only the first name would be a text.
		if info, err := os.Stat(arg); flag == "pattern" && err == nil && info.Mode().IsRegular() {
			return fmt.Errorf("%q is a file, but stands where a pattern does; give it with --text to search it, "+
				"with --patterns if it is a list, or with --pattern to search for that name", arg)
		}
		if err := cmd.Flags().Set(flag, arg); err != nil {
			return err
		}
		flag = "pattern"
	}
	return nil
}

func measure(ctx context.Context, config bench.Config, dir string) error {
	file, err := ownfile.CreateNew(dir, "bench.txt")
	if err != nil {
		return err
	}
	var full strings.Builder
	config.Private = &full
	runErr := bench.Run(ctx, config, file)
	runErr = cmp.Or(runErr, file.Close())
	r, err := report.Read(dir)
	if err != nil { // nothing was measured, so do not block the next try
		os.Remove(file.Name())
		return cmp.Or(runErr, err)
	}
	forTerminal, err := report.Parse(full.String())
	if err != nil {
		return cmp.Or(runErr, err)
	}
	return cmp.Or(runErr, present(forTerminal.Verdict(), r, dir))
}

func present(verdict string, r *report.Report, dir string) error {
	fmt.Fprint(stdout, verdict)
	if err := r.Save(dir); err != nil {
		return err
	}
	fmt.Fprintln(stdout, "Report:", filepath.Join(dir, "report.html"))
	fmt.Fprintln(stdout, "Tables:", saveTables(r, dir))
	if r.HasFindings() {
		return errFinding
	}
	return nil
}

// saveTables returns where they are, or why there are none. The results are whole without them.
func saveTables(r *report.Report, dir string) string {
	benchstat, err := findBenchstat()
	if err != nil {
		return "none without benchstat on the PATH: go install golang.org/x/perf/cmd/benchstat@latest"
	}
	if err := r.SaveTables(dir, benchstat); err != nil {
		return "none, as " + err.Error()
	}
	return filepath.Join(dir, "benchstat.txt")
}

// findBenchstat prefers the one that a release or make build puts beside the program.
func findBenchstat() (path string, err error) {
	program, err := os.Executable()
	if err == nil {
		program, err = filepath.EvalSymlinks(program)
	}
	if err == nil {
		path, err = exec.LookPath(filepath.Join(filepath.Dir(program), "benchstat"))
	}
	if err != nil {
		return exec.LookPath("benchstat")
	}
	return path, nil
}
