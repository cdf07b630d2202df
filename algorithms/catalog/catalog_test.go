package catalog_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/catalog"
	"github.com/needlebench/needlebench/algorithms/matchertest"
	"github.com/needlebench/needlebench/internal/mode"
)

// slowToCheck are the libraries, the variants of others, and the slower half of the rest.
var slowToCheck = []string{
	"regexp", "cloudflare", "bobusumisu", "petar", "petar-nfa", "coregx", "coregx-ismatch", "strcase",
	"kmp-sentinel", "kmp-index", "kmp-strong", "kmp-sentinel-table", "kmp-index-table",
	"naive", "horspool", "boyer-moore", "shift-or", "rabin-karp", "two-way", "aho-corasick", "adaptive",
}

// check is not parallel, as Check uses two cores itself, and its races wait for them.
func check(t *testing.T, algorithm algorithms.Algorithm) {
	t.Run(mode.JobName(algorithm.Name, algorithm.Mode()), func(t *testing.T) {
		if err := matchertest.Check(algorithm); err != nil {
			t.Fatal(err)
		}
	})
}

func TestContract(t *testing.T) {
	for _, algorithm := range catalog.All() {
		if !slices.Contains(slowToCheck, algorithm.Name) {
			check(t, algorithm)
		}
	}
}

func TestLongContract(t *testing.T) {
	if testing.Short() {
		t.Skip("make test-long runs this")
	}
	for _, algorithm := range catalog.All() {
		if slices.Contains(slowToCheck, algorithm.Name) && algorithm.Name != "adaptive" { // its own tests check each kernel
			check(t, algorithm)
		}
		// One stands for all that lower the text first, as they share that code. adaptive's own tests check its folding.
		if algorithm.Options.IgnoreCase && algorithm.Name != "adaptive" || algorithm.Name == "strings-index" {
			check(t, algorithm.IgnoringCase())
		}
		// Likewise for the other options, which only some of these take by themselves.
		if slices.Contains([]string{"strcase", "adaptive"}, algorithm.Name) {
			check(t, algorithm.FoldingUnicode().PreferringLongest())
		}
		if algorithm.Name == "strings-index" {
			check(t, algorithm.FoldingUnicode().In(algorithms.Mode{Chunk: 7}))
		}
		if slices.Contains([]string{"regexp", "petar", "adaptive"}, algorithm.Name) {
			check(t, algorithm.PreferringLongest())
		}
		if slices.Contains([]string{"kmp-length", "adaptive"}, algorithm.Name) {
			check(t, algorithm.WholeWords().PreferringLongest())
		}
	}
}

func TestPatternSets(t *testing.T) {
	word := func(shortest, longest int) *rapid.Generator[string] {
		return rapid.StringOfN(rapid.RuneFrom([]rune("abAé")), shortest, longest, -1)
	}
	for seed := range 100 {
		patterns, text := rapid.SliceOfN(word(1, 6), 0, 8).Example(seed), word(0, 80).Example(seed)
		for _, algorithm := range catalog.All() {
			if seed%2 == 1 {
				algorithm = algorithm.IgnoringCase()
			}
			if err := matchertest.CheckCase(algorithm, text, patterns...); err != nil {
				t.Fatal(err)
			}
		}
	}
}

// The race detector makes the whole contract too slow. These texts reach what is built or pooled during a search.
func TestConcurrentUse(t *testing.T) {
	patterns := []string{strings.Repeat("a", 20) + "b", "a", "ab", "cab"}
	for _, name := range []string{"adaptive", "aho-corasick", "cloudflare", "regexp", "petar", "bobusumisu"} {
		algorithm, err := catalog.Lookup(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, text := range []string{strings.Repeat("a", 999) + "b", strings.Repeat("cab-------", 60)} {
			for _, a := range []algorithms.Algorithm{algorithm, algorithm.IgnoringCase()} {
				if err := matchertest.CheckCase(a, text, patterns...); err != nil {
					t.Fatal(err)
				}
			}
		}
	}
}

func TestLookup(t *testing.T) {
	for _, want := range catalog.All() {
		if got, err := catalog.Lookup(want.Name); err != nil || got.Summary != want.Summary || got.Summary == "" {
			t.Errorf("Lookup(%q) = %q, %v", want.Name, got.Summary, err)
		}
	}
	if _, err := catalog.Lookup("kmp"); err == nil || !strings.Contains(err.Error(), "kmp-length") {
		t.Errorf("an unknown name gives %v, want a list of the known ones", err)
	}
}

func TestLimitsAreNamed(t *testing.T) {
	for name, pattern := range map[string]string{
		"regexp":     "\xff",
		"cloudflare": strings.Repeat("a", 1_000_001),
	} {
		algorithm, _ := catalog.Lookup(name)
		_, err := algorithm.Compile([][]byte{[]byte(pattern)})
		if !errors.Is(err, algorithms.ErrUnsupported) || !strings.Contains(err.Error(), algorithm.Limits) {
			t.Errorf("%s: got %v, want ErrUnsupported with %q", name, err, algorithm.Limits)
		}
	}
}
