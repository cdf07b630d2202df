package corpus

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding/unicode"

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

type rebarRegex struct {
	Patterns oneOrMany `toml:"patterns"`
	Path     string    `toml:"path"`
	PerLine  string    `toml:"per-line"`
	Literal  bool      `toml:"literal"`
	Prepend  string    `toml:"prepend"`
	Append   string    `toml:"append"`
}

func rebarPatterns(dir string, value any) ([][]byte, error) {
	spec, err := fromTable[rebarRegex](value, "patterns")
	if err != nil {
		return nil, fmt.Errorf("regex: %w", err)
	}
	sources := words(spec.Patterns)
	if spec.Path != "" {
		content, err := textfile.Clean(filepath.Join(dir, "regexes", spec.Path), maxPatternBytes)
		if err != nil {
			return nil, err
		}
		// An alternation of literals matches as the list of them does.
		if sources = []string{strings.TrimSpace(string(content))}; spec.PerLine != "" {
			sources = slices.DeleteFunc(strings.Split(sources[0], "\n"), func(line string) bool { return line == "" })
		}
	}
	patterns := make([][]byte, len(sources))
	for i, source := range sources {
		if !spec.Literal {
			if looksLikeRegex(source) {
				return nil, fmt.Errorf("%.40q is a regular expression, not a literal", source)
			}
			source = unescape(source)
		}
		patterns[i] = []byte(unescape(spec.Prepend) + source + unescape(spec.Append))
	}
	return patterns, checkPatterns(patterns)
}

var (
	byteEscape = regexp.MustCompile(`\\(x[0-9a-fA-F]{2}|[nrt0\\])`)
	// Suites of literals leave . and ? unescaped, so those prove nothing.
	regexOperator = regexp.MustCompile(`[|*+^$]|\[.+\]|\{\d|\(\?|\\[a-zA-Z]`)
)

func looksLikeRegex(source string) bool {
	plain := byteEscape.ReplaceAllString(source, "_")
	if !regexOperator.MatchString(plain) {
		return false
	}
	_, err := syntax.Parse(plain, syntax.Perl)
	return err == nil || strings.Contains(plain, `\p`)
}

func unescape(source string) string {
	return byteEscape.ReplaceAllStringFunc(source, func(escape string) string {
		if escape == `\0` {
			return "\x00"
		}
		text, _ := strconv.Unquote(`"` + escape + `"`) // the other escapes are Go's too
		return text
	})
}

type rebarText struct {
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

func rebarHaystack(dir string, value any) ([]byte, error) {
	spec, err := fromTable[rebarText](value, "contents")
	if err != nil {
		return nil, fmt.Errorf("haystack: %w", err)
	}
	text := []byte(spec.Contents)
	if spec.Path != "" {
		if text, err = textfile.Exact(filepath.Join(dir, "haystacks", spec.Path), "", maxText); err != nil {
			return nil, err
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
		if *spec.Repeat < 0 || *spec.Repeat > maxText/max(1, len(text)) {
			return nil, errors.New("haystack: repeat is negative, or passes the limit of 2 GiB")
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
