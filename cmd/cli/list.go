package cli

import (
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/corpus"
)

func (a *app) listCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "list",
		Short:   "Describe the matchers and the corpora",
		Example: "  needlebench list",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			table := tabwriter.NewWriter(stdout, 0, 0, 2, ' ', 0)
			fmt.Fprintln(table, "MATCHER\tSEARCH TIME\tWORST CORPUS\tIDEA")
			for _, algorithm := range a.algorithms {
				fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", algorithm.Name, algorithm.Bounds, algorithm.WorstCase, algorithm.Summary)
				if algorithm.Variant != "" {
					fmt.Fprintf(table, "\t\t\t  here: %s\n", algorithm.Variant)
				}
				if algorithm.Limits != "" {
					fmt.Fprintf(table, "\t\t\t  limit: %s\n", algorithm.Limits)
				}
			}
			fmt.Fprintln(table, "\nCORPUS\tWHOM IT HURTS, AND WHY")
			for _, family := range corpus.Families() {
				fmt.Fprintf(table, "%s\t%s\n", family.Name, family.About)
			}
			return table.Flush()
		},
	}
}
