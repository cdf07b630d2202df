package kmp_test

import (
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/needlebench/needlebench/algorithms/kmp"
)

func same[T any](t *testing.T, call string, got, want T) {
	t.Helper()
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Fatalf("%s = %v, want %v", call, got, want)
	}
}

func checkStrings(t *testing.T, s, part string) {
	of := func(name string) string { return fmt.Sprintf("%s of %q (and %q)", name, s, part) }
	same(t, of("LengthTable"), kmp.LengthTable([]byte(s)), bruteTable(s, 0))
	same(t, of("SentinelTable"), kmp.SentinelTable([]byte(s)), bruteTable(s, 0, -1))
	same(t, of("IndexTable"), kmp.IndexTable([]byte(s)), bruteTable(s, -1))
	same(t, of("Index"), kmp.Index(s, part), bruteIndex(s, part))
	same(t, of("Positions"), kmp.Positions([]byte(s), []byte(part)), brutePositions(s, part))
	same(t, of("LongestBorder"), kmp.LongestBorder(s), bruteBorder(s))
	same(t, of("IsRepetition"), kmp.IsRepetition(s), bruteIsRepetition(s))
	same(t, of("ShortestPalindrome"), kmp.ShortestPalindrome(s), brutePalindrome(s))
	same(t, of("RemoveAll"), kmp.RemoveAll(s, part), bruteRemoveAll(s, part))
	same(t, of("RepeatsToContain"), kmp.RepeatsToContain(s, part), bruteRepeats(s, part))
	same(t, of("RepeatsToContain, swapped,"), kmp.RepeatsToContain(part, s), bruteRepeats(part, s))
}

func TestAgainstBruteForce(t *testing.T) {
	values := rapid.SliceOfN(rapid.SampledFrom([]int{math.MinInt, 0, 1, math.MaxInt}), 0, 20)
	trends := rapid.SliceOfN(rapid.IntRange(-1, 1), 0, 3)
	for seed := range 3000 {
		letters := rapid.SampledFrom([]byte([]string{"ab", "ab#", "\x00\xff#é"}[seed%3]))
		checkStrings(t, string(rapid.SliceOfN(letters, 0, 40).Example(seed)), string(rapid.SliceOfN(letters, 0, 6).Example(-seed-1)))
		v, trend := values.Example(seed), trends.Example(seed)
		same(t, fmt.Sprint("CountTrend of ", v, trend), kmp.CountTrend(v, trend), bruteTrend(v, trend))
	}
}

// Joining s and its reversal with a separator finds too long a border when s holds it.
func TestNoSeparatorIsSpecial(t *testing.T) {
	for b := range 256 {
		separator := string([]byte{byte(b)})
		for _, s := range []string{separator, "a" + separator + "a", separator + separator + "x"} {
			checkStrings(t, s, separator)
		}
	}
}

// Stepping back by one, and not along the table, ends the first on a border of 2.
func TestFallbackFollowsTheTable(t *testing.T) {
	for s, want := range map[string]string{"abcabb": "", "ababb": "", "aabaaab": "aab"} {
		same(t, "LongestBorder of "+s, kmp.LongestBorder(s), want)
	}
}

// BenchmarkToolkit runs each function on its worst case, and brute force on a size that it can finish.
func BenchmarkToolkit(b *testing.B) {
	for _, size := range []struct {
		n     int
		brute bool
	}{{2000, true}, {2000, false}, {1_000_000, false}, {10_000_000, false}} {
		a := strings.Repeat("a", size.n)
		s, half, lopsided := a[1:]+"b", a[:size.n/2]+"b", a[:size.n/2]+"b"+a[:size.n/4]
		nested := a[:size.n/2] + strings.Repeat("b", size.n/2)
		raw, rawHalf := []byte(s), []byte(half)
		values, trend := make([]int, size.n), append(make([]int, size.n/2), 1)
		for _, f := range []struct {
			name        string
			fast, brute func()
		}{
			{"LengthTable", func() { runtime.KeepAlive(kmp.LengthTable(raw)) }, func() { runtime.KeepAlive(bruteTable(s, 0)) }},
			{"SentinelTable", func() { runtime.KeepAlive(kmp.SentinelTable(raw)) }, func() { runtime.KeepAlive(bruteTable(s, 0, -1)) }},
			{"IndexTable", func() { runtime.KeepAlive(kmp.IndexTable(raw)) }, func() { runtime.KeepAlive(bruteTable(s, -1)) }},
			{"Index", func() { runtime.KeepAlive(kmp.Index(s, half)) }, func() { runtime.KeepAlive(bruteIndex(s, half)) }},
			{"Positions", func() { runtime.KeepAlive(kmp.Positions(raw, rawHalf)) }, func() { runtime.KeepAlive(brutePositions(s, half)) }},
			{"LongestBorder", func() { runtime.KeepAlive(kmp.LongestBorder(s)) }, func() { runtime.KeepAlive(bruteBorder(s)) }},
			{"IsRepetition", func() { runtime.KeepAlive(kmp.IsRepetition(s)) }, func() { runtime.KeepAlive(bruteIsRepetition(s)) }},
			{"ShortestPalindrome", func() { runtime.KeepAlive(kmp.ShortestPalindrome(lopsided)) }, func() { runtime.KeepAlive(brutePalindrome(lopsided)) }},
			{"RemoveAll", func() { runtime.KeepAlive(kmp.RemoveAll(nested, "ab")) }, func() { runtime.KeepAlive(bruteRemoveAll(nested, "ab")) }},
			{"RepeatsToContain", func() { runtime.KeepAlive(kmp.RepeatsToContain(s, half)) }, func() { runtime.KeepAlive(bruteRepeats(s, half)) }},
			{"CountTrend", func() { runtime.KeepAlive(kmp.CountTrend(values, trend)) }, func() { runtime.KeepAlive(bruteTrend(values, trend)) }},
		} {
			call, how := f.fast, "kmp"
			if size.brute {
				call, how = f.brute, "brute"
			}
			b.Run(fmt.Sprintf("func=%s/how=%s/n=%d", f.name, how, size.n), func(b *testing.B) {
				for b.Loop() {
					call()
				}
			})
		}
	}
}
