// Package mode defines the options that change what counts as a match. A Mode
// travels as one value from a flag or a suite's key to the matcher and the
// report, so the code between them needs no change for a new option.
package mode

import (
	"slices"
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
}

// An Option describes one field of a Mode.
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
}}

// IsOn reports whether the option is on.
func (o Option) IsOn(m Mode) bool { return *o.Field(&m) }

// On returns the options that are on.
func On(m Mode) []Option {
	return slices.DeleteFunc(slices.Clone(Options), func(o Option) bool { return !o.IsOn(m) })
}

// Union returns the mode with the options of both.
func Union(a, b Mode) Mode {
	for _, o := range On(b) {
		*o.Field(&a) = true
	}
	return a
}

// Own returns the options of a mode that are left to a matcher, given those that it can take.
func Own(m, able Mode) (own Mode) {
	for _, o := range On(m) {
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

// Keys returns the form in which a mode is stored.
func Keys(m Mode) string { return Join(m, func(o Option) string { return o.Key }) }

// Flags returns those that turn the mode on.
func Flags(m Mode) (flags []string) {
	for _, o := range On(m) {
		flags = append(flags, "--"+o.Key)
	}
	return flags
}

// Parse undoes Keys.
func Parse(keys string) (m Mode) {
	for _, o := range Options {
		*o.Field(&m) = slices.Contains(strings.Split(keys, ", "), o.Key)
	}
	return m
}

// CaseName returns what a case is called in a mode, as in "prose (caseless)".
func CaseName(name string, m Mode) string {
	if m == (Mode{}) {
		return name
	}
	return name + " (" + Join(m, func(o Option) string { return o.Suffix }) + ")"
}

// JobName returns what a job is called in a mode, as in "count, ignoring case".
func JobName(job string, m Mode) string {
	for _, o := range On(m) {
		job += ", " + o.Phrase
	}
	return job
}
