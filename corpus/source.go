package corpus

import (
	"fmt"

	"github.com/needlebench/needlebench/corpus/internal/generate"
	"github.com/needlebench/needlebench/internal/memory"
	"github.com/needlebench/needlebench/internal/private"
)

// A Source describes a sweep of cases: one of Family and File, and optionally
// the patterns to look for.
type Source struct {
	Name   string // the family's or the file's, if empty
	Family Family
	// File may be a folder, of which each file is a haystack, or "-" for standard input. Packed files are unpacked.
	File string

	Encoding string // converts File and Lists to UTF-8, unless they are that already
	Lines    bool   // search each line as its own haystack
	// Patterns and those in the files of Lists form one set.
	Patterns, Lists []string
	Hex             bool // the patterns are written as hex bytes, and File is not decoded
	Raw             bool // File and Lists are taken as they are, whatever they look like

	Comments bool // a list's lines that start with # are skipped
	// Separator, if set, ends a pattern of a list as a line's end does. One that holds a newline takes the place of that.
	Separator string

	inSuite, isRecipe bool
}

// Sizes for a sweep that names none.
const defaultN, defaultM, defaultSetSize = 256 << 10, 16, 100

// Sources returns a case for each source and each combination of the selection's n, m and k.
// With given patterns, k draws that many of them. With a file, n takes its first bytes.
func Sources(sweep Selection, sources ...Source) (Plan, error) {
	pl := newPlanner()
	for _, s := range sources {
		if err := pl.add(s, sweep, Case{}); err != nil {
			return Plan{}, err
		}
	}
	return pl.plan, nil
}

func (s Source) checkParams(p Params, fileSize int, patterns [][]byte) error {
	switch err := p.Check(); {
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
func (s Source) load(makeInput func(Params) (generate.Input, error), p Params, g given, in Mode) (Workload, error) {
	wanted := p.K
	if g.patterns != nil {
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
	if g.patterns == nil {
		return newWorkload(made, in), nil
	}

	made.Patterns, made.Redraw = g.patterns, nil
	if wanted < len(g.patterns) {
		made = made.WithSubsets(p.Seed, g.patterns, wanted)
	}
	w := newWorkload(made, in)
	w.NamePattern = g.Name
	w.WhyNoMatch = func() private.Text { return g.NoMatch(made.Text, made.Patterns) }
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
