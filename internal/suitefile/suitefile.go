// Package suitefile defines the TOML of a suite, for corpus, which reads it, and
// for hunt, which writes it. docs/suites.md describes the keys.
package suitefile

import (
	"fmt"

	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/names"
)

// Format is the version that is written, and the newest that is read.
const Format = 1

// A File is a whole suite.
type File struct {
	Format    int     `toml:"format"`
	Count     int     `toml:"count,omitempty"`
	Timeout   string  `toml:"timeout,omitempty"`
	Precision string  `toml:"precision,omitempty"`
	Seed      *uint64 `toml:"seed,omitempty"`
	Cases     []Case  `toml:"case"`
}

// A Case is one [[case]].
type Case struct {
	Name         string         `toml:"name,omitempty"`
	About        string         `toml:"about,omitempty"`
	Corpus       OneOrMany      `toml:"corpus,omitempty"`
	File         string         `toml:"file,omitempty"`
	Encoding     string         `toml:"encoding,omitempty"`
	Lines        bool           `toml:"lines,omitempty"`
	Text         string         `toml:"text,omitempty"`
	Pattern      string         `toml:"pattern,omitempty"`
	Patterns     []string       `toml:"patterns,omitempty"`
	PatternsFile string         `toml:"patterns-file,omitempty"`
	N            OneOrMany      `toml:"n,omitempty"`
	M            OneOrMany      `toml:"m,omitempty"`
	K            OneOrMany      `toml:"k,omitempty"`
	Op           OneOrMany      `toml:"op,omitempty"`
	Expect       map[string]int `toml:"expect,omitempty"`
	Draws        *int           `toml:"draws,omitempty"`
	Budget       string         `toml:"budget,omitempty"`
	Timeout      string         `toml:"timeout,omitempty"`
	Hex          bool           `toml:"hex,omitempty"`
	Raw          bool           `toml:"raw,omitempty"`
	Comments     bool           `toml:"comments,omitempty"`
	Separator    string         `toml:"separator,omitempty"`
	Chunks       OneOrMany      `toml:"chunk,omitempty"`
	mode.Mode
}

// OneOrMany is a TOML value that may be a string, an integer or a list of them.
type OneOrMany any

// Words returns each value as text.
func Words(value OneOrMany) []string {
	list, isList := value.([]any)
	if !isList && value != nil {
		list = []any{value}
	}
	return names.Of(list, func(item any) string { return fmt.Sprint(item) })
}
