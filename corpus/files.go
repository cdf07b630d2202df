package corpus

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/needlebench/needlebench/corpus/internal/textfile"
)

// readPatternList takes one pattern from each line. Blank lines are skipped,
// and the spaces in other lines are kept.
func readPatternList(path string) ([][]byte, error) {
	content, err := textfile.Clean(path, maxPatternBytes)
	if err != nil {
		return nil, err
	}
	var patterns [][]byte
	for line := range bytes.SplitSeq(content, []byte("\n")) {
		if len(bytes.Trim(line, " \t")) > 0 && len(patterns) <= maxPatterns {
			patterns = append(patterns, line)
		}
	}
	if len(patterns) == 0 {
		return nil, fmt.Errorf("%s holds no patterns", path)
	}
	return patterns, nil
}

func checkPatterns(patterns [][]byte) error {
	if len(patterns) > maxPatterns {
		return errors.New("more than the limit of 1,000,000 patterns")
	}
	for _, pattern := range patterns {
		if len(pattern) == 0 {
			return errors.New("a pattern is empty; each needs at least one byte")
		}
		if len(pattern) > maxPattern {
			return errors.New("a pattern is longer than the limit of 16 MiB")
		}
	}
	return nil
}

// byLines makes each line of w, and of its draws, a haystack.
func (w Workload) byLines() Workload {
	firstText, firstLines := w.Text, lineSpans(w.Text)
	return w.changed(func(other *Workload) {
		other.Haystacks, other.PerHaystack, other.Texts = firstLines, false, nil
		if !sameSlice(other.Text, firstText) {
			other.Haystacks = lineSpans(other.Text)
		}
	})
}

func sameSlice(a, b []byte) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }

// lineSpans leaves out each line's \n, and nothing else.
func lineSpans(text []byte) []Span {
	spans := make([]Span, 0, bytes.Count(text, []byte("\n"))+1)
	start := 0
	for line := range bytes.Lines(text) {
		spans = append(spans, Span{uint32(start), uint32(start + len(bytes.TrimSuffix(line, []byte("\n"))))})
		start += len(line)
	}
	return spans
}

// encodingWarning explains why patterns may miss in a text that seems to hold them.
func encodingWarning(text []byte, patterns [][]byte) string {
	some := func(test func([]byte) bool) bool { return slices.ContainsFunc(patterns, test) }
	const advice = "it is searched as exact bytes; convert it with --encoding "
	if name := textfile.UTF16(text); name != "" && !some(func(p []byte) bool { return bytes.IndexByte(p, 0) >= 0 }) {
		return "the text looks like UTF-16 and the patterns do not: " + advice + name
	}
	patternsValid := !some(func(p []byte) bool { return !utf8.Valid(p) })
	switch textValid := utf8.Valid(text); {
	case !textValid && patternsValid && !bytes.Contains(text[:min(len(text), 4096)], []byte{0}):
		return "the text is not UTF-8 and may be in a legacy code page: " + advice + "NAME, such as windows-1252"
	case textValid && !patternsValid:
		return "the text is UTF-8 and some patterns are not: if they are in a legacy code page, save them as UTF-8"
	}
	return ""
}
