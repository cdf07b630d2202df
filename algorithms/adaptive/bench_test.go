package adaptive

import (
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/corpus/corpustest"
	"github.com/needlebench/needlebench/internal/mode"
)

// BenchmarkOneShot sets Index beside strings.Index on many different short haystacks.
func BenchmarkOneShot(b *testing.B) {
	for _, n := range []int{16, 32, 64, 128, 256} {
		for _, m := range []int{2, 4, 8, 16} {
			w := corpustest.Generate(b, "short", n, m, 1)
			text, pattern := string(w.Text), string(w.Patterns[0])
			run := func(name string, index func(s, substr string) int) {
				b.Run(fmt.Sprintf("n=%d/m=%d/alg=%s", n, m, name), func(b *testing.B) {
					for at := 0; b.Loop(); at = (at + n) & (len(text) - 1) {
						index(text[at:at+n], pattern)
					}
				})
			}
			run("strings", strings.Index)
			run("adaptive", Index)
		}
	}
}

// BenchmarkHostile has inputs on which a search that looks at every occurrence is quadratic, each at two sizes.
func BenchmarkHostile(b *testing.B) {
	runs := func(of string, count int) (nested []string) {
		for length := 1; length <= count; length++ {
			nested = append(nested, strings.Repeat(of, length))
		}
		return nested
	}
	inputs := map[string]func(size int) (patterns []string, text string){
		"letters": func(size int) ([]string, string) { return runs("a", 100*size), strings.Repeat("a", 100_000*size) },
		"dashes": func(size int) ([]string, string) {
			return append(runs("-", 100*size), strings.Repeat("x", 10_000*size)), strings.Repeat("-", 40_000*size)
		},
		"copies": func(size int) (patterns []string, text string) {
			for i := range rune(20_000 * size) {
				patterns = append(patterns, string([]rune{'一' + i%3000, '一' + i/3000}))
			}
			return append(patterns, slices.Repeat(patterns[:1], 3000*size)...), strings.Repeat(patterns[0], 50_000*size)
		},
	}
	for _, name := range slices.Sorted(maps.Keys(inputs)) {
		for _, in := range []algorithms.Mode{{}, {Words: true}, {Words: true, Unicode: true, Longest: true}} {
			for _, size := range []int{1, 10} {
				patterns, text := inputs[name](size)
				var list [][]byte
				for _, pattern := range patterns {
					list = append(list, view(pattern))
				}
				m, _ := compileIn(list, in)
				for op, search := range map[string]func(){
					"contains": func() { m.Contains(view(text)) }, "find": func() { m.Find(view(text)) },
					"count": func() { m.Count(view(text)) }, "count-disjoint": func() { m.CountDisjoint(view(text)) },
					"replace": func() { m.(*matcher).ReplaceString(text, func(Match) string { return "" }) },
					"replace-stream": func() {
						w := m.(*matcher).ReplaceWriter(io.Discard, func(Match) string { return "" })
						for piece := range slices.Chunk(view(text), 7) {
							w.Write(piece)
						}
						w.Close()
					},
					"which":    func() { algorithms.Which(m, view(text)) },
					"find-all": func() { algorithms.FindAll(m, view(text))(func(Match) bool { return true }) },
				} {
					b.Run(fmt.Sprintf("input=%s/mode=%s/op=%s/size=%d", name, strings.Join(mode.Words(in), "+"), op, size), func(b *testing.B) {
						for b.Loop() {
							search()
						}
					})
				}
			}
		}
	}
}

// BenchmarkReplace sets Replacer and ReplaceString beside strings.Replacer, on some of a text's own words.
func BenchmarkReplace(b *testing.B) {
	text := string(corpustest.Generate(b, "prose", 512<<10, 8, 1).Text)
	words := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
	words = slices.Compact(slices.Sorted(slices.Values(words)))
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })

	for _, k := range []int{2, 10, 100, 1000} {
		var pairs []string
		for _, word := range words[:k] {
			pairs = append(pairs, word, strings.ToUpper(word))
		}
		run := func(name string, replace func(string) string) {
			b.Run(fmt.Sprintf("k=%d/alg=%s", k, name), func(b *testing.B) {
				b.SetBytes(int64(len(text)))
				for b.Loop() {
					replace(text)
				}
			})
		}
		set, with := MustCompile(words[:k], Options{}), func(m Match) string { return pairs[2*m.Pattern+1] }
		run("strings", strings.NewReplacer(pairs...).Replace)
		run("adaptive", NewReplacer(pairs...).Replace)
		run("adaptive-runs", func(text string) string { return set.ReplaceString(text, with) })
	}
}

// longNearMisses returns k patterns of a's, each with its b in another place. With isMatching, "a" is one too.
func longNearMisses(k int, isMatching bool) (patterns []string) {
	for i := range k {
		patterns = append(patterns, strings.Repeat("a", i)+"b"+strings.Repeat("a", k-i))
	}
	if isMatching {
		patterns = append(patterns, "a")
	}
	return patterns
}

// BenchmarkStream shows that a byte costs no more as the patterns grow, however the stream is cut.
func BenchmarkStream(b *testing.B) {
	text := view(strings.Repeat("a", 1<<20))
	for _, k := range []int{20, 200, 2000} {
		for _, isMatching := range []bool{false, true} {
			s := MustCompile(longNearMisses(k, isMatching), Options{})
			for _, size := range []int{7, 64, len(text)} {
				b.Run(fmt.Sprintf("k=%d/matching=%v/piece=%d", k, isMatching, size), func(b *testing.B) {
					for b.Loop() {
						w := s.ReplaceWriter(io.Discard, func(Match) string { return "" })
						for piece := range slices.Chunk(text, size) {
							w.Write(piece)
						}
						w.Close()
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(text)), "ns/byte")
				})
			}
		}
	}
}
