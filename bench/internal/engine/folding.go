package engine

import (
	"bytes"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/mode"
)

// A Folding is what a runner does when it is asked to ignore case.
type Folding string

// The foldings. The zero one is none.
const (
	FoldsASCII   Folding = "ascii"
	FoldsUnicode Folding = "unicode"
)

// Habits are what a runner does that the protocol leaves open.
type Habits struct {
	Form    Form
	Folding Folding
}

// FindHabits starts the runner on a few tiny jobs whose counts differ by its habits.
func FindHabits(run func(Job) (Result, error)) Habits {
	habits := Habits{Form: findForm(run)}
	// Only a runner that folds more than ASCII takes the Kelvin sign for a k.
	result, err := run(Job{
		Model: "count", Habits: Habits{Form: habits.Form, Folding: FoldsASCII}, Mode: mode.Mode{IgnoreCase: true},
		Patterns: [][]byte{[]byte("aK")}, Haystack: []byte("ak AK aK Ak a\u212a"),
	})
	if err == nil {
		habits.Folding = map[int]Folding{4: FoldsASCII, 5: FoldsUnicode}[result.Count]
	}
	return habits
}

// checkMode declines a job on which the runner would match otherwise than we do.
func (j Job) checkMode() error {
	switch {
	case j.Mode != mode.Mode{IgnoreCase: j.IgnoreCase}:
		return fmt.Errorf("%w: the runner protocol cannot carry the mode %s", ErrUnsupported, mode.Keys(j.Mode))
	case !j.IgnoreCase || j.Folding == FoldsASCII:
		return nil
	case j.Folding != FoldsUnicode:
		return fmt.Errorf("%w: it does not ignore case when asked to", ErrUnsupported)
	}
	pastASCII := func(pattern []byte) bool { return slices.Max(pattern) >= utf8.RuneSelf }
	if slices.ContainsFunc(j.Patterns, pastASCII) || bytes.Contains(j.Haystack, []byte("\u212a")) || bytes.Contains(j.Haystack, []byte("\u017f")) {
		return fmt.Errorf("%w: it folds other letters than ASCII too, and this case has some", ErrUnsupported)
	}
	return nil
}
