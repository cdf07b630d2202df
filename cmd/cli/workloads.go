package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/needlebench/needlebench/corpus"
)

// workloadFlags choose the cases of a run.
type workloadFlags struct {
	profile             string
	corpora, ops        []string
	n, m, k             []string
	seed                uint64
	source              corpus.Source
	suites, rebarSuites []string
}

var opNames = []string{"contains", "find", "count", "count-disjoint", "which", "compile"}

func (f *workloadFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.profile, "profile", "", "built-in suite: quick, default or full")
	flags.StringSliceVar(&f.corpora, "corpus", nil, "only these corpora")
	flags.StringSliceVar(&f.ops, "op", nil, "operations: contains, find, count, count-disjoint, which, compile")
	flags.StringSliceVar(&f.n, "n", nil, "text sizes, such as 64KiB,1MiB")
	flags.StringSliceVar(&f.m, "m", nil, "pattern lengths")
	flags.StringSliceVar(&f.k, "k", nil, "pattern counts")
	flags.Uint64Var(&f.seed, "seed", 1, "seed of the corpora and of the order of samples")
	flags.StringVar(&f.source.File, "text", "", "search this `FILE`; - is standard input, and .gz is unpacked")
	flags.StringArrayVar(&f.source.Patterns, "pattern", nil, "search for this (repeatable; all form one set)")
	flags.StringVar(&f.source.PatternsFile, "patterns", "", "search for each line of this `FILE`")
	flags.BoolVar(&f.source.Lines, "lines", false, "search each line of --text as its own haystack")
	flags.StringVar(&f.source.Encoding, "encoding", "", "convert --text from this encoding to UTF-8 first")
	flags.StringArrayVar(&f.suites, "suite", nil, "run this suite `FILE` (repeatable)")
	flags.StringArrayVar(&f.rebarSuites, "rebar", nil, "run rebar's definitions in this `DIR` (repeatable)")
	completeWith(cmd, "profile", "quick", "default", "full")
	completeWith(cmd, "op", opNames...)
	completeWith(cmd, "corpus", familyNames()...)
}

func familyNames() (names []string) {
	for _, family := range corpus.Families() {
		names = append(names, family.Name)
	}
	return names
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
	s := corpus.Selection{Corpora: f.corpora, Seed: f.seed}
	var errs [4]error
	s.N, errs[0] = parseAll("n", f.n, corpus.ParseSize)
	s.M, errs[1] = parseAll("m", f.m, corpus.ParseSize)
	s.K, errs[2] = parseAll("k", f.k, corpus.ParseSize)
	s.Ops, errs[3] = parseAll("op", f.ops, corpus.ParseOp)
	return s, errors.Join(errs[:]...)
}

func (f *workloadFlags) ownPatterns() bool {
	return f.source.Patterns != nil || f.source.PatternsFile != ""
}

func (f *workloadFlags) check() error {
	ownText := f.source.File != ""
	switch {
	case !ownText && (f.source.Lines || f.source.Encoding != ""):
		return errors.New("--lines and --encoding need --text")
	case f.source.File == "-" && f.source.PatternsFile == "-":
		return errors.New("--text and --patterns cannot both read standard input")
	case slices.Contains(f.source.Patterns, ""):
		return errors.New("--pattern is empty; a pattern needs at least one byte")
	case f.ownPatterns() && !ownText && f.corpora == nil:
		return errors.New("--pattern and --patterns need --text FILE, or --corpus, to search in")
	case f.ownPatterns() && ownText && f.m != nil && f.corpora == nil:
		return errors.New("--m has no use when the patterns are given")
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
	ownText := f.source.File != ""
	if ownText {
		add(f.source.Plan(selection))
	}
	switch {
	case f.ownPatterns() && !ownText:
		for _, name := range f.corpora {
			source := f.source
			if source.Family, err = corpus.Lookup(name); err != nil {
				return plan, err
			}
			if add(source.Plan(selection)); err != nil {
				return plan, err
			}
		}
	case len(f.suites)+len(f.rebarSuites) == 0 && (!ownText || f.corpora != nil):
		add(corpus.Profile(cmp.Or(f.profile, "default"), selection))
	case f.profile != "": // beside the user's own cases, a profile lends only its count
		settings, profileErr := corpus.Profile(f.profile, corpus.Selection{})
		add(corpus.Plan{Count: settings.Count}, profileErr)
	}
	if err == nil && len(plan.Cases) == 0 {
		err = errors.New(strings.Join(append([]string{"there is no case to run"}, plan.Notes[:min(3, len(plan.Notes))]...), "; "))
	}
	return plan, err
}
