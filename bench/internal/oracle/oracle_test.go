package oracle

import (
	"bytes"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
)

func TestAgreesWithTheStandardLibrary(t *testing.T) {
	for seed := range 3000 {
		letters := rapid.SampledFrom([]byte("aaab"))
		w := corpus.Workload{
			Text:     rapid.SliceOfN(letters, 10, 60).Example(seed),
			Patterns: rapid.SliceOfN(rapid.SliceOfN(letters, 1, 7), seed%9, 9).Example(seed),
		}
		if seed%2 == 0 {
			w.Haystacks = []corpus.Span{{Start: 0, End: 4}, {Start: 4, End: 4}, {Start: 5, End: uint32(len(w.Text))}}
			w.PerHaystack = seed%4 == 0
		}
		matcher, err := algorithms.FromIndex("", bytes.Index).Compile(w.Patterns)
		if err != nil {
			t.Fatal(err)
		}
		for op, got := range Solve(w) {
			if want := timed.Ask(matcher, op, w); got.Answer != want.Answer || !slices.Equal(got.Units, want.Units) {
				t.Fatalf("%s of %q in %q: got %d, want %d", op, w.Patterns, w.Text, got.Value, want.Value)
			}
		}
	}
}

func TestAnEarlyMatchPassesFewBytes(t *testing.T) {
	solved := Solve(corpus.Workload{Text: []byte("-abcd-----"), Patterns: [][]byte{[]byte("abcd"), []byte("b")}})
	for op, want := range map[corpus.Op]float64{corpus.Contains: 3, corpus.Find: 5, corpus.Which: 5, corpus.Count: 10, corpus.CountDisjoint: 10} {
		if got := solved[op].Bytes; got != want {
			t.Errorf("%s passes %v bytes, want %v", op, got, want)
		}
	}
}
