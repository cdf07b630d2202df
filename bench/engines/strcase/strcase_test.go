// Package strcase sets adaptive.IndexFold beside github.com/charlievieth/strcase.
// That library folds all of Unicode, so it gives other answers than ours and is
// no contestant. This is a module of its own, to keep it out of needlebench's.
package strcase

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/charlievieth/strcase"

	"github.com/needlebench/needlebench/algorithms/adaptive"
	"github.com/needlebench/needlebench/corpus"
)

func countWith(index func(s, substr string) int) func(text, pattern string) int {
	return func(text, pattern string) (count int) {
		for at := index(text, pattern); at >= 0; at = index(text, pattern) {
			count, text = count+1, text[at+len(pattern):]
		}
		return count
	}
}

func countLowered(text, pattern string) int {
	return countWith(strings.Index)(strings.ToLower(text), strings.ToLower(pattern))
}

// onlyASCII keeps the two kinds of folding from differing, and strcase on its fastest path.
func onlyASCII(text []byte) string {
	return strings.Map(func(r rune) rune {
		if r >= utf8.RuneSelf {
			return -1
		}
		return r
	}, string(text))
}

// BenchmarkIndexFold finds every occurrence of 24 patterns, drawn from the text.
func BenchmarkIndexFold(b *testing.B) {
	const draws = 24
	for _, name := range []string{"prose", "source"} {
		family, err := corpus.Lookup(name)
		if err != nil {
			b.Fatal(err)
		}
		w, err := family.Generate(corpus.Params{N: 512 << 10, M: 1, K: 1, Seed: 1})
		if err != nil {
			b.Fatal(err)
		}
		text := onlyASCII(w.Text)
		for _, m := range []int{4, 8, 16, 64} {
			var patterns []string
			for i := range draws {
				patterns = append(patterns, text[i*(len(text)/draws):][:m])
			}
			run := func(contestant string, count func(text, pattern string) int) {
				b.Run(fmt.Sprintf("corpus=%s/m=%d/alg=%s", name, m, contestant), func(b *testing.B) {
					countAll(b, text, patterns, count)
				})
			}
			run("adaptive", countWith(adaptive.IndexFold))
			run("strcase", countWith(strcase.Index))
			run("lowered", countLowered)
		}
	}
}

func countAll(b *testing.B, text string, patterns []string, count func(text, pattern string) int) {
	for _, pattern := range patterns {
		if got, want := count(text, pattern), strings.Count(strings.ToLower(text), strings.ToLower(pattern)); got != want {
			b.Fatalf("%q: got %d, want %d", pattern, got, want)
		}
	}
	b.SetBytes(int64(len(text) * len(patterns)))
	for b.Loop() {
		for _, pattern := range patterns {
			count(text, pattern)
		}
	}
}
