package corpus

import (
	"cmp"
	"fmt"

	"github.com/needlebench/needlebench/corpus/internal/diagnose"
	"github.com/needlebench/needlebench/corpus/internal/generate"
	"github.com/needlebench/needlebench/internal/memory"
)

// A Source describes a sweep of cases: one of Family and File, and optionally
// the patterns to look for.
type Source struct {
	Name   string // the family's or the file's, if empty
	Family Family
	// File may be a folder, of which each file is a haystack, or "-" for standard input. Packed files are unpacked.
	File string

	Encoding     string // converts File, and a list that is not UTF-8, to UTF-8; empty for exact bytes
	Lines        bool   // search each line as its own haystack
	Patterns     []string
	PatternsFile string
	Hex          bool // the patterns are written as hex bytes
	Raw          bool // File is searched as it is, though it be packed or an archive

	Comments bool // a list's lines that start with # are skipped
	// Separator, if set, ends a pattern of a list as a line's end does. One that holds a newline takes the place of that.
	Separator string

	inSuite bool
}

// Sizes for a sweep that names none.
const defaultN, defaultM, defaultSetSize = 256 << 10, 16, 100

// Plan returns a case for each combination of the selection's n, m and k. With
// given patterns, k draws that many of them. With a file, n takes its first bytes.
func (s Source) Plan(sweep Selection) (Plan, error) { return newPlanner().add(s, sweep, Case{}) }

func (s Source) checkParams(p Params, fileSize int, patterns [][]byte) error {
	switch err := p.check(); {
	case err != nil:
		return err
	case patterns != nil && p.K > len(patterns):
		return fmt.Errorf("k = %d, but only %d patterns were given", p.K, len(patterns))
	case s.File != "" && p.N > fileSize:
		return fmt.Errorf("n = %d, but the text has only %d bytes", p.N, fileSize)
	case s.File != "" && p.M > p.N:
		return fmt.Errorf("cannot sample a pattern of %d bytes from a text of %d", p.M, p.N)
	}
	return s.checkMemory(p, patterns)
}

// load puts the given patterns, if there are any, in place of those that are made.
func (s Source) load(makeInput func(Params) (generate.Input, error), p Params, given [][]byte, in Mode) (Workload, error) {
	wanted := p.K
	if given != nil {
		p.K = 1
	}
	made, err := makeInput(p)
	if err != nil {
		return Workload{}, err
	}
	made.ByLines = made.ByLines || s.Lines
	if made.ByLines {
		if err := memory.This.Require(memoryForLines(made.Text)); err != nil {
			return Workload{}, fmt.Errorf("searching it by lines %w; --n searches the start of it", err)
		}
	}
	if given == nil {
		return newWorkload(made, in), nil
	}

	made.Patterns, made.Redraw = given, nil
	if wanted < len(given) {
		made = made.WithSubsets(p.Seed, given, wanted)
	}
	w := newWorkload(made, in)
	w.WhyNoMatch = func() string { return diagnose.NoMatch(made.Text, made.Patterns) }
	if s.File != "" {
		w.Warning = cmp.Or(diagnose.Encoding(w.Text, w.Patterns), diagnose.WrappedSequences(w.Text, w.Patterns, in.IgnoreCase || in.Unicode))
	}
	if s.File != "" && w.Warning == "" && !s.Hex {
		w.Warning = diagnose.Lookalike(w.Text, w.Patterns)
	}
	return w, nil
}

// checkMemory refuses a case that could not be prepared. docs/running.md states these needs.
func (s Source) checkMemory(p Params, given [][]byte) error {
	const copiesOfGeneratedText, copiesOfPatterns, forEachPattern = 4, 4, 400
	text, patternBytes := p.N, p.M*p.K
	if s.File == "" {
		text *= copiesOfGeneratedText
	}
	for _, pattern := range given {
		patternBytes += len(pattern)
	}
	if err := memory.This.Require(text + copiesOfPatterns*patternBytes + forEachPattern*p.K); err != nil {
		return fmt.Errorf("the case %w; choose a smaller one with --n or --k", err)
	}
	return nil
}
