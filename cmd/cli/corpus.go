package cli

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/ownfile"
)

func corpusCommand() *cobra.Command {
	var flags workloadFlags
	var out string
	cmd := &cobra.Command{
		Use:   "corpus NAME",
		Short: "Write a corpus's text and patterns to files",
		Long: "Write text.bin and patterns.txt, which run reads with --text, --patterns and --raw.\n" +
			"Patterns that a list of lines cannot hold go to pattern-0.bin, pattern-1.bin and so on.",
		Example:   "  needlebench corpus hash-collision --n 1MiB --m 4096 --out collision",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: familyNames(),
		RunE: func(_ *cobra.Command, args []string) error {
			w, err := oneWorkload(&flags, append(args, flags.corpora...))
			if err != nil {
				return err
			}
			dir, tidy, err := ownfile.OutputFolder(out, "corpus")
			if err != nil {
				return err
			}
			defer tidy()
			return writeWorkload(w, dir)
		},
	}
	cmd.Flags().StringSliceVar(&flags.corpora, "corpus", nil, "the corpus, in place of the argument")
	cmd.Flags().StringSliceVar(&flags.n, "n", nil, "text size (default 256KiB)")
	cmd.Flags().StringSliceVar(&flags.m, "m", nil, "pattern length (default 16)")
	cmd.Flags().StringSliceVar(&flags.k, "k", nil, "pattern count (default 1, or 100 for a corpus of sets)")
	cmd.Flags().Uint64Var(&flags.seed, "seed", 1, "seed")
	cmd.Flags().StringVar(&out, "out", "", "`DIR` for the files (default: a new one under results/)")
	return cmd
}

func oneWorkload(flags *workloadFlags, names []string) (w corpus.Workload, err error) {
	if len(names) != 1 || max(len(flags.n), len(flags.m), len(flags.k)) > 1 {
		return w, errors.New("corpus writes one corpus at one size; needlebench list names them")
	}
	family, err := corpus.Lookup(names[0])
	if err != nil {
		return w, err
	}
	selection, err := flags.selection()
	if err != nil {
		return w, err
	}
	plan, err := corpus.Sources(selection, corpus.Source{Family: family})
	if err != nil {
		return w, err
	}
	if len(plan.Cases) == 0 {
		return w, errors.New(plan.Notes[0].Full)
	}
	for _, note := range plan.Notes {
		fmt.Fprintln(os.Stderr, "needlebench:", note.Full)
	}
	return plan.Cases[0].Load()
}

func writeWorkload(w corpus.Workload, dir string) error {
	names, contents := workloadFiles(w)
	if err := ownfile.CheckAbsent(dir, names...); err != nil {
		return err
	}
	for i, name := range names {
		if err := ownfile.WriteNew(dir, name, contents[i]); err != nil {
			return err
		}
		fmt.Fprintln(stdout, filepath.Join(dir, name))
	}
	return nil
}

func workloadFiles(w corpus.Workload) (names []string, contents [][]byte) {
	if len(w.Haystacks) > 0 { // one on each line, for run --lines
		var lines []byte
		for _, span := range w.Haystacks {
			lines = append(append(lines, w.Text[span.Start:span.End]...), '\n')
		}
		w.Text = lines
	}
	unlistable := func(pattern []byte) bool {
		return bytes.ContainsAny(pattern, "\r\n\x00\ufeff\ufffd") || len(bytes.TrimSpace(pattern)) == 0
	}
	if !slices.ContainsFunc(w.Patterns, unlistable) {
		return []string{"text.bin", "patterns.txt"}, [][]byte{w.Text, append(bytes.Join(w.Patterns, []byte("\n")), '\n')}
	}

	names = []string{"text.bin"}
	for i := range w.Patterns {
		names = append(names, fmt.Sprintf("pattern-%d.bin", i))
	}
	return names, append([][]byte{w.Text}, w.Patterns...)
}
