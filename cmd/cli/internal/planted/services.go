package planted

import (
	"bytes"
	"iter"
	"slices"
	"sync/atomic"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/stringsindex"
)

// These faults show only in a matcher's life in a service.

// A staller is strings-index, but builds a table of 32 MiB on its 1,000th count.
type staller struct {
	algorithms.Matcher
	calls atomic.Int64
	table []byte
}

func compileStaller(patterns [][]byte) (algorithms.Matcher, error) {
	matcher, err := stringsindex.Algorithm.Compile(patterns)
	return &staller{Matcher: matcher}, err
}

func (s *staller) note() {
	if s.calls.Add(1) == 1000 {
		s.table = bytes.Repeat([]byte{1}, 32<<20)
	}
}

func (s *staller) Count(text []byte) int {
	s.note()
	return s.Matcher.Count(text)
}

func (s *staller) CountDisjoint(text []byte) int {
	s.note()
	return s.Matcher.CountDisjoint(text)
}

// A pieceKeeper streams with an overlap that it does not copy out of the reader's buffer.
type pieceKeeper struct {
	algorithms.Matcher
	longest int
}

func compilePieceKeeper(patterns [][]byte) (algorithms.Matcher, error) {
	matcher, err := stringsindex.Algorithm.Compile(patterns)
	k := pieceKeeper{Matcher: matcher}
	for _, pattern := range patterns {
		k.longest = max(k.longest, len(pattern))
	}
	return k, err
}

func (k pieceKeeper) AllInStream(pieces iter.Seq[[]byte]) iter.Seq[algorithms.Match] {
	return func(yield func(algorithms.Match) bool) {
		var kept []byte
		fed := 0
		for piece := range pieces {
			window, base := slices.Concat(kept, piece), fed-len(kept)
			for match := range k.All(window) {
				match.Start, match.End = base+match.Start, base+match.End
				if match.End > fed && !yield(match) {
					return
				}
			}
			if len(piece) >= k.longest {
				window = piece
			}
			kept, fed = window[max(0, len(window)-k.longest):], fed+len(piece)
		}
	}
}
