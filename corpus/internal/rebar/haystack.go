package rebar

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding/unicode"

	"github.com/needlebench/needlebench/corpus/internal/limits"
	"github.com/needlebench/needlebench/corpus/internal/textfile"
)

// fromTable gives a table's values their types. A plain value stands for the key plain.
func fromTable[T any](value any, plain string) (T, error) {
	var typed T
	if value == nil {
		return typed, errors.New("it is missing")
	}
	if _, isTable := value.(map[string]any); !isTable {
		value = map[string]any{plain: value}
	}
	encoded, err := toml.Marshal(value)
	if err == nil {
		err = toml.NewDecoder(bytes.NewReader(encoded)).DisallowUnknownFields().Decode(&typed)
	}
	return typed, err
}

type haystackKey struct {
	Contents  string `toml:"contents"`
	Path      string `toml:"path"`
	UTF8Lossy bool   `toml:"utf8-lossy"`
	Trim      bool   `toml:"trim"`
	LineStart int    `toml:"line-start"`
	LineEnd   *int   `toml:"line-end"`
	Repeat    *int   `toml:"repeat"`
	Prepend   string `toml:"prepend"`
	Append    string `toml:"append"`
}

func readHaystack(dir string, value any) ([]byte, error) {
	spec, err := fromTable[haystackKey](value, "contents")
	if err != nil {
		return nil, fmt.Errorf("its haystack is not valid: %w", err)
	}
	text := []byte(spec.Contents)
	if spec.Path != "" {
		if text, err = textfile.Read(filepath.Join(dir, "haystacks", spec.Path), textfile.Options{Limit: limits.Text, Raw: true}); err != nil {
			return nil, fmt.Errorf("its haystack cannot be read: %w", err)
		}
	}
	if spec.UTF8Lossy {
		if text, err = unicode.UTF8.NewDecoder().Bytes(text); err != nil {
			return nil, err
		}
	}
	if spec.Trim {
		text = bytes.TrimSpace(text)
	}
	if spec.LineEnd != nil {
		text = text[:lineOffset(text, *spec.LineEnd)]
	}
	text = text[lineOffset(text, spec.LineStart):]
	if spec.Repeat != nil {
		if *spec.Repeat < 0 || *spec.Repeat > limits.Text/max(1, len(text)) {
			return nil, errors.New("its haystack's repeat is negative, or passes the limit of 2 GiB")
		}
		text = bytes.Repeat(text, *spec.Repeat)
	}
	if spec.Prepend+spec.Append != "" {
		text = slices.Concat([]byte(spec.Prepend), text, []byte(spec.Append))
	}
	return text, nil
}

// lineOffset returns where the numbered line starts, counting from 0.
func lineOffset(text []byte, number int) (offset int) {
	for line := range bytes.Lines(text) {
		if number--; number < 0 {
			break
		}
		offset += len(line)
	}
	return offset
}
