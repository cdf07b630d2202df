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

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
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
	if info, err := file.Stat(); err == nil && info.Size() > maxFileSize {
		return "", tooLarge
	}
	content, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if len(content) > maxFileSize {
		return "", tooLarge
	}
	if err == nil {
		content, err = toUTF8(content)
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return unwrapJSON(strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "").Replace(string(content))), nil
}

// toUTF8 relies on results starting in ASCII, which shows UTF-16 even without a mark.
func toUTF8(content []byte) ([]byte, error) {
	var unmarked transform.Transformer = transform.Nop
	switch head := content[:min(4, len(content))]; {
	case bytes.Contains(head, []byte{0, 0}):
		return nil, errors.New("is binary or UTF-32; save it as UTF-8")
	case bytes.IndexByte(head, 0) == 0:
		unmarked = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	case bytes.IndexByte(head, 0) == 1:
		unmarked = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder()
	}
	content, _, err := transform.Bytes(unicode.BOMOverride(unmarked), content)
	return content, err
}

// unwrapJSON undoes go test -json, which splits lines over events and mixes packages.
func unwrapJSON(text string) string {
	if !strings.Contains(text, `"Action"`) {
		return text
	}
	outputs := map[string]*strings.Builder{}
	var order []*strings.Builder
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
	return plain.String()
}
