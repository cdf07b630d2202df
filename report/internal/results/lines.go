package results

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/needlebench/needlebench/internal/memory"
	"github.com/needlebench/needlebench/internal/plaintext"
)

const maxFileSize = 1 << 30

// readText returns a file, or a run folder's bench.txt, as plain UTF-8 benchmark output.
func readText(path string) (string, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, "bench.txt")
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	tooLarge := fmt.Errorf("%s: larger than the limit of 1 GiB", path)
	if info, err := file.Stat(); err == nil {
		const copies = 5 // while it is read, cleaned and parsed
		if info.Size() > maxFileSize {
			return "", tooLarge
		}
		if err := memory.This.Require(copies * int(info.Size())); err != nil {
			return "", fmt.Errorf("%s: reading it %w", path, err)
		}
	}
	content, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if len(content) > maxFileSize {
		return "", tooLarge
	}
	if err == nil {
		content, err = plaintext.Clean(content)
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	// Files that were joined have a mark at the start of each.
	return unwrapJSON(withoutStamps(strings.ReplaceAll(string(content), "\ufeff", ""))), nil
}

// stamp is the time that a CI service, or a tool such as ts, puts before each line. GitHub's
// logs may have a job and a step before it, and GitLab's the number of a stream after it.
var stamp = regexp.MustCompile(`^(?:[^\t]+\t[^\t]+\t)?\[?(?:\d{4}[-/]\d\d[-/]\d\d[T ]|[A-Z][a-z]{2} [ \d]\d )?` +
	`\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z| ?[+-]\d\d:?\d\d)?\]?:?(?: \d\d[OE])?(?:[ \t]|\n|$)`)

// withoutStamps leaves alone a file in which only some lines have one, as those are a benchmark's own log.
func withoutStamps(text string) string {
	const firstLines = 50
	lines, stamped := 0, 0
	for line := range strings.Lines(text) {
		if lines++; stamp.MatchString(line) {
			stamped++
		} else if lines > firstLines && stamped == 0 || strings.HasPrefix(line, "Benchmark") {
			return text
		}
	}
	var plain strings.Builder
	for line := range strings.Lines(text) {
		if prefix := stamp.FindString(line); prefix != line {
			line = line[len(prefix):]
		} else {
			line = "\n"
		}
		plain.WriteString(line)
	}
	return plain.String()
}

// unwrapJSON undoes go test -json, which splits lines over events and mixes packages.
func unwrapJSON(text string) string {
	if !strings.Contains(text, `"Action"`) {
		return text
	}
	outputs := map[string]*strings.Builder{}
	var order []*strings.Builder
	cut := text[strings.LastIndex(text, "\n")+1:] // it must stay last, to show that
	if json.Valid([]byte(cut)) {
		cut = ""
	}
	text = strings.TrimSuffix(text, cut)
	for line := range strings.Lines(text) {
		var event struct{ Action, Package, Output string } // the compiler's have no Package, and so come first
		if json.Unmarshal([]byte(line), &event) != nil || event.Action == "" {
			event.Package, event.Output = "", line
		}
		if outputs[event.Package] == nil {
			outputs[event.Package] = new(strings.Builder)
			order = append(order, outputs[event.Package])
		}
		outputs[event.Package].WriteString(event.Output)
	}
	var plain strings.Builder
	for _, output := range order {
		plain.WriteString(output.String() + "\n")
	}
	return plain.String() + cut
}
