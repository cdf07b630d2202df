package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/private"
	"github.com/needlebench/needlebench/internal/units"
)

// workloadFlags choose the cases of a run.
type workloadFlags struct {
	profile             string
	corpora, ops        []string
	n, m, k             []string
	seed                uint64
	mode                mode.Mode
	source              corpus.Source // all but its text
	texts               []string
	suites, rebarSuites []string
	showPatterns        bool
}

func addModeFlags(cmd *cobra.Command, in *mode.Mode) {
	for _, option := range mode.Options {
		cmd.Flags().BoolVar(option.Field(in), option.Key, false, option.Usage)
	}
}

func addChunkFlag(cmd *cobra.Command, in *mode.Mode) {
	cmd.Flags().Func("chunk", "search each text as a stream, in pieces of this `SIZE`", func(size string) (err error) {
		in.Chunk, err = units.ParseSize(size)
		return err
	})
}

func (f *workloadFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.profile, "profile", "", "built-in suite: classic, quick, default or full")
	flags.StringSliceVar(&f.corpora, "corpus", nil, "only these corpora")
	flags.StringSliceVar(&f.ops, "op", nil, "operations: "+strings.Join(operation.Names(), ", "))
	flags.StringSliceVar(&f.n, "n", nil, "text sizes, such as 64KiB,1MiB")
	flags.StringSliceVar(&f.m, "m", nil, "pattern lengths")
	flags.StringSliceVar(&f.k, "k", nil, "pattern counts")
	flags.Uint64Var(&f.seed, "seed", 1, "seed of the corpora and of the order of samples")
	flags.StringArrayVar(&f.texts, "text", nil, "search this `FILE` or folder (repeatable); - is standard input, and gzip, zstd, xz, lzma and bzip2 are unpacked")
	f.addPatternFlags(cmd)
	addModeFlags(cmd, &f.mode)
	addChunkFlag(cmd, &f.mode)
	flags.BoolVar(&f.source.Lines, "lines", false, "search each line of --text as its own haystack")
	flags.StringArrayVar(&f.suites, "suite", nil, "run this suite `FILE` (repeatable)")
	flags.StringArrayVar(&f.rebarSuites, "rebar", nil, "run rebar's definitions in this `DIR` (repeatable)")
	completeWith(cmd, "profile", "classic", "quick", "default", "full")
	completeWith(cmd, "op", operation.Names()...)
	completeWith(cmd, "corpus", familyNames()...)
}

func (f *workloadFlags) addPatternFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringArrayVar(&f.source.Patterns, "pattern", nil, "search for this (repeatable; all form one set)")
	flags.StringArrayVar(&f.source.Lists, "patterns", nil,
		"search for each line of this `FILE`, or each string of its JSON array (repeatable)")
	flags.BoolVar(&f.source.Hex, "hex", false, "the patterns are hex bytes, as in 4d5a or \"4D 5A\"")
	flags.BoolVar(&f.source.Comments, "comments", false, "skip the lines of --patterns that start with #")
	flags.StringVar(&f.source.Separator, "separator", "", "split --patterns on this `TEXT` too, such as a comma")
	flags.BoolVar(&f.source.Raw, "raw", false, "take --text and --patterns as they are, whatever they look like: nothing is unpacked, decoded or questioned")
	flags.StringVar(&f.source.Encoding, "encoding", "", "the encoding of --text and --patterns, where they are not UTF-8")
	flags.BoolVar(&f.showPatterns, "show-patterns", false, "let the results quote your patterns, text, folders and engines, which they otherwise keep out")
}

func familyNames() []string {
	return names.Of(corpus.Families(), func(f corpus.Family) string { return f.Name })
}

func parseAll[T any](flag string, texts []string, parse func(string) (T, error)) ([]T, error) {
	var values []T
	for _, text := range texts {
		value, err := parse(text)
		if err != nil {
			return nil, fmt.Errorf("--%s: %w", flag, err)
		}
		values = append(values, value)
	}
	return values, nil
}

func (f *workloadFlags) selection() (corpus.Selection, error) {
	s := corpus.Selection{Corpora: f.corpora, Seed: f.seed, Mode: f.mode, Count: bench.Count, NameFolders: f.showPatterns}
	var errs [4]error
	s.N, errs[0] = parseAll("n", f.n, units.ParseSize)
	s.M, errs[1] = parseAll("m", f.m, units.ParseSize)
	s.K, errs[2] = parseAll("k", f.k, units.ParseSize)
	s.Ops, errs[3] = parseAll("op", f.ops, corpus.ParseOp)
	return s, errors.Join(errs[:]...)
}

func (f *workloadFlags) ownPatterns() bool {
	return f.source.Patterns != nil || f.source.Lists != nil
}

func (f *workloadFlags) check() error {
	ownText, files := f.texts != nil, slices.Concat(f.texts, f.source.Lists)
	switch {
	case slices.Contains(f.texts, ""):
		return errors.New("--text is empty")
	case slices.Contains(f.source.Lists, ""):
		return errors.New("--patterns is empty")
	case !ownText && f.source.Lines:
		return errors.New("--lines needs --text")
	case len(files) == 0 && (f.source.Encoding != "" || f.source.Raw && !f.ownPatterns()):
		return errors.New("--encoding and --raw need --text or --patterns")
	case f.source.Comments && f.source.Lists == nil:
		return errors.New("--comments needs --patterns")
	case f.source.Separator != "" && f.source.Lists == nil:
		return errors.New("--separator needs --patterns")
	case f.source.Hex && !f.ownPatterns():
		return errors.New("--hex needs --pattern or --patterns")
	case slices.Contains(files[slices.Index(files, "-")+1:], "-"):
		return errors.New("--text and --patterns cannot both read standard input, nor either of them twice")
	case slices.Contains(f.source.Patterns, ""):
		return errors.New("--pattern is empty; a pattern needs at least one byte")
	case f.ownPatterns() && !ownText && f.corpora == nil:
		return errors.New("--pattern and --patterns need --text FILE, or --corpus, to search in")
	case f.ownPatterns() && ownText && f.m != nil && f.corpora == nil:
		return errors.New("--m has no use when the patterns are given")
	case len(f.rebarSuites) > 0 && f.mode != mode.Mode{}:
		return fmt.Errorf("--rebar runs cases as they are defined, so %s cannot apply", mode.Flags(f.mode)[0])
	case len(f.rebarSuites) > 0 && len(f.n)+len(f.m)+len(f.k) > 0:
		return errors.New("--rebar runs cases as they are defined, so --n, --m and --k cannot apply")
	}
	return nil
}

// plan uses defaultOps, if there are any, where neither --op nor a suite file chooses.
func (f *workloadFlags) plan(defaultOps []corpus.Op) (plan corpus.Plan, err error) {
	selection, err := f.selection()
	if err = cmp.Or(err, f.check()); err != nil {
		return plan, err
	}
	add := func(more corpus.Plan, moreErr error) {
		plan.Add(more)
		err = cmp.Or(err, moreErr)
	}
	for _, path := range f.suites {
		add(corpus.Suite(path, selection))
	}
	for _, dir := range f.rebarSuites {
		add(corpus.Rebar(dir, selection))
	}
	if len(selection.Ops) == 0 {
		selection.Ops = defaultOps
	}
	sources, sourcesErr := f.sources()
	if err = cmp.Or(err, sourcesErr); err != nil {
		return plan, err
	}
	add(corpus.Sources(selection, sources...))
	ownText := f.texts != nil
	switch {
	case f.ownPatterns() && !ownText:
	case len(f.suites)+len(f.rebarSuites) == 0 && (!ownText || f.corpora != nil):
		add(corpus.Profile(cmp.Or(f.profile, "default"), selection))
	case f.profile != "": // beside the user's own cases, a profile lends only its count
		settings, profileErr := corpus.Profile(f.profile, corpus.Selection{})
		add(corpus.Plan{Count: settings.Count}, profileErr)
	}
	if err == nil && len(plan.Cases) == 0 {
		err = errors.New(strings.Join(append([]string{"there is no case to run"}, fullForms(plan.Notes[:min(3, len(plan.Notes))])...), "; "))
	}
	return plan, err
}

// sources are the user's texts, or else the corpora in which their patterns are searched for.
func (f *workloadFlags) sources() (sources []corpus.Source, err error) {
	source := f.source
	for _, source.File = range f.texts {
		sources = append(sources, source)
	}
	if f.texts != nil || !f.ownPatterns() {
		return sources, nil
	}
	for _, name := range f.corpora {
		if source.Family, err = corpus.Lookup(name); err != nil {
			return nil, err
		}
		sources = append(sources, source)
	}
	return sources, nil
}

func fullForms(texts []private.Text) []string {
	return names.Of(texts, func(text private.Text) string { return text.Full })
}
