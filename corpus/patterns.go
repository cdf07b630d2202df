package corpus

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/needlebench/needlebench/corpus/internal/diagnose"
	"github.com/needlebench/needlebench/corpus/internal/limits"
	"github.com/needlebench/needlebench/corpus/internal/textfile"
)

// readList takes a JSON array of strings, FASTA, or one pattern on each line. Blank lines
// are skipped, and the spaces in other lines are kept. The path "-" is standard input.
func (s Source) readList(path string) (list diagnose.List, err error) {
	content, err := textfile.Lines(path, limits.PatternBytes, s.Encoding)
	if err != nil {
		return list, err
	}

	list.Path = path
	switch {
	case s.Separator == "" && isJSON(path, content):
		patterns, err := parseJSONList(content)
		if err != nil {
			return list, fmt.Errorf("%s looks like JSON, but is not an array of strings: %w", path, err)
		}
		list.Form, list.Entries = diagnose.Strings, numbered(patterns)
	case s.Separator == "" && !s.Raw && !s.Hex && textfile.IsFASTA(path, content):
		list.Form, list.Entries = diagnose.Sequences, sequencesOf(content)
	default:
		list.Form, list.Entries = diagnose.Lines, s.split(string(content))
	}
	if len(list.Entries) == 0 {
		return list, fmt.Errorf("%s holds no patterns", path)
	}
	return list, nil
}

func numbered(patterns []string) (entries []diagnose.Entry) {
	for i, pattern := range patterns {
		entries = append(entries, diagnose.Entry{Text: pattern, Number: i + 1})
	}
	return entries
}

func sequencesOf(fasta []byte) (entries []diagnose.Entry) {
	var joined strings.Builder
	records, _ := textfile.CopySequences(&joined, bytes.NewReader(fasta), limits.PatternBytes) // memory does not fail
	start := 0
	for _, record := range records {
		entries = append(entries, diagnose.Entry{Text: joined.String()[start:record.End], Number: record.Line})
		start = record.End
	}
	return entries
}

// split stops at one more than the limit.
func (s Source) split(content string) (entries []diagnose.Entry) {
	outer, inner := "\n", cmp.Or(s.Separator, "\n")
	if strings.Contains(s.Separator, "\n") {
		outer, content = s.Separator, strings.TrimSuffix(content, s.Separator)
		content = strings.TrimSuffix(content, "\n")
	}
	next := 1
	for line := range strings.SplitSeq(content, outer) {
		number := next
		next += strings.Count(line, "\n") + strings.Count(outer, "\n")
		if s.Comments && strings.HasPrefix(line, "#") {
			continue
		}
		for pattern := range strings.SplitSeq(line, inner) {
			if strings.Trim(pattern, " \t") != "" && len(entries) <= limits.Patterns {
				entries = append(entries, diagnose.Entry{Text: pattern, Number: number})
			}
		}
	}
	return entries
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

// given are the user's patterns. Both are nil if there are none.
type given struct {
	diagnose.Lists
	patterns [][]byte
}

// A listKey is all that decides how a list is read.
type listKey struct {
	path, encoding, separator string
	raw, hex, comments        bool
}

// givenPatterns reads each list once, however many cases have it, as it may be standard input.
func (pl *planner) givenPatterns(s Source) (g given, err error) {
	if s.Patterns != nil {
		g.Lists = diagnose.Lists{{Form: diagnose.Typed, Entries: numbered(s.Patterns)}}
	}
	for _, path := range s.Lists {
		key := listKey{path: path, encoding: s.Encoding, separator: s.Separator, raw: s.Raw, hex: s.Hex, comments: s.Comments}
		if _, isRead := pl.lists[key]; !isRead {
			list, err := s.readList(path)
			if err != nil {
				return g, err
			}
			pl.lists[key] = list
		}
		g.Lists = append(g.Lists, pl.lists[key])
	}

	for i, list := range g.Lists {
		if s.Hex {
			if g.Lists[i].Entries, err = fromHex(list.Entries); err != nil {
				return g, err
			}
		}
		for _, entry := range g.Lists[i].Entries {
			g.patterns = append(g.patterns, []byte(entry.Text))
		}
	}
	return g, limits.CheckPatterns(g.patterns)
}

func fromHex(entries []diagnose.Entry) (decoded []diagnose.Entry, err error) {
	for _, entry := range entries {
		pattern, err := textfile.DecodeHex(entry.Text)
		if err != nil && entry.Text[0] == '#' {
			err = fmt.Errorf("%w; --comments skips a list's lines that start with #", err)
		}
		if err != nil {
			return nil, err
		}
		decoded = append(decoded, diagnose.Entry{Text: string(pattern), Number: entry.Number})
	}
	return decoded, nil
}
