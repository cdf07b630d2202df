package algorithms_test

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/ahocorasick"
	"github.com/needlebench/needlebench/algorithms/internal/word"
	"github.com/needlebench/needlebench/algorithms/matchertest"
	"github.com/needlebench/needlebench/internal/trait"
)

// backwards is a library that reports its matches from last to first, and
// refuses what FromMatches promises to keep from it.
func backwards(patterns [][]byte) (func(text []byte) iter.Seq[algorithms.Match], error) {
	for i, pattern := range patterns {
		if len(pattern) == 0 || slices.ContainsFunc(patterns[:i], func(other []byte) bool { return bytes.Equal(pattern, other) }) {
			panic("an empty or a repeated pattern reached the library")
		}
	}
	_ = patterns[0]
	return func(text []byte) iter.Seq[algorithms.Match] {
		return func(yield func(algorithms.Match) bool) {
			for start := len(text) - 1; start >= 0; start-- {
				for i, pattern := range slices.Backward(patterns) {
					if bytes.HasPrefix(text[start:], pattern) && !yield(algorithms.Match{Pattern: i, Start: start, End: start + len(pattern)}) {
						return
					}
				}
			}
		}
	}, nil
}

func randomWords(random *rand.Rand, letters string, count, longest int) []string {
	words, choice := make([]string, count), []rune(letters)
	for i := range words {
		for range 1 + random.IntN(longest) {
			words[i] += string(choice[random.IntN(len(choice))])
		}
	}
	return words
}

func TestFromMatchesKeepsTheContract(t *testing.T) {
	algorithm := algorithms.FromMatches("backwards", backwards)
	random := rand.New(rand.NewPCG(1, 1))
	for seed := range 200 {
		patterns, text := randomWords(random, "abA", random.IntN(9), 4), randomWords(random, "abA", 1, 60)[0]
		if seed%50 == 1 { // past several of the stretches that the adapter orders at a time
			text = strings.Repeat(text+strings.Repeat("-", 200), 350)
		}
		for _, a := range []algorithms.Algorithm{algorithm, algorithm.IgnoringCase()} {
			if err := matchertest.CheckCase(a, text, patterns...); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestALibrarysOwnCallIsUsed(t *testing.T) {
	const marker = 42
	algorithm := algorithms.FromCalls("own", func(patterns [][]byte) (algorithms.Calls, error) {
		all, err := backwards(patterns)
		return algorithms.Calls{All: all, Count: func([]byte) int { return marker }}, err
	})
	for _, c := range []struct {
		patterns string
		want     int
	}{{"a b", marker}, {"a a", 4}} { // the library would count equal patterns once
		matcher, err := algorithm.Compile(bytes.Fields([]byte(c.patterns)))
		if err != nil {
			t.Fatal(err)
		}
		derived := matcher.(trait.Deriver).Derives("count")
		if got := matcher.Count([]byte("aba")); got != c.want || derived != (c.want != marker) {
			t.Errorf("%s: Count = %d, want %d; derived is %v", c.patterns, got, c.want, derived)
		}
	}
}

func TestALibrarysErrorDeclines(t *testing.T) {
	tooMany := errors.New("too many")
	algorithm := algorithms.FromCalls("picky", func([][]byte) (algorithms.Calls, error) { return algorithms.Calls{}, tooMany })
	if _, err := algorithm.Compile([][]byte{[]byte("a")}); !errors.Is(err, tooMany) || !errors.Is(err, algorithms.ErrUnsupported) {
		t.Errorf("got %v", err)
	}
}

// The text has 4 million occurrences, which would take 96 MB.
func TestWholeWordsDoNotKeepEveryOccurrence(t *testing.T) {
	patterns := [][]byte{bytes.Repeat([]byte("x"), 10_000)}
	for size := range 100 {
		patterns = append(patterns, bytes.Repeat([]byte("-"), size+1))
	}
	matcher, err := ahocorasick.Algorithm.WholeWords().Compile(patterns)
	if err != nil {
		t.Fatal(err)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	match, _ := matcher.Find(bytes.Repeat([]byte("-"), 40_000))
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 16<<20 ||
		match != (algorithms.Match{Pattern: 1, End: 1}) {
		t.Errorf("found %+v, and allocated %d bytes", match, allocated)
	}
}

func ExampleAlgorithm_IgnoringCase() {
	algorithm := algorithms.FromIndex("mine", bytes.Index).IgnoringCase()
	matcher, _ := algorithm.Compile([][]byte{[]byte("café"), []byte("CAFé")})
	fmt.Println(matcher.Count([]byte("Café, CAFÉ")))
	// Output: 2
}

func ExampleFindAll() {
	patterns, replacements := bytes.Fields([]byte("password pass word")), []string{"********", "****", "term"}
	matcher, _ := algorithms.FromIndex("mine", bytes.Index).Compile(patterns)

	text := []byte("a password is a word that lets you pass")
	var replaced []byte
	copied := 0
	for match := range algorithms.FindAll(matcher, text) {
		replaced = append(replaced, text[copied:match.Start]...)
		replaced = append(replaced, replacements[match.Pattern]...)
		copied = match.End
	}
	fmt.Printf("%s%s\n", replaced, text[copied:])
	// Output: a ******** is a term that lets you ****
}

// wholeOnly is a library with an option of its own for whole words. It takes the ends of its text for those of words.
func wholeOnly(patterns [][]byte) (func(text []byte) iter.Seq[algorithms.Match], error) {
	return func(text []byte) iter.Seq[algorithms.Match] {
		return func(yield func(algorithms.Match) bool) {
			for end := range len(text) + 1 {
				for i, pattern := range patterns {
					match := algorithms.Match{Pattern: i, Start: end - len(pattern), End: end}
					if bytes.HasSuffix(text[:end], pattern) && word.IsWhole(text, match.Start, end) && !yield(match) {
						return
					}
				}
			}
		}
	}, nil
}

func TestALibrarysOwnWholeWordsSeeTheirNeighbours(t *testing.T) {
	fromMatches := algorithms.FromMatches("", wholeOnly).Compile
	for name, compile := range map[string]func([][]byte) (algorithms.Matcher, error){
		"FromMatches": fromMatches,
		"FromCalls": algorithms.FromCalls("", func(patterns [][]byte) (algorithms.Calls, error) {
			all, err := wholeOnly(patterns)
			return algorithms.Calls{Walk: func(text []byte, yield func(algorithms.Match) bool) { all(text)(yield) }}, err
		}).Compile,
		"only Matcher's methods": func(patterns [][]byte) (algorithms.Matcher, error) {
			m, err := fromMatches(patterns)
			return struct{ algorithms.Matcher }{m}, err
		},
	} {
		a := algorithms.FromMatches(name, backwards)
		a.Options = algorithms.Mode{Words: true}
		a.CompileIn = func(patterns [][]byte, _ algorithms.Mode) (algorithms.Matcher, error) { return compile(patterns) }
		if err := matchertest.CheckCase(a.WholeWords(), "a a", "a ", "a"); err != nil {
			t.Error(err)
		}
		const letters = "aa -é中"
		random := rand.New(rand.NewPCG(1, 1))
		for seed := range 240 {
			patterns := randomWords(random, letters, 1+random.IntN(6), 3)
			text := strings.Repeat(randomWords(random, letters, 1, 30)[0], 1+seed%5*seed/8)
			in := algorithms.Mode{Words: true, Longest: seed&1 != 0, Unicode: seed&2 != 0, Chunk: seed & 4}
			if err := matchertest.CheckCase(a.In(in), text, patterns...); err != nil {
				t.Fatal(err)
			}
		}
	}
}

// Whether a match is a whole word may hang on the last of the four bytes after it, wherever the stream is cut.
func TestAStreamWaitsForTheWholeNeighbour(t *testing.T) {
	for _, algorithm := range []algorithms.Algorithm{algorithms.FromIndex("index", bytes.Index), ahocorasick.Algorithm} {
		for chunk := 1; chunk <= 9; chunk++ {
			m, _ := algorithm.In(algorithms.Mode{Words: true, Chunk: chunk}).Compile([][]byte{[]byte("ab")})
			for text, want := range map[string]int{"ab𐐀 ab😀 𐐀ab 😀ab": 2, "ab€ abé ab": 2} {
				if got := m.Count([]byte(text)); got != want {
					t.Errorf("%s finds %d in %q, in pieces of %d", algorithm.Name, got, text, chunk)
				}
			}
		}
	}
}
