package corpus

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/corpus/internal/diagnose"
	"github.com/needlebench/needlebench/corpus/internal/generate"
	"github.com/needlebench/needlebench/corpus/internal/limits"
	"github.com/needlebench/needlebench/corpus/internal/textfile"
)

// A Source describes a sweep of cases: one of Family and File, and optionally
// the patterns to look for.
type Source struct {
	Name   string // the family's or the file's, if empty
	Family Family
	File   string // "-" is standard input; a packed file is unpacked

	Encoding     string // converts File to UTF-8; empty for exact bytes
	Lines        bool   // search each line as its own haystack
	Patterns     []string
	PatternsFile string
	Hex          bool // the patterns are written as hex bytes
	Raw          bool // File is searched as it is, though it be packed or an archive

	inSuite bool
}

// Sizes for a sweep that names none.
const defaultN, defaultM, defaultSetSize = 256 << 10, 16, 100

var sampledLengths = []int{4, 16, 64}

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
	return nil
}

// readFile also returns what its owner should know about how it was read.
func (s Source) readFile() (text []byte, note string, err error) {
	options := textfile.Options{Limit: limits.Text, Raw: s.Raw, Encoding: s.Encoding}
	text, packings, err := textfile.Read(s.File, options)
	// A suite that searches an archive's bytes has always been valid.
	if archive, is := errors.AsType[*textfile.ArchiveError](err); is && s.inSuite {
		options.AllowArchive = true
		text, _, err = textfile.Read(s.File, options)
		return text, "it is " + archive.Kind + ", and its bytes are searched as they are", err
	}
	if packings != nil {
		note = fmt.Sprintf("unpacked from %s, to %d bytes; --raw searches it as it is", strings.Join(packings, " and "), len(text))
	}
	return text, note, err
}

// fileGenerator reads the file now, so that a bad one stops the run before it
// starts. It reads a regular file again for each case, so that a suite of large
// files holds one at a time.
func (s Source) fileGenerator(sample bool, tell func(note string)) (func(Params) (generate.Input, error), Selection, error) {
	read := func() ([]byte, error) {
		text, _, err := s.readFile()
		return text, err
	}
	text, note, err := s.readFile()
	if err != nil {
		return nil, Selection{}, err
	}
	if note != "" {
		tell(note)
	}
	size := len(text)
	if size == 0 {
		return nil, Selection{}, fmt.Errorf("%s is empty", s.File)
	}
	if info, err := os.Stat(s.File); s.File == "-" || err != nil || !info.Mode().IsRegular() {
		read = func() ([]byte, error) { return text, nil }
	}
	defaults := Selection{N: []int{size}, M: []int{1}, K: []int{1}}
	if sample {
		defaults.M = firstGiven(slices.DeleteFunc(slices.Clone(sampledLengths), func(m int) bool { return m > size }), defaults.M)
	}
	return func(p Params) (generate.Input, error) {
		text, err := read()
		if err != nil {
			return generate.Input{}, err
		}
		if len(text) < p.N {
			return generate.Input{}, fmt.Errorf("%s became shorter during the run", s.File)
		}
		w := generate.Input{Text: text[:p.N]}
		if sample {
			w = w.WithSampledPatterns(w.Text, generate.Params(p))
		}
		return w, nil
	}, defaults, nil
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
		w.Warning = diagnose.Encoding(w.Text, w.Patterns)
	}
	if s.File != "" && w.Warning == "" && !s.Hex {
		w.Warning = diagnose.Lookalike(w.Text, w.Patterns)
	}
	return w, nil
}
