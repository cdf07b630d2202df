package results

import (
	"strings"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/mode"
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
