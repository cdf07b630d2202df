package adaptive

import (
	"bufio"
	"errors"
	"io"
	"sync"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/set"
	"github.com/needlebench/needlebench/algorithms/internal/overlap"
)

// ReplaceWriter passes what is written to it on to w, replaced as by [Set.ReplaceString].
// A Match's offsets count from the start of the stream.
//
// Each Write holds back only an end that may yet become a match, or a run that may yet grow. So a line that
// ends in a newline comes out at once, unless a pattern holds a newline. While the text keeps nearly
// matching a pattern of hundreds of bytes, it may hold twice that length, which keeps its time linear.
//
// Goroutines may share it, as they may an [os.File]: their Writes take turns, and one that
// yields up to 64 KiB makes one call of w. with runs during that turn, so it must not use this writer.
//
// Close writes what was held back, and neither flushes nor closes w. After an error of w's, every call returns that.
func (s *Set) ReplaceWriter(w io.Writer, with func(Match) string) io.WriteCloser {
	const bufferSize = 64 << 10
	hidden := struct{ io.Writer }{w} // or bufio would adopt a caller's bufio.Writer, and we would flush that
	return &replaceWriter{with: with, out: bufio.NewWriterSize(hidden, bufferSize), stream: s.newStream(set.VisitLongest, holdSavings)}
}

type replaceWriter struct {
	with func(Match) string

	turn   sync.Mutex
	stream *stream
	// out is empty between calls, and keeps its first error.
	out *bufio.Writer
	// run is the last one, and its replacement is still owed if isOpen. All the text before it is written.
	run    Match
	isOpen bool
	closed bool
}

var errClosed = errors.New("adaptive: write to a closed ReplaceWriter")

func (r *replaceWriter) Write(piece []byte) (int, error) {
	r.turn.Lock()
	defer r.turn.Unlock()
	if err := r.out.Flush(); err != nil {
		return 0, err
	}
	if r.closed {
		return 0, errClosed
	}
	r.stream.keeper.Feed(piece, r.replace)
	if err := r.out.Flush(); err != nil {
		return 0, err
	}
	return len(piece), nil
}

func (r *replaceWriter) Close() error {
	r.turn.Lock()
	defer r.turn.Unlock()
	if !r.closed && r.out.Flush() == nil {
		r.stream.keeper.End(r.replace)
	}
	r.closed = true
	return r.out.Flush()
}

func (r *replaceWriter) replace(w overlap.Window) (resume int) {
	// passOn takes an offset of the stream, before which every start has been looked at.
	passOn := func(upTo int) (err error) {
		if upTo < r.run.End {
			return nil
		}
		if r.isOpen {
			r.out.WriteString(r.with(r.run))
			r.isOpen = false
		}
		_, err = r.out.Write(w.Text[max(w.From, r.run.End-w.Base) : upTo-w.Base])
		return err
	}
	resume = r.stream.searchWindow(&set.Query{Goal: set.VisitLongest}, &w, func(match Match) bool {
		if match.Start < r.run.End {
			r.run.End = max(r.run.End, match.End)
			return true
		}
		err := passOn(match.Start)
		r.run, r.isOpen = match, true
		return err == nil
	})
	if resume == overlap.Stop || passOn(w.Base+resume) != nil {
		return overlap.Stop
	}
	return resume
}
