package hunt

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/needlebench/needlebench/algorithms/adaptive"
	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/suitefile"
	"github.com/needlebench/needlebench/internal/units"
)

// OrdinaryCorpus is the text that a hunt with the user's patterns compares with, and OrdinaryBytes how much of it.
const OrdinaryCorpus, OrdinaryBytes = "prose", 512 << 10

// calibrate chooses a size at which ordinary text is quick, and allows for compiling the user's patterns in each call's limit.
func (h *hunter) calibrate() error {
	const (
		shortest, longest = 4 << 10, 64 << 10
		ordinaryCall      = time.Millisecond
	)
	began, input := time.Now(), *h.Own
	input.Text, input.WhyNoMatch = input.Text[:shortest], nil
	ordinary := h.measureWorkload(input, h.Op, 1, max(2*time.Second, h.Budget/4))
	if ordinary.Status != benchfile.OK && !ordinary.Status.IsFinding() {
		return fmt.Errorf("%s %w: %s, %s", h.Contestant.Name, ErrNothingTaken, ordinary.Status, ordinary.Detail)
	}
	_, m, _ := input.Size()
	h.compiling = 2 * time.Since(began)
	h.ownN = max(minTextPerPattern*m, shortest, min(longest, int(shortest*float64(ordinaryCall)/max(ordinary.Ns, 1))))
	return nil
}

// describeOwn saves the text as long as a replay can afford, as a processor learns a short one.
func (h *hunter) describeOwn(c candidate, p proof) *finding {
	const shownBytes = 60
	n := c.n
	if c.Status == benchfile.OK && !p.convicts {
		n = max(n, min(OrdinaryBytes, int(float64(replayedCall)/c.cost)))
	}
	saved := n
	if p.convicts {
		saved = max(n, p.top().n)
	}
	var listed []byte
	for _, pattern := range h.Own.Patterns {
		listed = fmt.Appendf(listed, "%x\n", pattern)
	}
	text := c.weave.text(h.Own.Patterns, saved)

	ordinary := suitefile.Case{PatternsFile: patternsFile, Hex: true, N: n, Op: h.Op, Draws: new(1), Mode: h.Mode}
	worst := ordinary
	worst.Name, worst.About, worst.File, worst.Raw = worstCase, c.weave.words(h.Own.Patterns), textFile, true
	files, ordinaryText := map[string][]byte{textFile: text, patternsFile: listed}, "ordinary text"
	if ordinary.Name = "ordinary"; mayEndEarly(h.Op) {
		ordinary.File, ordinary.Raw = ordinaryFile, true
		files[ordinaryFile], ordinaryText = withoutMatches(h.Own, n), "ordinary text with no match"
	} else {
		ordinary.Corpus = OrdinaryCorpus
	}
	f := &finding{
		op: h.Op, Measurement: bench.Measurement{Status: c.Status, Detail: c.Detail}, proof: p,
		cases: []suitefile.Case{worst, ordinary}, files: files,
		ordinary: ordinaryText, yardstick: yardstickFor(len(h.Own.Patterns)),
		effort: fmt.Sprintf("%d texts for your %s", h.tries, strings.TrimPrefix(units.Plural(len(h.Own.Patterns), "pattern"), "1 ")),
		about: []line{
			{"Worst text", worst.About}, {"  it starts", exam.Quote(string(text[:min(len(text), shownBytes)]))},
		},
	}
	if p.convicts {
		f.cases = append(f.cases, growthCase(worst, p))
	}
	return f
}

// mayEndEarly reports whether matches can spare the operation most of a text. Ordinary
// text must then have none, or any text that is searched in full would seem slow beside it.
func mayEndEarly(op corpus.Op) bool {
	return op == operation.Contains || op == operation.Find || op == operation.Which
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
