package cli

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/cmd/cli/internal/explain"
	"github.com/needlebench/needlebench/internal/ownfile"
)

func explainCommand() *cobra.Command {
	var pattern, text, page string
	var steps int
	cmd := &cobra.Command{
		Use:   "explain --pattern P [--text T]",
		Short: "Show KMP's tables, and its search beside naive's",
		Example: `  needlebench explain --pattern ababxababxg
  needlebench explain --pattern aaab --text aaaaaaab --html steps.html`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			e, err := explain.New(pattern, text)
			if err != nil {
				return err
			}
			if page != "" && text == "" {
				return errors.New("--html needs --text to step through")
			}
			if err := ownfile.Explanation.Check(page); err != nil {
				return err
			}
			fmt.Print(e.Terminal(steps))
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
	cmd.Flags().StringVar(&page, "html", "", "also write a page that steps through both searches to this `FILE`")
	cmd.Flags().IntVar(&steps, "steps", 20, "print at most this many alignments")
	return cmd
}
