package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/internal/names"
)

// contestantFlags are --algorithms, --engine and --function.
type contestantFlags struct {
	algorithms, engines, functions []string
	// checksBounds asks for a function as it is built to be verified, and not to be timed.
	checksBounds bool
	// derives lets a function be asked for the operations that follow from its own.
	derives bool
	// areOthers says that the algorithms are those of other programs, which look the names up.
	areOthers bool
}

func (a *app) addContestantFlags(cmd *cobra.Command, f *contestantFlags, usage string) {
	cmd.Flags().StringSliceVar(&f.algorithms, "algorithms", nil, usage)
	completeWith(cmd, "algorithms", names.Of(a.algorithms, nameOf)...)
	cmd.Flags().StringArrayVar(&f.engines, "engine", nil,
		"add a matcher in another language, as its runner's `NAME=COMMAND` (repeatable)")
}

func addFunctionFlag(cmd *cobra.Command, f *contestantFlags) {
	cmd.Flags().StringArrayVar(&f.functions, "function", nil,
		"add the searches in `FILE[:NAME]`, as check takes them (repeatable)")
}

// enterFunctions builds each file, and makes an engine of each of its searches.
func (a *app) enterFunctions(ctx context.Context, f contestantFlags, taken map[string]bool) (engines []bench.Contestant, err error) {
	for _, spec := range f.functions {
		searches, err := a.functions.Open(ctx, spec)
		if err != nil {
			return nil, err
		}
		for _, s := range searches {
			name := s.MatcherName(len(searches), taken)
			command, err := s.Engine(ctx, !f.checksBounds, f.derives)
			if err = cmp.Or(err, claimName(name, taken)); err != nil {
				return nil, err
			}
			fmt.Fprintf(os.Stderr, "needlebench: %s is %s\n", name, s.Describe())
			if !s.AcceptsForm() {
				fmt.Fprintf(os.Stderr, "needlebench: warning: %s: %s\n", name, s.Form.Flaw)
			}
			engines = append(engines, bench.Contestant{Name: name, Own: true, Command: command})
		}
	}
	return engines, nil
}

func nameOf(a algorithms.Algorithm) string { return a.Name }

func claimName(name string, taken map[string]bool) error {
	if name == "" || len(name) > 200 || !utf8.ValidString(name) {
		return fmt.Errorf("a matcher's name must be 1 to 200 bytes of UTF-8, and %.40q is not", name)
	}
	if taken[name] {
		return fmt.Errorf("two matchers are named %q", name)
	}
	taken[name] = true
	return nil
}

// lookup returns the named algorithms, each once.
func (a *app) lookup(wanted []string) (chosen []algorithms.Algorithm, err error) {
	for _, name := range wanted {
		found, err := names.Find("matcher", name, a.algorithms, nameOf)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(names.Of(chosen, nameOf), found.Name) {
			chosen = append(chosen, found)
		}
	}
	return chosen, nil
}

// unlessEngines is the fallback of a command that takes naming an engine for a choice.
func (f contestantFlags) unlessEngines(fallback []algorithms.Algorithm) []algorithms.Algorithm {
	if len(f.engines)+len(f.functions) > 0 {
		return nil
	}
	return fallback
}

// contestants returns the chosen algorithms, or else fallback, and then the engines.
func (a *app) contestants(
	ctx context.Context, f contestantFlags, fallback []algorithms.Algorithm,
) ([]bench.Contestant, error) {
	taken := map[string]bool{}
	for _, algorithm := range a.algorithms {
		taken[algorithm.Name] = true
	}
	var engines []bench.Contestant
	for _, engine := range f.engines {
		name, line, _ := strings.Cut(engine, "=")
		command, err := splitCommand(line, runtime.GOOS)
		if err != nil || len(command) == 0 {
			return nil, fmt.Errorf("--engine %q is not NAME=COMMAND with balanced quotes", engine)
		}
		if err := claimName(name, taken); err != nil {
			return nil, err
		}
		engines = append(engines, bench.Contestant{Name: name, Own: true, Command: command})
	}
	functions, err := a.enterFunctions(ctx, f, taken)
	if err != nil {
		return nil, err
	}
	engines = append(engines, functions...)
	wanted := slices.DeleteFunc(slices.Clone(f.algorithms), func(listed string) bool {
		return slices.ContainsFunc(engines, func(c bench.Contestant) bool {
			return listed == c.Name || strings.EqualFold(listed, c.Name) && !taken[listed]
		})
	})
	if !f.areOthers || len(f.algorithms) == 0 && len(fallback) < len(a.algorithms) {
		chosen := fallback
		if len(f.algorithms) > 0 {
			if chosen, err = a.lookup(wanted); err != nil && engines != nil {
				err = fmt.Errorf("%w, %s", err, strings.Join(names.Of(engines, func(c bench.Contestant) string { return c.Name }), ", "))
			}
		}
		wanted = names.Of(chosen, nameOf)
	}
	var all []bench.Contestant
	for _, name := range wanted {
		all = append(all, bench.Contestant{Name: name, Own: slices.Contains(names.Of(a.extra, nameOf), name)})
	}
	return append(all, engines...), err
}

// splitCommand splits as a shell would. On Windows a backslash parts a path, and escapes nothing.
func splitCommand(line, system string) ([]string, error) {
	if system != "windows" {
		return shellquote.Split(line)
	}
	const standIn = "\x00" // no argument can hold one
	words, err := shellquote.Split(strings.ReplaceAll(line, `\`, standIn))
	return names.Of(words, func(word string) string { return strings.ReplaceAll(word, standIn, `\`) }), err
}
