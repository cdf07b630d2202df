package corpus

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/needlebench/needlebench/corpus/internal/diagnose"
	"github.com/needlebench/needlebench/corpus/internal/limits"
	"github.com/needlebench/needlebench/corpus/internal/textfile"
	"github.com/needlebench/needlebench/internal/names"
)

// ReadPatterns reads a list for Source.Patterns: a JSON array of strings, or one
// pattern on each line. Blank lines are skipped, and the spaces in other lines
// are kept. The path "-" is standard input.
func ReadPatterns(path string) ([]string, error) {
	patterns, _, err := Source{}.ReadList(path)
	return patterns, err
}

// ReadList is ReadPatterns with the source's Comments, Separator, Encoding and Hex. It also returns
// a warning for each way in which the list looks like something other than patterns.
func (s Source) ReadList(path string) (patterns, warnings []string, err error) {
	content, err := textfile.Clean(path, limits.PatternBytes)
	if err != nil {
		return nil, nil, err
	}
	if content, err = textfile.ToUTF8(content, s.Encoding); errors.Is(err, textfile.ErrOtherEncoding) {
		warnings = []string{fmt.Sprintf("it is neither UTF-8 nor %s, so its exact bytes are searched for", s.Encoding)}
	} else if err != nil {
		return nil, nil, err
	}

	if s.Separator == "" && isJSON(path, content) {
		if patterns, err = parseJSONList(content); err != nil {
			return nil, nil, fmt.Errorf("%s looks like JSON, but is not an array of strings: %w", path, err)
		}
		warnings = append(warnings, diagnose.Strings(patterns)...)
	} else {
		patterns = s.split(string(content))
		warnings = slices.Concat(warnings, diagnose.Separators(string(content), s.Separator), diagnose.Lines(path, patterns))
	}
	if len(patterns) == 0 {
		return nil, nil, fmt.Errorf("%s holds no patterns", path)
	}

	if s.Hex { // whatever else its lines hold is an error
		return patterns, nil, nil
	}
	return patterns, names.Of(warnings, func(warning string) string { return filepath.Base(path) + ": " + warning }), nil
}

// split stops at one more than the limit.
func (s Source) split(content string) (patterns []string) {
	outer, inner := "\n", cmp.Or(s.Separator, "\n")
	if strings.Contains(s.Separator, "\n") {
		outer, content = s.Separator, strings.TrimSuffix(content, s.Separator)
		content = strings.TrimSuffix(content, "\n")
	}
	for line := range strings.SplitSeq(content, outer) {
		if s.Comments && strings.HasPrefix(line, "#") {
			continue
		}
		for pattern := range strings.SplitSeq(line, inner) {
			if strings.Trim(pattern, " \t") != "" && len(patterns) <= limits.Patterns {
				patterns = append(patterns, pattern)
			}
		}
	}
	return patterns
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

func (s Source) givenPatterns() (patterns [][]byte, warnings []string, err error) {
	given := s.Patterns
	if s.PatternsFile != "" {
		var listed []string
		if listed, warnings, err = s.ReadList(s.PatternsFile); err != nil {
			return nil, nil, err
		}
		given = slices.Concat(given, listed)
	}

	for _, text := range given {
		pattern := []byte(text)
		if s.Hex {
			pattern, err = textfile.DecodeHex(text)
		}
		if err != nil && text[0] == '#' {
			err = fmt.Errorf("%w; --comments skips a list's lines that start with #", err)
		}
		if err != nil {
			return nil, nil, err
		}
		patterns = append(patterns, pattern)
	}
	return patterns, warnings, limits.CheckPatterns(patterns)
}
