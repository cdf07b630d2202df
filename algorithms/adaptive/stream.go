package adaptive

import (
	"io"
	"iter"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/set"
	"github.com/needlebench/needlebench/algorithms/internal/overlap"
	"github.com/needlebench/needlebench/algorithms/internal/word"
)

// FindAllReader yields what FindAll would for all that r gives, however that is cut. Offsets count from
// the start of the stream. A match is yielded as soon as no further byte can change it, and the
// memory does not grow with the stream. An error of r's, other than io.EOF, is yielded last, with no match.
func (s *Set) FindAllReader(r io.Reader) iter.Seq2[Match, error] {
	const bufferSize, mostEmptyReads = 32 << 10, 100
	return func(yield func(Match, error) bool) {
		keeper, buffer := s.newPromptKeeper(set.VisitDisjoint), make([]byte, bufferSize)
		keeper.Reserve()
		search := func(w overlap.Window) int {
			return s.searchWindow(&set.Query{Goal: set.VisitDisjoint}, &w, func(match Match) bool {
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
			case !keeper.Feed(buffer[:size], search):
				return
			case err == io.EOF:
				keeper.End(search)
				return
			case err != nil:
				yield(Match{}, err)
				return
			}
		}
	}
}

func (s *Set) newKeeper() overlap.Keeper {
	keeper := overlap.Keeper{Ahead: s.ahead}
	if s.words {
		keeper.Behind = word.Context
	}
	return keeper
}

// searchWindow is an overlap.Search for a query. It gives yield the stream's offsets.
func (s *Set) searchWindow(q *set.Query, w *overlap.Window, yield func(Match) bool) (resume int) {
	q.Text, q.From, q.To = w.Text, w.From, w.To
	if q.Goal.Visits() {
		s.search(q, func(match Match) bool {
			return yield(Match{Pattern: match.Pattern, Start: w.Base + match.Start, End: w.Base + match.End})
		})
	} else {
		s.search(q, nil)
	}
	if q.Stopped {
		return overlap.Stop
	}
	return q.From
}
