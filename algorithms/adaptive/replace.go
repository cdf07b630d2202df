package adaptive

import (
	"bufio"
	"errors"
	"io"
	"slices"
	"unsafe"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/set"
	"github.com/needlebench/needlebench/algorithms/internal/overlap"
)

// AppendReplace appends text to dst, with what with returns in place of each match that FindAll yields.
// The two must not share memory.
func (s *Set) AppendReplace(dst, text []byte, with func(Match) string) []byte {
	dst, copied := slices.Grow(dst, len(text)), 0
	for match := range s.FindAll(text) {
		dst, copied = append(append(dst, text[copied:match.Start]...), with(match)...), match.End
	}
	return append(dst, text[copied:]...)
}

// ReplaceString returns text, with what with returns in place of each match that FindAll yields.
// If there is none, it allocates nothing.
func (s *Set) ReplaceString(text string, with func(Match) string) string {
	var replaced []byte
	copied := 0
	for match := range s.FindAllString(text) {
		if copied == 0 {
			const spareShare = 8 // for replacements that are longer than their matches
			replaced = make([]byte, 0, len(text)+len(text)/spareShare)
		}
		replaced, copied = append(append(replaced, text[copied:match.Start]...), with(match)...), match.End
	}
	if copied == 0 {
		return text
	}
	replaced = append(replaced, text[copied:]...)
	return unsafe.String(unsafe.SliceData(replaced), len(replaced)) // nothing else has those bytes
}

// ReplaceWriter passes what is written to it on to w, replaced as by [Set.AppendReplace].
// A Match's offsets count from the start of the stream.
//
// Each Write holds back only an end that may yet become a match. So a line that
// ends in a newline comes out at once, unless a pattern holds a newline. While the text keeps nearly
// matching a pattern of hundreds of bytes, it may hold twice that length, which keeps its time linear.
//
// Close writes what was held back, and does not close w. After an error of w's, every call returns that.
func (s *Set) ReplaceWriter(w io.Writer, with func(Match) string) io.WriteCloser {
	r := &replacer{set: s, with: with, out: bufio.NewWriter(w), keeper: s.newPromptKeeper()}
	r.keeper.Reserve()
	return r
}

type replacer struct {
	set    *Set
	with   func(Match) string
	keeper overlap.Keeper
	// out is empty between calls, and keeps its first error.
	out    *bufio.Writer
	closed bool
}

var errClosed = errors.New("adaptive: write to a closed ReplaceWriter")

func (r *replacer) Write(piece []byte) (int, error) {
	if err := r.out.Flush(); err != nil {
		return 0, err
	}
	if r.closed {
		return 0, errClosed
	}
	r.keeper.Feed(piece, r.replace)
	if err := r.out.Flush(); err != nil {
		return 0, err
	}
	return len(piece), nil
}

func (r *replacer) Close() error {
	if !r.closed && r.out.Flush() == nil {
		r.keeper.End(r.replace)
	}
	r.closed = true
	return r.out.Flush()
}

func (r *replacer) replace(w overlap.Window) (resume int) {
	copied := w.From
	resume = r.set.searchWindow(&set.Query{Goal: set.VisitDisjoint}, &w, func(match Match) bool {
		r.out.Write(w.Text[copied : match.Start-w.Base])
		_, err := r.out.WriteString(r.with(match))
		copied = match.End - w.Base
		return err == nil
	})
	if resume != overlap.Stop {
		r.out.Write(w.Text[copied:resume])
	}
	return resume
}
