package cli

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime/metrics"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/matchertest"
)

func (a *app) verifyCommand() *cobra.Command {
	var names []string
	var inProcess string
	cmd := &cobra.Command{
		Use:     "verify",
		Short:   "Check algorithms against the whole contract",
		Example: "  needlebench verify --algorithms kmp-length,horspool",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			if inProcess != "" {
				return a.verifyHere(inProcess)
			}
			chosen := a.algorithms
			if names != nil {
				if chosen, err = a.lookup(names); err != nil {
					return err
				}
			}
			for _, algorithm := range chosen {
				if failure := verifyApart(cmd.Context(), algorithm); cmd.Context().Err() != nil {
					return cmd.Context().Err()
				} else if failure != "" {
					fmt.Printf("FAIL  %s\n\n", failure)
					err = errFinding
				} else {
					fmt.Printf("ok    %s\n", algorithm.Name)
				}
			}
			return err
		},
	}
	a.addAlgorithmsFlag(cmd, &names, "only these algorithms")
	cmd.Flags().StringVar(&inProcess, "in-process", "", "")
	cmd.Flags().MarkHidden("in-process")
	return cmd
}

// verdictMark sets the child's verdict apart from whatever a matcher prints.
const verdictMark = "\x00verdict:"

func (a *app) verifyHere(name string) error {
	go func() { // the parent holds standard input open for as long as it lives
		io.Copy(io.Discard, os.Stdin)
		os.Exit(exitInterrupted)
	}()
	go limitMemory()
	chosen, err := a.lookup([]string{name})
	if err != nil {
		return err
	}
	if err := matchertest.Check(chosen[0]); err != nil {
		fmt.Print(verdictMark, err, verdictMark)
	} else {
		fmt.Print(verdictMark, verdictMark)
	}
	return nil
}

// limitMemory ends the check before a runaway matcher takes the machine down.
func limitMemory() {
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	for range time.Tick(20 * time.Millisecond) {
		if metrics.Read(heap); heap[0].Value.Uint64() > 2<<30 {
			fmt.Fprintln(os.Stderr, "it took over 2 GiB of memory on small inputs")
			os.Exit(exitFinding)
		}
	}
}

// verifyApart returns the failure, or "". It checks in a process of its own, as
// a hung call cannot be stopped and some faults cannot be recovered from.
func verifyApart(ctx context.Context, algorithm algorithms.Algorithm) string {
	self, err := os.Executable()
	var stdout, stderr bytes.Buffer
	child := exec.CommandContext(ctx, self, "verify", "--in-process="+algorithm.Name)
	child.Stdout, child.Stderr = &stdout, &stderr
	if err == nil {
		_, err = child.StdinPipe()
	}
	if err == nil {
		err = child.Run()
	}
	if parts := strings.Split(stdout.String(), verdictMark); len(parts) == 3 {
		return parts[1]
	}
	return fmt.Sprintf("%s: the check's process ended early (%v)\n%.1500s", algorithm.Name, err, stderr.String())
}
