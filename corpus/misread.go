package corpus

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/needlebench/needlebench/corpus/internal/diagnose"
	"github.com/needlebench/needlebench/corpus/internal/textfile"
	"github.com/needlebench/needlebench/internal/private"
)

// A Counter returns how often each of a workload's patterns occurs, and the answer to CountDisjoint.
type Counter func(Workload) (ofPattern []int, disjoint int)

// A proofreader refuses a case whose files may not mean what they were read as.
type proofreader struct {
	Source
	given
	// file is nil for a generated text.
	file     *textfile.Text
	workload Workload
	count    Counter
	// vouched says that the case's author gave its answers, which settles what the list means.
	vouched bool
}

func (p proofreader) check() (warnings []private.Text, err error) {
	if err := p.checkText(); err != nil {
		return nil, err
	}
	named, _ := textfile.EncodingNamed(p.Encoding) // a file has been read with it
	for _, list := range p.given.Lists {
		if list.Form == diagnose.Sequences || p.vouched {
			continue
		}
		if list.Form == diagnose.Lines {
			if err := list.CheckEncoding(p.workload.Text, p.occurs); err != nil {
				return nil, err
			}
		}
		warning, err := list.Check(p.occurrences, named)
		if ambiguity, is := errors.AsType[*diagnose.AmbiguityError](err); is {
			return nil, p.explain(ambiguity)
		}
		if warning != "" {
			warnings = append(warnings, private.Plain(warning))
		}
	}
	return warnings, nil
}

func (p proofreader) occurrences(patterns [][]byte) []int {
	w := p.workload
	w.Patterns = patterns
	counts, _ := p.count(w)
	return counts
}

func (p proofreader) occurs(text []byte, patterns [][]byte) bool {
	w := Workload{Text: text, Patterns: patterns, Mode: Mode{IgnoreCase: p.workload.Mode.IgnoreCase || p.workload.Mode.Unicode}}
	if len(patterns) == 0 {
		return false
	}
	_, matches := p.count(w)
	return matches > 0
}

func (p proofreader) checkText() error {
	if p.file == nil || p.vouched {
		return nil
	}
	text := p.workload.Text
	files, start := [][]byte{}, 0
	for _, file := range p.file.Files {
		end := min(file.End, len(text))
		files, start = append(files, text[start:end]), end
	}
	if p.file.Files == nil {
		files = append(files, text)
	}
	switch at := diagnose.OtherEncoding(files, p.patterns, p.occurs); {
	case at < 0:
		return nil
	case p.file.Files != nil:
		return diagnose.NotUTF8(fmt.Sprintf("%q in %s", p.file.Files[at].Path, p.File))
	}
	return diagnose.NotUTF8(p.File)
}

func (p proofreader) explain(ambiguity *diagnose.AmbiguityError) error {
	ways := []string{ambiguity.Advice, "--raw takes the patterns as they are"}
	if f := p.file; f != nil && (f.Packings != nil || f.Decoded || f.Records > 0) {
		ways[1] += ", but also the text's bytes, so unpack or convert the text first"
	}
	if p.inSuite {
		ways = append(ways, "In a suite, each flag is a key, as in raw = true")
	}
	return fmt.Errorf("%s. The two readings give different counts in %s. %s",
		ambiguity.Problem, cmp.Or(p.File, p.Family.Name), strings.Join(ways, ". "))
}
