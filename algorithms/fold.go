package algorithms

import (
	"fmt"
	"iter"
	"sync"
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms/internal/casefold"
	"github.com/needlebench/needlebench/internal/ascii"
	"github.com/needlebench/needlebench/internal/trait"
)

// onlyUTF8 refuses the patterns that have no meaning when every letter is folded.
func onlyUTF8(compile compiler) compiler {
	return func(patterns [][]byte) (Matcher, error) {
		for i, pattern := range patterns {
			if !utf8.Valid(pattern) {
				return nil, fmt.Errorf("%w: pattern %d is not UTF-8, so its case cannot be folded", ErrUnsupported, i)
			}
		}
		return compile(patterns)
	}
}

// longestMatch returns the most bytes that a match can have.
func longestMatch(patterns [][]byte, in Mode) (longest int) {
	for _, pattern := range patterns {
		if in.Unicode {
			longest = max(longest, casefold.Widest(pattern))
		} else {
			longest = max(longest, len(pattern))
		}
	}
	return longest
}

// folded ignores case for a matcher that cannot: that of every letter, or only of those in ASCII.
func folded(exact compiler, isASCII bool) compiler {
	return func(patterns [][]byte) (_ Matcher, err error) {
		f, small := &folding{isASCII: isASCII}, make([][]byte, len(patterns))
		for i, pattern := range patterns {
			if isASCII {
				small[i] = ascii.AppendLower(nil, pattern)
			} else {
				small[i] = casefold.Append(nil, pattern)
			}
		}
		if f.exact, err = exact(small); err != nil {
			return nil, err
		}
		return f, nil
	}
}

// A folding matcher searches a folded copy of the text, and maps the offsets back.
type folding struct {
	exact   Matcher
	isASCII bool
}

var _ wrapper = (*folding)(nil)

// A foldedText is the state of one search. Its function is made once and pooled with it.
type foldedText struct {
	casefold.Copy
	next, restore func(Match) bool
}

var foldedTexts = sync.Pool{New: func() any {
	t := new(foldedText)
	t.restore = func(match Match) bool { return t.next(t.original(match)) }
	return t
}}

// fold reuses its buffers, as a careful user would.
func (f *folding) fold(text []byte) *foldedText {
	t := foldedTexts.Get().(*foldedText)
	t.Reset()
	if f.isASCII {
		t.Text = ascii.AppendLower(t.Text, text)
	} else {
		t.Append(text)
	}
	return t
}

// restoring returns a function that gives yield the original's offsets.
func (t *foldedText) restoring(yield func(Match) bool) func(Match) bool {
	if t.KeepsOffsets() {
		return yield
	}
	t.next = yield
	return t.restore
}

func (t *foldedText) release() {
	t.next = nil
	foldedTexts.Put(t)
}

func (t *foldedText) original(match Match) Match {
	return Match{Pattern: match.Pattern, Start: t.Original(match.Start), End: t.Original(match.End)}
}

func (f *folding) Contains(text []byte) bool {
	t := f.fold(text)
	defer t.release()
	return f.exact.Contains(t.Text)
}

func (f *folding) Find(text []byte) (Match, bool) {
	t := f.fold(text)
	defer t.release()
	match, found := f.exact.Find(t.Text)
	return t.original(match), found
}

func (f *folding) Count(text []byte) int {
	t := f.fold(text)
	defer t.release()
	return f.exact.Count(t.Text)
}

func (f *folding) CountDisjoint(text []byte) int {
	t := f.fold(text)
	defer t.release()
	return f.exact.CountDisjoint(t.Text)
}

func (f *folding) Which(text []byte) []int {
	t := f.fold(text)
	defer t.release()
	return Which(f.exact, t.Text)
}

func (f *folding) All(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) { f.VisitAll(text, yield) }
}

func (f *folding) VisitAll(text []byte, yield func(Match) bool) {
	t := f.fold(text)
	defer t.release()
	VisitAll(f.exact, t.Text, t.restoring(yield))
}

func (f *folding) FindAll(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		t := f.fold(text)
		defer t.release()
		FindAll(f.exact, t.Text)(t.restoring(yield))
	}
}

func (f *folding) PassesEach() bool       { return trait.PassesEach(f.exact) }
func (f *folding) Derives(op string) bool { return trait.Derives(f.exact, op) }

// ownStream is nil unless the exact matcher has one, and a cut cannot fall inside a letter.
func (f *folding) ownStream() allInStream {
	exact := ownStream(f.exact)
	if exact == nil || !f.isASCII {
		return nil
	}
	return func(pieces iter.Seq[[]byte]) iter.Seq[Match] {
		return exact(func(feed func([]byte) bool) {
			pieces(func(piece []byte) bool {
				t := f.fold(piece)
				defer t.release()
				return feed(t.Text)
			})
		})
	}
}
