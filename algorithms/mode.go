package algorithms

import "github.com/needlebench/needlebench/internal/mode"

// A Mode is a choice of what counts as a match. Its fields, IgnoreCase, Words and Longest,
// are bools that the methods below describe. The zero Mode matches exact bytes.
type Mode = mode.Mode

// In returns the same algorithm, with the options of m on besides its own. The
// order in which options are turned on makes no difference.
func (a Algorithm) In(m Mode) Algorithm {
	if mode.Union(a.mode, m) == a.mode {
		return a
	}
	if a.exact == nil {
		a.exact = a.Compile
	}
	a.mode = mode.Union(a.mode, m)

	// The algorithm takes the options that it can, and each of the rest is a layer around it.
	own := mode.Own(a.mode, a.Options)
	a.Compile = a.exact
	if compileIn := a.CompileIn; own != (Mode{}) {
		a.Compile = func(patterns [][]byte) (Matcher, error) { return compileIn(patterns, own) }
	} else if a.mode.IgnoreCase && a.CompileFolding != nil {
		a.Compile, own.IgnoreCase = a.CompileFolding, true
	}
	if a.mode.IgnoreCase && !own.IgnoreCase {
		a.Compile = lowered(a.Compile)
	}
	if a.mode.Words && !own.Words {
		a.Compile = wholeWords(a.Compile)
	}
	if a.mode.Longest && !own.Longest {
		a.Compile = longestFirst(a.Compile)
	}
	return a
}

// IgnoringCase returns the same algorithm, folding the ASCII letters and no other
// byte. Offsets are those of the original text, and patterns that become equal
// stay distinct. Unless the algorithm can fold by itself, each search lowers
// a copy of the text first.
func (a Algorithm) IgnoringCase() Algorithm { return a.In(Mode{IgnoreCase: true}) }

// WholeWords returns the same algorithm, keeping only the occurrences that have
// no word character just before or just after them. A word character is _, or a
// Unicode letter, digit or mark in valid UTF-8. The leftmost match is chosen
// among the occurrences that remain.
func (a Algorithm) WholeWords() Algorithm { return a.In(Mode{Words: true}) }

// PreferringLongest returns the same algorithm, except that of the matches at one
// offset the longest wins, and then the lowest Pattern.
func (a Algorithm) PreferringLongest() Algorithm { return a.In(Mode{Longest: true}) }

// IgnoresCase reports whether a came from IgnoringCase.
func (a Algorithm) IgnoresCase() bool { return a.mode.IgnoreCase }

// Mode returns the options that are on.
func (a Algorithm) Mode() Mode { return a.mode }

// Native returns the options for which the algorithm needs no help from this package.
func (a Algorithm) Native() Mode {
	return mode.Union(a.Options, Mode{IgnoreCase: a.CompileFolding != nil})
}
