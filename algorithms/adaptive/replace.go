package adaptive

import (
	"slices"
	"unsafe"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/set"
)

// ReplaceString returns text with no byte left of any occurrence of any pattern.
//
// Occurrences that share a byte form one run, and ones that only touch do not. Each run gives way to what
// with returns for it. The Match that with gets spans the run. Its Pattern is the longest that
// starts the run, or the first of equal ones. To rewrite text match by match, use a [Replacer].
//
// If nothing occurs, it allocates nothing.
func (s *Set) ReplaceString(text string, with func(Match) string) string {
	edit := stringEdit{text: text}
	s.visitRuns(view(text), func(run Match) { edit.replace(run, with(run)) })
	return edit.result()
}

// AppendReplace appends text to dst, replaced as by [Set.ReplaceString].
// It panics if text lies in dst's spare capacity, as in AppendReplace(text[:0], text, with).
func (s *Set) AppendReplace(dst, text []byte, with func(Match) string) []byte {
	if shareMemory(dst[len(dst):cap(dst)], text) {
		panic("adaptive: AppendReplace would overwrite its own text")
	}
	dst, copied := slices.Grow(dst, len(text)), 0
	s.visitRuns(text, func(run Match) {
		dst, copied = append(append(dst, text[copied:run.Start]...), with(run)...), run.End
	})
	return append(dst, text[copied:]...)
}

func shareMemory(a, b []byte) bool {
	return len(a) > 0 && len(b) > 0 &&
		uintptr(unsafe.Pointer(&a[0])) <= uintptr(unsafe.Pointer(&b[len(b)-1])) &&
		uintptr(unsafe.Pointer(&b[0])) <= uintptr(unsafe.Pointer(&a[len(a)-1]))
}

// visitRuns looks only at the longest match at each offset. That covers the
// others, and keeps it linear however the patterns nest.
func (s *Set) visitRuns(text []byte, visit func(run Match)) {
	var run Match
	s.visit(text, set.VisitLongest, func(match Match) bool {
		if match.Start < run.End {
			run.End = max(run.End, match.End)
			return true
		}
		if run.End > 0 {
			visit(run)
		}
		run = match
		return true
	})
	if run.End > 0 {
		visit(run)
	}
}

// A stringEdit replaces parts of a text, from left to right.
type stringEdit struct {
	text string
	// edited stands for text[:copied].
	edited []byte
	copied int
}

func (e *stringEdit) replace(part Match, with string) {
	if e.copied == 0 {
		const spareShare = 8 // for replacements that are longer than their matches
		e.edited = make([]byte, 0, len(e.text)+len(e.text)/spareShare)
	}
	e.edited, e.copied = append(append(e.edited, e.text[e.copied:part.Start]...), with...), part.End
}

func (e *stringEdit) result() string {
	if e.copied == 0 {
		return e.text
	}
	whole := append(e.edited, e.text[e.copied:]...)
	return unsafe.String(unsafe.SliceData(whole), len(whole)) // nothing else has those bytes
}
