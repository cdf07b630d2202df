// Package cli is the needlebench command, with room for your own matchers.
//
//	func main() { cli.Main(algorithms.FromIndex("mine", myIndex)) }
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/catalog"
	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/internal/memory"
	"github.com/needlebench/needlebench/judge/function"
	"github.com/needlebench/needlebench/judge/verify"
)

const (
	exitFinding     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// These end a command that has already printed what it found.
var errFinding, errCannotTell = errors.New("finding"), errors.New("cannot tell")

// An output keeps its first error, so that a command saves its files all the same, and then fails.
type output struct{ err error }

var stdout = new(output)

func (o *output) Write(text []byte) (int, error) {
	written, err := os.Stdout.Write(text)
	o.err = cmp.Or(o.err, err)
	return written, err
}

// version is set by make dist.
var version string

// An app is what the commands share.
type app struct {
	algorithms []algorithms.Algorithm // the catalog's, and then the extra ones
	extra      []algorithms.Algorithm
	// functions are those of --function, to be closed at the end.
	functions function.Entrants
}

// Main runs the command line with the extra algorithms added, and exits. The
// program is also started as its own worker, so call Main early in main.
func Main(extra ...algorithms.Algorithm) {
	a := &app{algorithms: slices.Concat(catalog.All(), extra), extra: extra}
	bench.ServeIfWorker(a.algorithms)
	verify.ServeIfChild(a.algorithms)
	function.ServeIfRunner()
	if room := min(memory.Limit(), memory.This.OwnLimit()); os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(int64(room) / 4 * 3) // garbage must not be what passes a limit
	}
	ending := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		ending = append(ending, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), ending...)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program at once
	err := a.checkExtra()
	if err == nil {
		err = a.rootCommand().ExecuteContext(ctx)
	}
	a.functions.Close()
	if stdout.err != nil && (err == nil || errors.Is(err, errFinding) || errors.Is(err, errors.Unwrap(stdout.err))) {
		err = fmt.Errorf("cannot write to standard output: %w", stdout.err)
	}
	shown, hasLines := errors.AsType[function.ShownError](err)
	switch {
	case hasLines && ctx.Err() == nil:
		fmt.Fprintln(os.Stderr, "needlebench:", shown)
		os.Exit(exitUsage)
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(os.Stderr, "needlebench: interrupted")
		os.Exit(exitInterrupted)
	case errors.Is(err, errFinding):
		os.Exit(exitFinding)
	case errors.Is(err, errCannotTell):
		os.Exit(exitUsage)
	case err != nil:
		fmt.Fprintln(os.Stderr, "needlebench:", strings.Join(strings.Fields(err.Error()), " "))
		os.Exit(exitUsage)
	}
	os.Exit(0)
}

func (a *app) checkExtra() error {
	seen := map[string]bool{}
	for _, algorithm := range a.algorithms {
		if algorithm.Compile == nil {
			return fmt.Errorf("the matcher %q has no Compile function", algorithm.Name)
		}
		if err := claimName(algorithm.Name, seen); err != nil {
			return err
		}
	}
	return nil
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "needlebench",
		Short: "Benchmark and compare substring matchers",
		Long: "Benchmark and compare substring matchers.\n\n" +
			"Exit status: 0 done, 1 a finding, 2 cannot tell, or bad usage or input, 130 interrupted.",
		Example:          "  needlebench run --profile classic\n  needlebench run --text book.txt --pattern light",
		Version:          currentVersion(),
		SilenceErrors:    true,
		SilenceUsage:     true,
		PersistentPreRun: func(cmd *cobra.Command, _ []string) { warnOfRepeats(cmd, os.Args[1:]) },
	}
	root.SetOut(stdout)
	root.AddCommand(a.runCommand(), reportCommand(), a.compareCommand(), a.listCommand(),
		corpusCommand(), explainCommand(), checkCommand(), a.verifyCommand(), a.huntCommand())
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		completion.Example = "  source <(needlebench completion bash)"
	}
	return root
}

func currentVersion() string {
	if version != "" {
		return version
	}
	if info, found := debug.ReadBuildInfo(); found && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "devel"
}

// warnOfRepeats says so where a flag that holds one value was given another.
// The last one holds, as scripts rely on that to override a default.
func warnOfRepeats(cmd *cobra.Command, args []string) {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.AddFlagSet(cmd.Flags())
	earlier := map[string]string{}
	flags.ParseAll(args, func(flag *pflag.Flag, value string) error { // these have been parsed once
		_, holdsMany := flag.Value.(pflag.SliceValue)
		if before, repeated := earlier[flag.Name]; repeated && before != value && !holdsMany {
			fmt.Fprintf(os.Stderr, "needlebench: warning: --%s was given more than once and takes one value, so %q replaces %q\n", flag.Name, value, before)
		}
		earlier[flag.Name] = value
		return nil
	})
}

func completeWith(cmd *cobra.Command, flag string, choices ...string) {
	cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}
