package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/internal/ownfile"
	"github.com/needlebench/needlebench/report"
)

func reportCommand() *cobra.Command {
	var out, baseline string
	cmd := &cobra.Command{
		Use:     "report FILE...",
		Short:   "Rebuild a report from bench.txt files or run folders, merging shards",
		Example: "  needlebench report shard-1/bench.txt shard-2/bench.txt --out merged",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			r, err := report.Read(paths...)
			if err != nil {
				return err
			}
			if cmd.Flags().Changed("baseline") {
				if err := r.SetBaseline(baseline); err != nil {
					return err
				}
			}
			dir, tidy, err := ownfile.OutputFolder(out, "report")
			if err != nil {
				return err
			}
			defer tidy()
			if err := cmp.Or(checkNotAnotherRun(dir, paths), ownfile.Report.Check(dir)); err != nil {
				return err
			}
			return present(r.Verdict(), r, dir)
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "`DIR` for the report (default: a new one under results/)")
	cmd.Flags().StringVar(&baseline, "baseline", "", "the matcher that ratios are against (default: the run's)")
	return cmd
}

// checkNotAnotherRun keeps a run's report from being replaced by one of other results.
func checkNotAnotherRun(dir string, inputs []string) error {
	own, err := os.Stat(filepath.Join(dir, "bench.txt"))
	if err != nil {
		return nil
	}
	for _, input := range inputs {
		for _, path := range []string{input, filepath.Join(input, "bench.txt")} {
			if info, err := os.Stat(path); err == nil && os.SameFile(own, info) {
				return nil
			}
		}
	}
	return fmt.Errorf("%s holds another run, whose report is never overwritten; choose another --out", dir)
}
