package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/judge/check"
	"github.com/needlebench/needlebench/judge/function"
	"github.com/needlebench/needlebench/judge/problem"
)

func checkCommand() *cobra.Command {
	var options check.Options
	var expected string
	var asJSON bool
	kinds := names.Of(problem.Kinds, func(k *problem.Kind) string { return k.Name })
	cmd := &cobra.Command{
		Use:   "check PATH...",
		Short: "Tell whether plain functions are right, linear and fast",
		Long: "Tell whether functions in Python, JavaScript, TypeScript, Java, C, C++ or Go are right, linear and fast.\n" +
			"A PATH is a source file, a Markdown file or a folder. FILE:NAME picks one function.\n" +
			"This runs the files' code, with no sandbox.\n\n" +
			"Exit status: 0 right and linear, 1 not, 2 cannot tell.",
		Example: "  needlebench check docs/examples/kmp.py\n  needlebench check Solution.java:strStr --json\n" +
			"  needlebench check submissions/ --expect all --right-only",
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) (err error) {
			if cmd.Flags().Changed("expect") {
				if options.Expected, err = problem.Named(expected); err != nil {
					return err
				}
			}
			entries, err := check.Expand(paths)
			if err != nil {
				return err
			}
			isOne := len(entries) == 1 && entries[0].Spec == paths[0]
			bar, done := newProgress(), 0
			if bar.terminal {
				bar.update(0, len(entries), entries[0].Spec)
			}
			results, err := options.Files(cmd.Context(), entries, func(r *check.Result) {
				if done++; !isOne {
					bar.update(done-1, len(entries), r.File)
				}
			})
			if bar.erase(); err != nil {
				return err
			}
			return printChecks(results, isOne, asJSON)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print each file's result as JSON")
	cmd.Flags().StringVar(&expected, "expect", "", "the `KIND` of answer that the functions must give: "+strings.Join(kinds, ", "))
	cmd.Flags().BoolVar(&options.RightOnly, "right-only", false, "leave speed out, so that a correct naive search passes")
	completeWith(cmd, "expect", kinds...)
	return cmd
}

func printChecks(results []*check.Result, isOne, asJSON bool) (err error) {
	output := json.NewEncoder(stdout)
	output.SetEscapeHTML(false)
	if isOne {
		output.SetIndent("", "  ")
	}
	switch first := results[0]; {
	case asJSON:
		for _, r := range results {
			err = cmp.Or(err, output.Encode(r))
		}
	case !isOne:
		_, err = fmt.Fprint(stdout, check.Table(results))
	case len(first.Functions) > 0:
		_, err = fmt.Fprint(stdout, first.Text())
	}
	if isOne && len(results[0].Functions) == 0 {
		return function.ShownError(results[0].Error)
	}
	return cmp.Or(err, map[check.Verdict]error{check.No: errFinding, check.CannotTell: errCannotTell}[check.Worst(results)])
}
