package explain

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms/naive"
	"github.com/needlebench/needlebench/corpus"
)

func TestKMPMakesAtMost2nComparisons(t *testing.T) {
	const n = 4096
	for _, family := range corpus.Families() {
		for _, m := range []int{1, 2, 16, 300} {
			w, err := family.Generate(corpus.Params{N: n, M: m, K: 1, Seed: 1})
			if err != nil && family.Kind == corpus.Real {
				continue // the Go installation lacks the text
			}
			matcher, err := naive.Algorithm.Compile(w.Patterns)
			if err != nil {
				t.Fatal(err)
			}
			text, pattern := w.Text[:n], string(w.Patterns[0])
			got := traceKMP(string(text), pattern)
			if got.Comparisons > 2*n || got.Comparisons <= n-len(pattern) || got.Matches != matcher.Count(text) {
				t.Errorf("%s m=%d: %d comparisons and %d matches, want %d matches", family.Name, m, got.Comparisons, got.Matches, matcher.Count(text))
			}
		}
	}
}

func TestNaiveIsQuadraticOnARun(t *testing.T) {
	if got := traceNaive(strings.Repeat("a", 100), "aaaaaaaaab").Comparisons; got != 91*10 {
		t.Errorf("got %d comparisons, want 910", got)
	}
}

func TestAwkwardInputStaysReadable(t *testing.T) {
	pattern := strings.Repeat("é\x1b\n ", 60)
	e, err := New(pattern, strings.Repeat(pattern+"\xff", 30))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(e.Terminal(20)) {
		if utf8.RuneCountInString(line) > 90 || !utf8.ValidString(line) || strings.Contains(line, "\x1b") {
			t.Errorf("unreadable: %q", line)
		}
	}
}
