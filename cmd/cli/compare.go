package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/internal/ownfile"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report"
)

func (a *app) compareCommand() *cobra.Command {
	var flags runFlags
	var threshold, out string
	var binaries bool
	var gate report.Gate
	cmd := &cobra.Command{
		Use:   "compare OLD NEW",
		Short: "Compare two runs, and exit 1 on a regression",
		Long: "Compare two run folders or benchmark files, ours or from any go test -bench.\n\n" +
			"With --binaries, OLD and NEW are two needlebench programs, or source folders or git revisions\n" +
			"to build. They are measured now, interleaved, on the cases that the flags of run choose.\n" +
			"Only with source is link order ruled out as the cause of a change.\n\n" +
			"Exit status: 0 no regression, 1 a regression, 2 cannot tell.",
		Example: `  needlebench compare results/before results/after --threshold 10% --out diff
  needlebench compare --binaries main HEAD --profile quick`,
		Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, paths []string) error {
			var err error
			if gate.Threshold, err = units.ParsePercent(threshold); err != nil {
				return fmt.Errorf("--threshold %w", err)
			}
			if len(gate.Metrics) == 0 {
				return errors.New("--metrics is empty")
			}
			if err := gate.Check(); err != nil {
				return err
			}
			if out != "" {
				if err := ownfile.Comparison.Check(out); err != nil {
					return err
				}
			}
			if binaries {
				var tidy func()
				if out, tidy, err = ownfile.OutputFolder(out, "compare"); err != nil {
					return err
				}
				defer tidy()
				gate.Names = [2]string(paths)
				if paths, err = a.measureBinaries(cmd, &flags, gate, paths, out); err != nil {
					return err
				}
			} else if own := countChanged(cmd, "threshold", "out", "binaries", "metrics", "strict"); cmd.Flags().NFlag() > own {
				return errors.New("the flags of run need --binaries")
			}
			comparison, err := gate.Compare(paths[0], paths[1])
			if err != nil {
				return err
			}
			fmt.Fprint(stdout, comparison.Table())
			if out != "" {
				if err := comparison.Save(out); err != nil {
					return err
				}
				fmt.Fprintln(stdout, "Report:", filepath.Join(out, "compare.html"))
			}
			if err := comparison.Inconclusive(); err != nil || !comparison.Failed() {
				return err
			}
			return errFinding
		},
	}
	a.addRunFlags(cmd, &flags)
	cmd.Flags().StringVar(&threshold, "threshold", "10%", "the rise that counts as a regression")
	cmd.Flags().StringSliceVar(&gate.Metrics, "metrics", []string{"time"}, "which of time, bytes and allocs can fail the gate")
	cmd.Flags().BoolVar(&gate.Strict, "strict", false, "also fail if any benchmark is missing from a side, or cannot be judged")
	completeWith(cmd, "metrics", "time", "bytes", "allocs")
	cmd.Flags().StringVar(&out, "out", "", "`DIR` for compare.md, compare.json and compare.html")
	cmd.Flags().BoolVar(&binaries, "binaries", false, "measure two needlebench programs, source folders or git revisions, interleaved")
	return cmd
}

func countChanged(cmd *cobra.Command, names ...string) (count int) {
	for _, name := range names {
		if cmd.Flags().Changed(name) {
			count++
		}
	}
	return count
}

// measureBinaries returns the two run folders that it has filled.
func (a *app) measureBinaries(cmd *cobra.Command, flags *runFlags, gate report.Gate, binaries []string, dir string) (runs []string, err error) {
	runs = []string{filepath.Join(dir, "old"), filepath.Join(dir, "new")}
	for _, run := range runs {
		if err := ownfile.CheckAbsent(run, "bench.txt"); err != nil {
			return nil, err
		}
		defer ownfile.WatchFolder(run)()
	}
	flags.areOthers = true
	config, err := a.config(cmd, flags)
	if err != nil {
		return nil, err
	}
	config.EveryAlgorithm = len(flags.algorithms) == 0 && flags.profile != "classic"
	var files [2]*os.File
	for i := range files {
		if files[i], err = ownfile.CreateNew(runs[i], "bench.txt"); err != nil {
			return nil, err
		}
	}
	config.Again = gate.SettleSuspects(runs, os.Stderr)
	err = bench.RunPaired(cmd.Context(), config, [2]string(binaries), [2]io.Writer{files[0], files[1]})
	for _, file := range files {
		written, _ := file.Seek(0, io.SeekCurrent) // 0 on failure too
		err = cmp.Or(err, file.Close())
		if written == 0 { // nothing was measured, so do not block the next try
			os.Remove(file.Name())
		}
	}
	return runs, err
}
