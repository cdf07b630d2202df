package algorithms

import "github.com/needlebench/needlebench/internal/mode"

// A Mode is a choice of what counts as a match. Its one field, IgnoreCase, is a
// bool. The zero Mode matches exact bytes.
type Mode = mode.Mode

// In returns the same algorithm, with the options of m on besides its own.
func (a Algorithm) In(m Mode) Algorithm {
	if m.IgnoreCase {
		a = a.IgnoringCase()
	}
	return a
}

// Mode returns the options that are on.
func (a Algorithm) Mode() Mode { return a.mode }

// Native returns the options for which the algorithm needs no help from this package.
func (a Algorithm) Native() Mode { return Mode{IgnoreCase: a.CompileFolding != nil} }
