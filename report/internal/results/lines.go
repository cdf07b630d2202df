package results

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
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
	if bytes.Contains(content[:min(4, len(content))], []byte{0, 0}) {
		err = errors.New("is binary or UTF-32; save it as UTF-8")
	}
	if err == nil {
		content, err = plaintext.Clean(content)
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	// Files that were joined have a mark at the start of each.
	return unwrapJSON(strings.ReplaceAll(string(content), "\ufeff", "")), nil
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
