package algorithms

import (
	"iter"

	"github.com/needlebench/needlebench/internal/trait"
)

// resumed is a lifted matcher whose searches can stop at the end of a piece, and go on in the next.
type resumed struct{ lifted }

var _ Streamer = (*resumed)(nil)

// A progress is all that one pattern keeps of a stream.
type progress struct {
	trait.Resumer
	matched int
}

func (r *resumed) AllInStream(pieces iter.Seq[[]byte]) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		states := make([]progress, len(r.needles))
		for i, n := range r.needles {
			states[i].Resumer = n.Searcher.(trait.Resumer)
		}
		base := 0
		for piece := range pieces {
			for i := range states {
				state, length := &states[i], r.needles[i].length
				for end := 0; end < len(piece); {
					end, state.matched = state.Resume(piece, end, state.matched)
					if state.matched == length &&
						!yield(Match{Pattern: i, Start: base + end - length, End: base + end}) {
						return
					}
				}
			}
			base += len(piece)
		}
	}
}
