package explain

import (
	"math/rand/v2"
	"slices"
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
			got := traceKMP(string(text), pattern, styles[m%len(styles)])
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

func TestTheAlignmentsLeftOutAreCounted(t *testing.T) {
	e, err := New("a", "bbbbbbbbbb", "length")
	if err != nil {
		t.Fatal(err)
	}
	if got := e.Terminal(3); !strings.Contains(got, "and 7 more alignments") || strings.Contains(e.Terminal(10), "more alignments") {
		t.Error(got)
	}
}

func TestAwkwardInputStaysReadable(t *testing.T) {
	pattern := strings.Repeat("é\x1b\n ", 60)
	e, err := New(pattern, strings.Repeat(pattern+"\xff", 30), "length")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(e.Terminal(20)) {
		if utf8.RuneCountInString(line) > 90 || !utf8.ValidString(line) || strings.Contains(line, "\x1b") {
			t.Errorf("unreadable: %q", line)
		}
	}
}

func TestEachStepNamesItsEntry(t *testing.T) {
	for style, want := range map[string][]string{
		"LPS":          {"lps[3] = 2: jump by 2, keeping 2", "Nothing has matched, so no entry is needed: jump by 1"},
		"kmp-sentinel": {"next[4] = 2: jump by 2, keeping 2", "next[0] = -1: jump by 1, keeping 0"},
		"index":        {"failure[3] = 1: jump by 2, keeping 2", "failure[4] = -1: jump by 5, keeping 0"},
	} {
		e, err := New("ababc", "xabababc", style)
		if err != nil {
			t.Fatal(err)
		}
		for _, step := range want {
			if got := e.Terminal(20); !strings.Contains(got, step) {
				t.Errorf("%s does not say %q:\n%s", style, step, got)
			}
		}
	}
}

// borders returns the length of each of a string's, from the longest down to 0.
func borders(s string) (lengths []int) {
	for length := len(s) - 1; length >= 0; length-- {
		if strings.HasSuffix(s, s[:length]) {
			lengths = append(lengths, length)
		}
	}
	return lengths
}

func TestBuildingTriesEachBorderInTurn(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		letters := make([]byte, 1+random.IntN(12))
		for i := range letters {
			letters[i] = "aab"[random.IntN(3)]
		}
		pattern := string(letters)

		want := []buildStep{{With: -1}}
		wantNextval := []int{-1}
		for at := 1; at < len(pattern); at++ {
			for _, border := range borders(pattern[:at]) {
				want = append(want, buildStep{At: at, With: border})
				if pattern[border] == pattern[at] {
					break
				}
			}
			mayMatch := slices.DeleteFunc(borders(pattern[:at]), func(border int) bool { return pattern[border] == pattern[at] })
			wantNextval = append(wantNextval, append(mayMatch, -1)[0])
		}
		if got := nextval(letters); !slices.Equal(got, append(wantNextval, borders(pattern)[0])) {
			t.Fatalf("nextval of %s is %v, want %v and its longest border", pattern, got, wantNextval)
		}
		for _, s := range []style{lengthStyle, sentinelStyle, indexStyle} {
			isRight := func(got, want buildStep) bool {
				return got.At == want.At && got.With == want.With && (got.Entry == "" || got.Border == borders(pattern[:got.At+1])[0])
			}
			if got := build(pattern, s); !slices.EqualFunc(got, want, isRight) {
				t.Fatalf("%s of %s is built as %+v, want %+v", s.label(), pattern, got, want)
			}
		}
	}
}
