package hunt

import (
	"bytes"
	"slices"

	"github.com/needlebench/needlebench/algorithms/adaptive"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/names"
)

// mayEndEarly reports whether matches can spare the operation most of a text. Ordinary
// text must then have none, or any text that is searched in full would seem slow beside it.
func mayEndEarly(op corpus.Op) bool {
	return op == corpus.Contains || op == corpus.Find || op == corpus.Which
}

// withoutMatches returns n bytes of the workload's text, with each match broken by a byte that no pattern holds.
// If the patterns hold every such byte, matches stay.
func withoutMatches(w *corpus.Workload, n int) []byte {
	text := bytes.Repeat(w.Text, 1+n/len(w.Text))[:n]
	joined := bytes.Join(w.Patterns, nil)
	fillers := []byte("_0987654321~^\x01\x02") // those that go on with a word make no new whole one
	at := slices.IndexFunc(fillers, func(b byte) bool { return bytes.IndexByte(joined, b) < 0 })
	set, err := adaptive.Compile(names.Of(w.Patterns, func(p []byte) string { return string(p) }),
		adaptive.Options{IgnoreCase: w.Mode.IgnoreCase, Unicode: w.Mode.Unicode, Words: w.Mode.Words})
	for at >= 0 && err == nil && set.Contains(text) {
		for _, match := range slices.Collect(set.FindAll(text)) {
			text[match.End-1] = fillers[at]
		}
	}
	return text
}
