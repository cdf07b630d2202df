package rebar

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/needlebench/needlebench/corpus/internal/limits"
	"github.com/needlebench/needlebench/corpus/internal/textfile"
	"github.com/needlebench/needlebench/internal/suitefile"
)

// A regexKey is the regex key of a definition.
type regexKey struct {
	Patterns suitefile.OneOrMany `toml:"patterns"`
	Path     string              `toml:"path"`
	PerLine  string              `toml:"per-line"`
	Literal  bool                `toml:"literal"`
	Prepend  string              `toml:"prepend"`
	Append   string              `toml:"append"`

	file string // the content at Path
}

func readRegex(dir string, value any) (regexKey, error) {
	r, err := fromTable[regexKey](value, "patterns")
	if err != nil {
		return r, fmt.Errorf("its regex is not valid: %w", err)
	}
	if r.Path != "" {
		content, err := textfile.Clean(filepath.Join(dir, "regexes", r.Path), limits.PatternBytes)
		if err != nil {
			return r, fmt.Errorf("its regex cannot be read: %w", err)
		}
		r.file = string(content)
	}
	return r, nil
}

// sources returns the patterns as they are written. Lines that are joined into
// an alternation match as the list of them does.
func (r regexKey) sources(trimLines bool) []string {
	switch {
	case r.Path == "":
		return suitefile.Words(r.Patterns)
	case r.PerLine == "":
		return []string{strings.TrimSpace(r.file)}
	case trimLines:
		return slices.DeleteFunc(strings.Split(strings.TrimSpace(r.file), "\n"), func(line string) bool { return line == "" })
	}
	return strings.Split(strings.TrimSuffix(r.file, "\n"), "\n")
}

// asLiterals reads the patterns as the memchr and aho-corasick crates do.
func (r regexKey) asLiterals() (patterns [][]byte, err error) {
	for _, source := range r.sources(true) {
		if !r.Literal {
			source = unescape(source)
		}
		patterns = append(patterns, []byte(unescape(r.Prepend)+source+unescape(r.Append)))
	}
	return patterns, limits.CheckPatterns(patterns)
}

// asExpressions reads them as rebar does, and fails unless they come to literals.
func (r regexKey) asExpressions(unicode bool) (patterns [][]byte, err error) {
	for _, source := range r.sources(false) {
		if r.Literal {
			source = regexp.QuoteMeta(source)
		}
		source = r.Prepend + source + r.Append
		alternatives, isLiteral := literalsOf(source, unicode)
		if !isLiteral {
			return nil, fmt.Errorf("its pattern is a regular expression, and not a literal or an alternation of literals: %.40q", source)
		}
		patterns = append(patterns, alternatives...)
		if len(patterns) > limits.Patterns {
			return nil, errors.New("more than the limit of 1,000,000 patterns")
		}
	}
	return patterns, limits.CheckPatterns(patterns)
}

var byteEscape = regexp.MustCompile(`\\(x[0-9a-fA-F]{2}|[nrt0\\])`)

func unescape(source string) string {
	return byteEscape.ReplaceAllStringFunc(source, func(escape string) string {
		if escape == `\0` {
			return "\x00"
		}
		text, _ := strconv.Unquote(`"` + escape + `"`) // the other escapes are Go's too
		return text
	})
}
