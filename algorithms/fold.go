package algorithms

import (
	"iter"
	"sync"

	"github.com/needlebench/needlebench/internal/ascii"
	"github.com/needlebench/needlebench/internal/trait"
)

// IgnoringCase returns the same algorithm, folding the ASCII letters and no other
// byte. Offsets are those of the original text, and patterns that become equal
// stay distinct. Unless the algorithm has a CompileFolding, each search lowers
// a copy of the text first.
func (a Algorithm) IgnoringCase() Algorithm {
	exact := a.Compile
	switch {
	case a.mode.IgnoreCase:
	case a.CompileFolding != nil:
		a.Compile = a.CompileFolding
	default:
		a.Compile = func(patterns [][]byte) (Matcher, error) {
			lowered := make([][]byte, len(patterns))
			for i, pattern := range patterns {
				lowered[i] = ascii.AppendLower(nil, pattern)
			}
			m, err := exact(lowered)
			if err != nil {
				return nil, err
			}
			return &lowering{exact: m}, nil
		}
	}
	a.mode.IgnoreCase = true
	return a
}

// IgnoresCase reports whether a came from IgnoringCase.
func (a Algorithm) IgnoresCase() bool { return a.mode.IgnoreCase }

// A lowering matcher searches a lowered copy of the text.
type lowering struct{ exact Matcher }

// A wrapper stands in front of another matcher, and must hide none of its traits.
type wrapper interface {
	trait.Whicher
	trait.FindAller[Match]
	trait.Deriver
	trait.Repeater
}

var _ wrapper = (*lowering)(nil)

// buffers spare a search from allocating, as a careful user would.
var buffers = sync.Pool{New: func() any { return new([]byte) }}

// lower returns a buffer, to be put back in buffers.
func lower(text []byte) *[]byte {
	buffer := buffers.Get().(*[]byte)
	*buffer = ascii.AppendLower((*buffer)[:0], text)
	return buffer
}

func (l *lowering) Contains(text []byte) bool {
	lowered := lower(text)
	defer buffers.Put(lowered)
	return l.exact.Contains(*lowered)
}

func (l *lowering) Find(text []byte) (Match, bool) {
	lowered := lower(text)
	defer buffers.Put(lowered)
	return l.exact.Find(*lowered)
}

func (l *lowering) Count(text []byte) int {
	lowered := lower(text)
	defer buffers.Put(lowered)
	return l.exact.Count(*lowered)
}

func (l *lowering) CountDisjoint(text []byte) int {
	lowered := lower(text)
	defer buffers.Put(lowered)
	return l.exact.CountDisjoint(*lowered)
}

func (l *lowering) Which(text []byte) []int {
	lowered := lower(text)
	defer buffers.Put(lowered)
	return Which(l.exact, *lowered)
}

func (l *lowering) All(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		lowered := lower(text)
		defer buffers.Put(lowered)
		l.exact.All(*lowered)(yield)
	}
}

func (l *lowering) FindAll(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		lowered := lower(text)
		defer buffers.Put(lowered)
		FindAll(l.exact, *lowered)(yield)
	}
}

func (l *lowering) PassesEach() bool       { return trait.PassesEach(l.exact) }
func (l *lowering) Derives(op string) bool { return trait.Derives(l.exact, op) }
