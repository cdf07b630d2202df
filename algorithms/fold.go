package algorithms

import (
	"iter"
	"sync"

	"github.com/needlebench/needlebench/internal/ascii"
	"github.com/needlebench/needlebench/internal/trait"
)

// lowered ignores case for a matcher that cannot.
func lowered(exact compiler) compiler {
	return func(patterns [][]byte) (Matcher, error) {
		small := make([][]byte, len(patterns))
		for i, pattern := range patterns {
			small[i] = ascii.AppendLower(nil, pattern)
		}
		m, err := exact(small)
		if err != nil {
			return nil, err
		}
		return &lowering{exact: m}, nil
	}
}

// A lowering matcher searches a lowered copy of the text.
type lowering struct{ exact Matcher }

// A wrapper stands in front of another matcher, and must hide none of its traits.
type wrapper interface {
	trait.Visitor[Match]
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
	small := lower(text)
	defer buffers.Put(small)
	return l.exact.Contains(*small)
}

func (l *lowering) Find(text []byte) (Match, bool) {
	small := lower(text)
	defer buffers.Put(small)
	return l.exact.Find(*small)
}

func (l *lowering) Count(text []byte) int {
	small := lower(text)
	defer buffers.Put(small)
	return l.exact.Count(*small)
}

func (l *lowering) CountDisjoint(text []byte) int {
	small := lower(text)
	defer buffers.Put(small)
	return l.exact.CountDisjoint(*small)
}

func (l *lowering) Which(text []byte) []int {
	small := lower(text)
	defer buffers.Put(small)
	return Which(l.exact, *small)
}

func (l *lowering) All(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) { l.VisitAll(text, yield) }
}

func (l *lowering) VisitAll(text []byte, yield func(Match) bool) {
	small := lower(text)
	defer buffers.Put(small)
	VisitAll(l.exact, *small, yield)
}

func (l *lowering) FindAll(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		small := lower(text)
		defer buffers.Put(small)
		FindAll(l.exact, *small)(yield)
	}
}

func (l *lowering) PassesEach() bool       { return trait.PassesEach(l.exact) }
func (l *lowering) Derives(op string) bool { return trait.Derives(l.exact, op) }

// loweredStream takes a Streamer's method, or nil.
func loweredStream(exact allInStream) allInStream {
	if exact == nil {
		return nil
	}
	return func(pieces iter.Seq[[]byte]) iter.Seq[Match] {
		return exact(func(feed func([]byte) bool) {
			for piece := range pieces {
				small := lower(piece)
				wantsMore := feed(*small)
				buffers.Put(small)
				if !wantsMore {
					return
				}
			}
		})
	}
}
