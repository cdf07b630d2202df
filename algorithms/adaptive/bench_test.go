package adaptive

import (
	"fmt"
	"os"
	"strings"
	"testing"

	cloudflare "github.com/cloudflare/ahocorasick"

	"github.com/needlebench/needlebench/corpus"
)

// BenchmarkOneShot sets Index beside strings.Index on many different short haystacks.
func BenchmarkOneShot(b *testing.B) {
	family, err := corpus.Lookup("short")
	if err != nil {
		b.Fatal(err)
	}
	for _, n := range []int{16, 32, 64, 128, 256} {
		for _, m := range []int{2, 4, 8, 16} {
			w, err := family.Generate(corpus.Params{N: n, M: m, K: 1, Seed: 1})
			if err != nil {
				b.Fatal(err)
			}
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

// BenchmarkDictionary sets adaptive beside cloudflare's own fastest pass, with no adapter.
func BenchmarkDictionary(b *testing.B) {
	const suite = "../../bench/engines/dictionary.toml"
	if _, err := os.Stat("/usr/share/dict/words"); err != nil {
		b.Skip(err)
	}
	plan, err := corpus.Suite(suite, corpus.Selection{Seed: 1})
	if err != nil {
		b.Fatal(err)
	}
	for _, c := range plan.Cases {
		w, err := c.Load()
		if err != nil {
			b.Fatal(err)
		}
		run := func(op, name string, prepare func() func()) {
			b.Run(fmt.Sprintf("op=%s/k=%d/alg=%s", op, len(w.Patterns), name), func(b *testing.B) {
				for call := prepare(); b.Loop(); {
					call()
				}
			})
		}
		run("search", "cloudflare", func() func() {
			library := cloudflare.NewMatcher(w.Patterns)
			return func() { library.Match(w.Text) }
		})
		run("search", "adaptive", func() func() {
			matcher, _ := compile(w.Patterns)
			return func() { matcher.CountDisjoint(w.Text) }
		})
		run("compile", "cloudflare", func() func() { return func() { cloudflare.NewMatcher(w.Patterns) } })
		run("compile", "adaptive", func() func() { return func() { compile(w.Patterns) } })
	}
}
