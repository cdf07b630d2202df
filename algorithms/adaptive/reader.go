package adaptive

import (
	"io"
	"iter"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/set"
	"github.com/needlebench/needlebench/algorithms/internal/overlap"
)

// FindAllReader yields what FindAll would for all that r gives, however that is cut. Offsets count from
// the start of the stream. A match is yielded as soon as no further byte can change it, and the
// memory does not grow with the stream. An error of r's, other than io.EOF, is yielded last, with no match.
func (s *Set) FindAllReader(r io.Reader) iter.Seq2[Match, error] {
	const bufferSize, mostEmptyReads = 32 << 10, 100
	return func(yield func(Match, error) bool) {
		h, buffer := s.newStream(set.VisitDisjoint, holdSavings), make([]byte, bufferSize)
		search := func(w overlap.Window) int {
			return h.searchWindow(&set.Query{Goal: set.VisitDisjoint}, &w, func(match Match) bool {
				return yield(match, nil)
			})
		}
		for emptyReads := 0; ; {
			size, err := r.Read(buffer)
			if emptyReads++; size > 0 {
				emptyReads = 0
			} else if err == nil && emptyReads == mostEmptyReads {
				err = io.ErrNoProgress
			}
			switch {
			case !h.keeper.Feed(buffer[:size], search):
				return
			case err == io.EOF:
				h.keeper.End(search)
				return
			case err != nil:
				yield(Match{}, err)
				return
			}
		}
	}
}
