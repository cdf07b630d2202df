package results

import (
	"slices"
	"strings"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/trait"
)

// Released programs wrote some facts in other forms. This file reads those.

// modeOf takes the options as they are stored now, and the one that had a field of its own.
func modeOf(keys string, ignoreCase bool) mode.Mode {
	return mode.Union(mode.Parse(keys), mode.Mode{IgnoreCase: ignoreCase})
}

// timedOutIn falls back on the detail, which was all that said so.
func timedOutIn(stored *benchfile.Cell, isCompile bool) string {
	switch {
	case stored.Status != benchfile.Timeout:
		return ""
	case stored.TimedOutIn != "":
		return stored.TimedOutIn
	case isCompile || strings.HasPrefix(stored.Detail, "compiling"):
		return benchfile.InCompile
	}
	return benchfile.InSearch
}

// textbook are the contestants of this project's own code in the releases that recorded no import paths.
var textbook = []string{
	"naive", "kmp-length", "kmp-sentinel", "kmp-index", "kmp-strong",
	"boyer-moore", "horspool", "two-way", "rabin-karp", "shift-or", "aho-corasick", "adaptive",
}

// IsOutside reports whether a contestant's code is another project's.
func (s *Set) IsOutside(algorithm string) bool {
	if path := s.Algorithm(algorithm).Import; path != "" {
		return !strings.HasPrefix(path, trait.Module+"/")
	}
	return !slices.Contains(textbook, algorithm)
}

// IsOtherHostThan is false if it cannot tell, as where one of the marks is of the earlier, shorter kind.
func (s *Set) IsOtherHostThan(other *Set) bool {
	return s.Machine.Host != other.Machine.Host && len(s.Machine.Host) == len(other.Machine.Host)
}

// IsUsers reports whether the user entered a matcher. Before runs said so, only the built-in ones had import paths.
func (s *Set) IsUsers(algorithm string) bool {
	a := s.Algorithm(algorithm)
	return a.Own || a.Import == "" && slices.ContainsFunc(s.Algorithms, func(other benchfile.Algorithm) bool { return other.Import != "" })
}
