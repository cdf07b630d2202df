package corpus

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/needlebench/needlebench/corpus/internal/limits"
	"github.com/needlebench/needlebench/corpus/internal/textfile"
)

// ReadPatterns reads a list for Source.Patterns: a JSON array of strings, or one
// pattern on each line. Blank lines are skipped, and the spaces in other lines
// are kept. The path "-" is standard input.
func ReadPatterns(path string) (patterns []string, err error) {
	content, err := textfile.Clean(path, limits.PatternBytes)
	if err != nil {
		return nil, err
	}
	if isJSON(path, content) {
		if patterns, err = parseJSONList(content); err != nil {
			return nil, fmt.Errorf("%s looks like JSON, but is not an array of strings: %w", path, err)
		}
	} else {
		for line := range strings.SplitSeq(string(content), "\n") {
			if strings.Trim(line, " \t") != "" && len(patterns) <= limits.Patterns {
				patterns = append(patterns, line)
			}
		}
	}
	if len(patterns) == 0 {
		return nil, fmt.Errorf("%s holds no patterns", path)
	}
	return patterns, nil
}

var (
	opensStrings = regexp.MustCompile(`^\s*\[\s*("|\]\s*$)`)
	holdsStrings = regexp.MustCompile(`\[\s*"`)
	opensJSON    = regexp.MustCompile(`^\s*[\[{]`)
)

// isJSON lets a list of lines hold patterns such as [error] and {"id":.
func isJSON(path string, content []byte) bool {
	isNamedSo := strings.HasSuffix(strings.ToLower(path), ".json")
	if !opensJSON.Match(content) {
		return isNamedSo && holdsStrings.Match(content) // behind a comment, say
	}
	manyLines := bytes.Contains(bytes.TrimSpace(content), []byte("\n"))
	return opensStrings.Match(content) || isNamedSo || manyLines && json.Valid(content)
}

func parseJSONList(content []byte) (patterns []string, err error) {
	if !utf8.Valid(content) {
		return nil, errors.New("it is not UTF-8")
	}
	if err := json.Unmarshal(content, &patterns); err != nil {
		return nil, err
	}
	// The decoder silently replaces half of a surrogate pair.
	meant := bytes.Count(content, []byte("\ufffd")) + bytes.Count(bytes.ToLower(content), []byte(`\ufffd`))
	if strings.Count(strings.Join(patterns, ""), "\ufffd") > meant {
		return nil, errors.New(`a \u escape is half of a surrogate pair; give such bytes with --hex`)
	}
	return patterns, nil
}

func (s Source) givenPatterns() (patterns [][]byte, err error) {
	given := s.Patterns
	if s.PatternsFile != "" {
		listed, err := ReadPatterns(s.PatternsFile)
		if err != nil {
			return nil, err
		}
		given = slices.Concat(given, listed)
	}
	for _, text := range given {
		pattern := []byte(text)
		if s.Hex {
			if pattern, err = textfile.DecodeHex(text); err != nil {
				return nil, err
			}
		}
		patterns = append(patterns, pattern)
	}
	return patterns, limits.CheckPatterns(patterns)
}
