package cli

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/internal/ownfile"
	"github.com/needlebench/needlebench/report/explain"
)

func explainCommand() *cobra.Command {
	var pattern, text, page, style string
	var steps int
	cmd := &cobra.Command{
		Use:   "explain PATTERN [TEXT]",
		Short: "Build KMP's table (LPS array, next array, failure function, nextval) step by step, and search with it",
		Example: `  needlebench explain ababxababxg --html table.html
  needlebench explain aaab aaaaaaab --style next --html steps.html`,
		Args: cobra.MaximumNArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			for _, name := range []string{"pattern", "text"} { // the arguments are whichever of those has no flag
				if len(args) > 0 && !cmd.Flags().Changed(name) {
					cmd.Flags().Set(name, args[0]) // any string will do
					args = args[1:]
				}
			}
			if len(args) > 0 {
				return fmt.Errorf("the pattern and the text are given already, so %q is one too many", args[0])
			}

			e, err := explain.New(pattern, text, style)
			if err != nil {
				return err
			}
			if err := ownfile.Explanation.Check(page); err != nil {
				return err
			}
			fmt.Fprint(stdout, e.Terminal(steps))
			if page == "" {
				return nil
			}
			content, err := e.HTML()
			if err != nil {
				return err
			}
			return os.WriteFile(page, content, 0o666)
		},
	}
	cmd.Flags().StringVar(&pattern, "pattern", "", "the pattern")
	cmd.Flags().StringVar(&text, "text", "", "the text itself (not a file) to search")
	cmd.Flags().StringVar(&page, "html", "", "also write a page that steps through the building and the search to this `FILE`")
	cmd.Flags().IntVar(&steps, "steps", 20, "print at most this many prefixes, and this many alignments of the search")
	cmd.Flags().StringVar(&style, "style", "lps", "the table whose entries the steps name: lps, next, failure or nextval")
	completeWith(cmd, "style", explain.StyleNames()...)
	return cmd
}
