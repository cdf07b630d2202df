package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/judge/check"
	"github.com/needlebench/needlebench/judge/function"
)

func checkCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "check FILE[:NAME]",
		Short: "Tell whether a plain function is right, linear and fast",
		Long: "Tell whether a plain function in Python, JavaScript, Java, C, C++ or Go is right, linear and fast.\n" +
			"This runs the file's code, with no sandbox.\n\n" +
			"Exit status: 0 right and linear, 1 not, 2 it could not be run.",
		Example: "  needlebench check docs/examples/kmp.py\n  needlebench check Solution.java:strStr --json",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			result, builtin, err := checkFile(cmd, args[0])
			output := json.NewEncoder(stdout)
			output.SetIndent("", "  ")
			output.SetEscapeHTML(false)
			switch {
			case err != nil && asJSON:
				output.Encode(struct {
					Right  *bool  `json:"right"`
					Linear *bool  `json:"linear"`
					Error  string `json:"error"`
				}{Error: err.Error()})
				return err
			case err != nil:
				return err
			case asJSON:
				err = output.Encode(result)
			default:
				_, err = fmt.Fprint(stdout, result.Text(builtin))
			}
			if err == nil && !result.Passed() {
				return errFinding
			}
			return err
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the result as JSON")
	return cmd
}

// checkFile also returns the name of the language's own search.
func checkFile(cmd *cobra.Command, spec string) (result *check.Result, builtin string, err error) {
	deadline, bar := time.Now().Add(check.Limit), newProgress()
	show := func(string, float64) {}
	if bar.terminal {
		bar.update(0, 1, spec)
		defer bar.erase()
		show = func(doing string, fraction float64) { bar.draw(fraction, doing) }
	}

	// The steps share out the time up to the deadline. This is for a file whose every call runs to its limit.
	const grace = 3 * time.Second
	ctx, cancel := context.WithDeadline(cmd.Context(), deadline.Add(grace))
	defer cancel()
	defer func() {
		if errors.Is(ctx.Err(), context.DeadlineExceeded) {
			err = fmt.Errorf("%s cannot be checked within a minute; name one of its functions, as FILE:NAME", spec)
		}
	}()

	show("building", 0)
	file, err := function.Open(ctx, spec)
	if err != nil {
		return nil, "", err
	}
	defer file.Close()
	builtin, _ = file.Builtin()
	result, err = check.Run(ctx, file, deadline, show)
	return result, builtin, err
}
