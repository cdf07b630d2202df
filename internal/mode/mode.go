// Package mode defines the options that change what counts as a match, or how the text
// arrives. A Mode travels as one value from a flag or a suite's key to the matcher and the
// report, so the code between them needs no change for a new option. To add one:
//
//  1. Add a field and an Option here.
//  2. Give it a layer in algorithms/mode.go.
//  3. Teach it to both oracles: bench/internal/oracle, and internal/exam/oracle.go.
//  4. Add the inputs on which it is easy to get wrong to internal/exam/groups.go.
package mode

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Mode is a choice of options. The zero Mode matches exact bytes.
type Mode struct {
	// IgnoreCase folds the ASCII letters, and no other byte.
	IgnoreCase bool `toml:"ignore-case,omitempty"`
	// Words keeps only the occurrences that have no word character just before or just after them.
	Words bool `toml:"words,omitempty"`
	// Longest makes the longest of the matches at one offset win, and then the lowest pattern.
	Longest bool `toml:"longest,omitempty"`
	// Unicode folds every letter, as strings.EqualFold does. IgnoreCase then makes no difference.
	Unicode bool `toml:"unicode,omitempty"`

	// Chunk, if above 0, makes each text a stream, in pieces of so many bytes. It changes no answer.
	Chunk int `toml:"-" json:",omitempty"`
}

// An Option describes one bool of a Mode.
type Option struct {
	// Key is its flag, its key in a suite and its name in bench.txt.
	Key, Usage string
	// Method is that of an Algorithm which turns it on.
	Method string
	// Suffix sets a case's name apart from the exact one's.
	Suffix string
	// In a report, Phrase follows the name of a job, and Column heads a table.
	Phrase, Column string
	// Otherwise says what a matcher with no such option does.
	Otherwise string

	Field func(*Mode) *bool
}

// Options has every option. Stored names and titles depend on their order and wording.
var Options = []Option{{
	Key:       "ignore-case",
	Usage:     "ignore the case of the ASCII letters A to Z, and of no others",
	Method:    "IgnoringCase",
	Suffix:    "caseless",
	Phrase:    "ignoring case",
	Column:    "ignores case",
	Otherwise: "lowers the text first, inside its time",
	Field:     func(m *Mode) *bool { return &m.IgnoreCase },
}, {
	Key:       "words",
	Usage:     "match whole words only: with no letter, digit, mark or _ just before or after",
	Method:    "WholeWords",
	Suffix:    "words",
	Phrase:    "whole words",
	Column:    "matches whole words",
	Otherwise: "filters every occurrence, inside its time",
	Field:     func(m *Mode) *bool { return &m.Words },
}, {
	Key:       "longest",
	Usage:     "of the matches at one offset take the longest, and not the first pattern's",
	Method:    "PreferringLongest",
	Suffix:    "longest",
	Phrase:    "longest match",
	Column:    "takes the longest match",
	Otherwise: "is given the patterns longest first",
	Field:     func(m *Mode) *bool { return &m.Longest },
}, {
	Key:       "unicode",
	Usage:     "ignore the case of every letter, as Go's strings.EqualFold does",
	Method:    "FoldingUnicode",
	Suffix:    "unicode",
	Phrase:    "ignoring Unicode case",
	Column:    "folds Unicode",
	Otherwise: "folds a copy of the text first, inside its time",
	Field:     func(m *Mode) *bool { return &m.Unicode },
}}

// chunkKey leads a Chunk where a mode is stored, sent or given as a flag.
const chunkKey = "chunk="

// IsOn reports whether the option is on.
func (o Option) IsOn(m Mode) bool { return *o.Field(&m) }

// On returns the options that are on.
func On(m Mode) []Option {
	return slices.DeleteFunc(slices.Clone(Options), func(o Option) bool { return !o.IsOn(m) })
}

// Simplest returns the mode with no option that another makes needless.
func Simplest(m Mode) Mode {
	m.IgnoreCase = m.IgnoreCase && !m.Unicode
	return m
}

// Whole returns the mode for a text that is not cut into pieces.
func Whole(m Mode) Mode {
	m.Chunk = 0
	return m
}

// Union returns the mode with the options of both. If both have a Chunk, b's holds.
func Union(a, b Mode) Mode {
	a.Chunk = cmp.Or(max(0, b.Chunk), a.Chunk)
	for _, o := range On(b) {
		*o.Field(&a) = true
	}
	return a
}

// Own returns the options of a mode that are left to a matcher, given those that it can take.
func Own(m, able Mode) (own Mode) {
	for _, o := range On(Simplest(m)) {
		*o.Field(&own) = o.IsOn(able)
	}
	if m.Words && !own.Words { // the winner is chosen among the occurrences that remain
		own.Longest = false
	}
	return own
}

// Join returns a word for each option that is on, with commas between them.
func Join(m Mode, word func(Option) string) string {
	var words []string
	for _, o := range On(m) {
		words = append(words, word(o))
	}
	return strings.Join(words, ", ")
}

// Words returns the Key of each option that is on, and then the Chunk if there is one.
func Words(m Mode) (words []string) {
	for _, o := range On(m) {
		words = append(words, o.Key)
	}
	if m.Chunk > 0 {
		words = append(words, chunkKey+strconv.Itoa(m.Chunk))
	}
	return words
}

// Keys returns the form in which a mode is stored.
func Keys(m Mode) string { return strings.Join(Words(m), ", ") }

// Flags returns those that turn the mode on.
func Flags(m Mode) (flags []string) {
	for _, word := range Words(m) {
		flags = append(flags, "--"+word)
	}
	return flags
}

// Parse undoes Keys.
func Parse(keys string) (m Mode) {
	words := strings.Split(keys, ", ")
	for _, o := range Options {
		*o.Field(&m) = slices.Contains(words, o.Key)
	}
	if size, isChunk := strings.CutPrefix(words[len(words)-1], chunkKey); isChunk {
		m.Chunk, _ = strconv.Atoi(size) // a damaged one is none
	}
	return m
}

// CaseName returns what a case is called in a mode, as in "prose (caseless)".
func CaseName(name string, m Mode) string {
	suffix := Join(m, func(o Option) string { return o.Suffix })
	if m.Chunk > 0 {
		suffix = strings.TrimPrefix(suffix+", pieces of "+PieceSize(m), ", ")
	}
	if suffix == "" {
		return name
	}
	return name + " (" + suffix + ")"
}

// JobName returns what a job is called in a mode, as in "count, ignoring case".
func JobName(job string, m Mode) string {
	for _, o := range On(m) {
		job += ", " + o.Phrase
	}
	if m.Chunk > 0 {
		job += ", in pieces of " + PieceSize(m)
	}
	return job
}

// PieceSize writes a mode's Chunk exactly, with its unit.
func PieceSize(m Mode) string {
	switch {
	case m.Chunk%(1<<20) == 0:
		return fmt.Sprint(m.Chunk>>20, " MiB")
	case m.Chunk%(1<<10) == 0:
		return fmt.Sprint(m.Chunk>>10, " KiB")
	}
	return fmt.Sprint(m.Chunk, " B")
}
