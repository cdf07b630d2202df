package corpus

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/corpus/internal/generate"
	"github.com/needlebench/needlebench/corpus/internal/limits"
	"github.com/needlebench/needlebench/corpus/internal/textfile"
	"github.com/needlebench/needlebench/internal/private"
)

var sampledLengths = []int{4, 16, 64}

// fileName is what a case is called unless it has a name.
func (s Source) fileName() string {
	if s.File == "-" {
		return "stdin"
	}
	whole, _ := filepath.Abs(s.File) // so that . has a name
	return filepath.Base(cmp.Or(whole, s.File))
}

// openFile checks the text now, so that a bad one stops the run before it starts. It
// reads no more than the largest of the sizes, and tells its owner how it was read.
func (s Source) openFile(sizes []int, tell func(note private.Text)) (*textfile.Text, error) {
	options := textfile.Options{Limit: limits.Text, Raw: s.Raw, Binary: s.Hex, Sequences: true, Encoding: s.Encoding}
	if len(sizes) > 0 {
		options.Enough = slices.Max(sizes)
	}
	text, err := textfile.Open(s.File, options)
	if archive, is := errors.AsType[*textfile.ArchiveError](err); is && s.inSuite { // that has always been valid in a suite
		tell(private.Sprintf("it is %s, and its bytes are searched as they are", archive.Kind))
		options.AllowArchive = true
		text, err = textfile.Open(s.File, options)
	}
	if errors.Is(err, textfile.ErrTooLarge) {
		return nil, fmt.Errorf("%w; --n searches the start of it, as in --n 256MiB", err)
	}
	if err != nil {
		return nil, err
	}

	skipped := describeSkips(text.Skipped)
	if text.Size == 0 && skipped.Full != "" {
		return nil, fmt.Errorf("%s has nothing to search; %s", s.File, skipped.Full)
	}
	if text.Size == 0 {
		return nil, fmt.Errorf("%s is empty", s.File)
	}
	if skipped.Full != "" {
		tell(skipped)
	}
	if text.Packings != nil {
		tell(private.Sprintf("unpacked from %s; --raw searches the bytes as they are", strings.Join(text.Packings, " and ")))
	}
	if text.Records > 0 {
		tell(private.Plain("read as FASTA, so each record's sequence is searched on its own; --raw searches the bytes as they are"))
	}
	return text, nil
}

// describeSkips gives the count and the first of each kind.
func describeSkips(skips []textfile.Skip) private.Text {
	var firsts []textfile.Skip
	counts := map[textfile.SkipKind]int{}
	for _, skip := range skips {
		if counts[skip.Kind] == 0 {
			firsts = append(firsts, skip)
		}
		counts[skip.Kind]++
	}
	if firsts == nil {
		return private.Text{}
	}

	var public, full []string
	for _, first := range firsts {
		counted, example := fmt.Sprint("1 ", first.Kind), fmt.Sprintf("%.60q", first.Path)
		if first.Err != nil {
			example += ": " + first.Err.Error()
		}
		if count := counts[first.Kind]; count > 1 {
			counted, example = fmt.Sprintf("%d %ss", count, first.Kind), "such as "+example
		}
		public, full = append(public, counted), append(full, fmt.Sprintf("%s (%s)", counted, example))
	}
	return private.Text{Public: "skipped " + strings.Join(public, ", "), Full: "skipped " + strings.Join(full, ", ")}
}

// fileSizes returns those that a sweep has unless it names others.
func fileSizes(text *textfile.Text, sample bool) Selection {
	sizes := Selection{N: []int{text.Size}, M: []int{1}, K: []int{1}}
	if sample {
		fitting := slices.DeleteFunc(slices.Clone(sampledLengths), func(m int) bool { return m > text.Size })
		sizes.M = firstGiven(fitting, sizes.M)
	}
	return sizes
}

// fileInput makes inputs of the text's start. With sample, it draws their patterns from that.
func fileInput(text *textfile.Text, sample bool) func(Params) (generate.Input, error) {
	return func(p Params) (generate.Input, error) {
		start, err := text.Start(p.N)
		if err != nil {
			return generate.Input{}, err
		}
		input := generate.Input{Text: start, FileEnds: text.Ends, InRecords: text.Records > 0}
		if sample {
			input = input.WithSampledPatterns(start, p)
		}
		return input, nil
	}
}
