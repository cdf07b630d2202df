package cli

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench"
)

// contestantFlags are --algorithms and --engine.
type contestantFlags struct{ algorithms, engines []string }

func (a *app) addAlgorithmsFlag(cmd *cobra.Command, names *[]string, usage string) {
	cmd.Flags().StringSliceVar(names, "algorithms", nil, usage)
	completeWith(cmd, "algorithms", namesOf(a.algorithms)...)
}

func (a *app) addContestantFlags(cmd *cobra.Command, f *contestantFlags, usage string) {
	a.addAlgorithmsFlag(cmd, &f.algorithms, usage)
	cmd.Flags().StringArrayVar(&f.engines, "engine", nil, "add a runner that speaks rebar's protocol, as `NAME=COMMAND` (repeatable)")
}

func namesOf(list []algorithms.Algorithm) (names []string) {
	for _, algorithm := range list {
		names = append(names, algorithm.Name)
	}
	return names
}

func claimName(name string, taken map[string]bool) error {
	if name == "" || len(name) > 200 || !utf8.ValidString(name) {
		return fmt.Errorf("a contestant's name must be 1 to 200 bytes of UTF-8, and %.40q is not", name)
	}
	if taken[name] {
		return fmt.Errorf("two contestants are named %q", name)
	}
	taken[name] = true
	return nil
}

// indexOfName accepts any letter case, but prefers the exact name.
func indexOfName(names []string, wanted string) int {
	if at := slices.Index(names, wanted); at >= 0 {
		return at
	}
	return slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, wanted) })
}

// lookup returns the named algorithms, each once.
func (a *app) lookup(names []string) (chosen []algorithms.Algorithm, err error) {
	known := namesOf(a.algorithms)
	for _, name := range names {
		at := indexOfName(known, name)
		if at < 0 {
			return nil, fmt.Errorf("unknown algorithm %q; choose from %s", name, strings.Join(known, ", "))
		}
		if !slices.Contains(namesOf(chosen), known[at]) {
			chosen = append(chosen, a.algorithms[at])
		}
	}
	return chosen, nil
}

// contestants returns the chosen algorithms, or else fallback, and then the engines.
func (a *app) contestants(f contestantFlags, fallback []algorithms.Algorithm) ([]bench.Contestant, error) {
	taken := map[string]bool{}
	for _, algorithm := range a.algorithms {
		taken[algorithm.Name] = true
	}
	var engines []bench.Contestant
	names := slices.Clone(f.algorithms)
	for _, engine := range f.engines {
		name, line, _ := strings.Cut(engine, "=")
		command, err := shellquote.Split(line)
		if err != nil || len(command) == 0 {
			return nil, fmt.Errorf("--engine %q is not NAME=COMMAND with balanced quotes", engine)
		}
		if err := claimName(name, taken); err != nil {
			return nil, err
		}
		engines = append(engines, bench.Contestant{Name: name, Command: command})
		names = slices.DeleteFunc(names, func(listed string) bool {
			return listed == name || strings.EqualFold(listed, name) && !taken[listed]
		})
	}
	chosen, err := a.lookup(names)
	if len(f.algorithms) == 0 {
		chosen = fallback
	}
	var all []bench.Contestant
	for _, algorithm := range chosen {
		all = append(all, bench.Contestant{Name: algorithm.Name})
	}
	return append(all, engines...), err
}
