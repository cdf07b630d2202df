// Package planted holds matchers with faults put there on purpose, to show that
// run, verify, hunt and compare catch them.
package planted

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strconv"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/kmp"
)

// All returns every planted matcher.
func All() []algorithms.Algorithm {
	return append(traps(),
		algorithms.FromIndex("misses-end", func(text, pattern []byte) int { return bytes.Index(text[:max(0, len(text)-1)], pattern) }),
		algorithms.FromIndex("only-ascii", onlyASCII),
		algorithms.FromIndex("panics", func(text, pattern []byte) int { return int(text[len(text)]) }),
		algorithms.FromIndex("blurts", func(text, pattern []byte) int { panic(fmt.Sprintf("no %s in %.100s", pattern, text)) }),
		algorithms.FromIndex("exits", func([]byte, []byte) int { os.Exit(7); return 0 }),
		algorithms.FromIndex("hangs", hang),
		algorithms.FromIndex("hoards", hoard),
		algorithms.FromIndex("scribbles", func(text, pattern []byte) int { clear(text); return -1 }),
		algorithms.FromIndex("chatters", func(text, pattern []byte) int { fmt.Print("{chatter"); return bytes.Index(text, pattern) }),
		algorithms.FromIndex("=<b>odd / name</b>|-8", bytes.Index),
		algorithms.Algorithm{Name: "takes-longest", Compile: algorithms.FromIndex("", bytes.Index).PreferringLongest().Compile},
		algorithms.Algorithm{Name: "dial", Compile: compileDial},
		algorithms.Algorithm{Name: "builds-late", Compile: compileLateBuilder},
		algorithms.Algorithm{Name: "stalls-once", Compile: compileStaller},
		algorithms.Algorithm{Name: "keeps-the-piece", Compile: compilePieceKeeper},
	)
}

func onlyASCII(text, pattern []byte) int {
	if slices.Max(pattern) >= utf8.RuneSelf {
		return -1
	}
	return bytes.Index(text, pattern)
}

func hang([]byte, []byte) int {
	for spins := 0; ; {
		spins++
	}
}

func hoard([]byte, []byte) int {
	for kept := [][]byte{}; ; {
		kept = append(kept, bytes.Repeat([]byte{byte(len(kept))}, 1<<20))
	}
}

// A dial is kmp-length, made slower by the percentage in PLANTED_SLOWDOWN: it
// searches that share of the text a second time.
type dial struct {
	algorithms.Matcher
	percent int
}

func compileDial(patterns [][]byte) (algorithms.Matcher, error) {
	percent, _ := strconv.Atoi(os.Getenv("PLANTED_SLOWDOWN")) // unset means none
	matcher, err := kmp.Length.Compile(patterns)
	return dial{matcher, min(percent, 100)}, err
}

func (d dial) Count(text []byte) int {
	d.Matcher.Count(text[:len(text)*d.percent/100])
	return d.Matcher.Count(text)
}

// A lateBuilder is kmp-length, but spends time and memory on the first long text that it counts in.
type lateBuilder struct {
	algorithms.Matcher
	table func() []byte
}

func compileLateBuilder(patterns [][]byte) (algorithms.Matcher, error) {
	matcher, err := kmp.Length.Compile(patterns)
	return lateBuilder{matcher, sync.OnceValue(func() []byte {
		time.Sleep(100 * time.Millisecond)
		return make([]byte, 4<<20)
	})}, err
}

func (b lateBuilder) Count(text []byte) int {
	if len(text) >= 1<<10 {
		b.table()
	}
	return b.Matcher.Count(text)
}
