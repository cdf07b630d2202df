package algorithms

import (
	"github.com/needlebench/needlebench/internal/mode"
)

// A Mode is a choice of what counts as a match, and of how the text arrives. The
// zero Mode matches exact bytes in a whole text. IgnoreCase, Unicode, Words and
// Longest are bools that the methods below describe.
//
// With a Chunk above 0, a matcher searches each text as a stream, in pieces of that many
// bytes that pass through one buffer. Its answers stay the same. A [Streamer]
// carries its own state, and any other searches the end of each piece again with the next.
type Mode = mode.Mode

// In returns the same algorithm, with the options of m on besides its own. The
// order in which options are turned on makes no difference.
// Set Compile before that, as each option builds a new one from the original.
func (a Algorithm) In(m Mode) Algorithm {
	if a.mode == (Mode{}) {
		a.base = a.Compile
	}
	a.mode = mode.Union(a.mode, m)
	a.Compile = a.withLayers()
	return a
}

// withLayers lets the algorithm take the options that it can, and puts a layer around it for each of the rest.
func (a Algorithm) withLayers() compiler {
	in, compile := mode.Simplest(a.mode), a.base
	own := mode.Own(in, a.Options)
	if own != (Mode{}) {
		compile = func(patterns [][]byte) (Matcher, error) { return a.CompileIn(patterns, own) }
	}

	if own.Words {
		compile = keepingNeighbours(compile, own)
	}
	if in.IgnoreCase && !own.IgnoreCase {
		compile = folded(compile, true)
	}
	if in.Words && !own.Words {
		compile = wholeWords(compile, own)
	}
	if in.Longest && !own.Longest {
		compile = longestFirst(compile, own)
	}
	if in.Unicode && !own.Unicode {
		compile = folded(compile, false)
	}
	if in.Chunk > 0 {
		compile = inPieces(compile, in)
	}
	if in.Unicode {
		compile = onlyUTF8(compile)
	}
	return compile
}

// IgnoringCase returns the same algorithm, folding the ASCII letters and no other
// byte. Offsets are those of the original text, and patterns that become equal
// stay distinct. Unless the algorithm can fold by itself, each search lowers
// a copy of the text first.
func (a Algorithm) IgnoringCase() Algorithm { return a.In(Mode{IgnoreCase: true}) }

// FoldingUnicode returns the same algorithm, folding every letter as strings.EqualFold does.
// Offsets are those of the original text, so a match may be longer or shorter than its
// pattern: k matches the Kelvin sign, of three bytes. Invalid bytes in the text match nothing, and
// a pattern that is not UTF-8 gets ErrUnsupported. Unless the algorithm can fold by
// itself, each search folds a copy of the text first.
func (a Algorithm) FoldingUnicode() Algorithm { return a.In(Mode{Unicode: true}) }

// WholeWords returns the same algorithm, keeping only the occurrences that have
// no word character just before or just after them. A word character is _, or a
// Unicode letter, digit or mark in valid UTF-8, but no variation selector. In a script
// with no spaces, such as Chinese, every letter has a boundary on both sides. The leftmost
// match is chosen among the occurrences that remain.
func (a Algorithm) WholeWords() Algorithm { return a.In(Mode{Words: true}) }

// PreferringLongest returns the same algorithm, except that of the matches at one
// offset the longest wins, and then the lowest Pattern.
func (a Algorithm) PreferringLongest() Algorithm { return a.In(Mode{Longest: true}) }

// Mode returns the options that are on.
func (a Algorithm) Mode() Mode { return a.mode }
