package adaptive

import (
	"io"
	"slices"
	"strings"
)

// A Replacer gives exactly the results of a [strings.Replacer], and goroutines may share it.
//
// It is for rewriting text. Where two old strings overlap it replaces only one, so
// to hide secrets, use [Set.ReplaceString].
type Replacer struct {
	olds Set
	news []string
	// standard takes the lists that a Set cannot, or that need no search.
	standard *strings.Replacer
}

// NewReplacer takes pairs of an old string and its new one. Of the old strings that start at
// one offset, the first in the list wins. It panics if the last has no new string.
func NewReplacer(oldnew ...string) *Replacer {
	if len(oldnew)%2 == 1 {
		panic("adaptive: NewReplacer: odd argument count")
	}
	r := new(Replacer)
	var olds [][]byte
	for pair := range slices.Chunk(oldnew, 2) {
		olds, r.news = append(olds, view(pair[0])), append(r.news, pair[1])
	}
	areBytes := !slices.ContainsFunc(olds, func(old []byte) bool { return len(old) != 1 })
	if areBytes || r.olds.compile(olds, Options{}) != nil {
		return &Replacer{standard: strings.NewReplacer(oldnew...)}
	}
	return r
}

// Replace returns s with every replacement made.
func (r *Replacer) Replace(s string) string {
	if r.standard != nil {
		return r.standard.Replace(s)
	}
	edit := stringEdit{text: s}
	for match := range r.olds.FindAllString(s) {
		edit.replace(match, r.news[match.Pattern])
	}
	return edit.result()
}

// WriteString writes s to w with every replacement made.
func (r *Replacer) WriteString(w io.Writer, s string) (n int, err error) {
	return io.WriteString(w, r.Replace(s))
}
