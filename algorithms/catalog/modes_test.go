package catalog_test

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/catalog"
)

// allModes turns the options on in a different order for each seed.
func allModes(algorithm algorithms.Algorithm, seed int) []algorithms.Algorithm {
	options := []func(algorithms.Algorithm) algorithms.Algorithm{
		algorithms.Algorithm.IgnoringCase, algorithms.Algorithm.WholeWords, algorithms.Algorithm.PreferringLongest,
		algorithms.Algorithm.FoldingUnicode,
	}
	rand.New(rand.NewPCG(uint64(seed), 0)).Shuffle(len(options), reflect.Swapper(options))
	all := []algorithms.Algorithm{algorithm}
	for _, option := range options {
		for _, without := range all {
			all = append(all, option(without))
		}
	}
	return all
}

var (
	endsInWord   = regexp.MustCompile(`[_\pL\p{Nd}\pM]\z`)
	startsInWord = regexp.MustCompile(`\A[_\pL\p{Nd}\pM]`)
)

// hasBoundaries knows that 中 is the only letter here from a script with no spaces.
func hasBoundaries(text string, start, end int) bool {
	starts := !endsInWord.MatchString(text[max(0, start-utf8.UTFMax):start]) || strings.HasSuffix(text[:start], "中") || strings.HasPrefix(text[start:], "中")
	return starts && (!startsInWord.MatchString(text[end:]) || strings.HasSuffix(text[start:end], "中") || strings.HasPrefix(text[end:], "中"))
}

// endOf returns where a pattern ends that starts at an offset, or 0 if it does not.
func endOf(text string, start int, pattern string, in algorithms.Mode) int {
	if in.Unicode {
		for end := start + 1; end <= min(len(text), start+3*len(pattern)); end++ {
			if utf8.ValidString(text[start:end]) && strings.EqualFold(text[start:end], pattern) {
				return end
			}
		}
		return 0
	}
	found := text[start:min(len(text), start+len(pattern))]
	if in.IgnoreCase { // A is the only ASCII capital here
		found, pattern = strings.ReplaceAll(found, "A", "a"), strings.ReplaceAll(pattern, "A", "a")
	}
	if found != pattern {
		return 0
	}
	return start + len(pattern)
}

// bruteForce returns every occurrence, and those that do not overlap.
func bruteForce(text string, patterns []string, in algorithms.Mode) (all, apart []algorithms.Match) {
	resume := 0
	for start := range len(text) {
		var best algorithms.Match
		for i, pattern := range patterns {
			end := endOf(text, start, pattern, in)
			if end == 0 {
				continue
			}
			if in.Words && !hasBoundaries(text, start, end) {
				continue
			}
			all = append(all, algorithms.Match{Pattern: i, Start: start, End: end})
			if best.End == 0 || in.Longest && end > best.End {
				best = all[len(all)-1]
			}
		}
		if best.End > 0 && start >= resume {
			apart, resume = append(apart, best), best.End
		}
	}
	return all, apart
}

func TestEveryModeAgreesWithBruteForce(t *testing.T) {
	pieces := []string{
		"a", "a", "A", "b", " ", " ", "-", "_", "7", "é", "É", "中", "\u0301", "k", "\u212a", "\xc3", "\xa9", "\xff",
	}
	for seed := range 120 {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		draw := func(from []string, most int) (joined string) {
			for range 1 + random.IntN(most) {
				joined += from[random.IntN(len(from))]
			}
			return joined
		}
		all, pieces := pieces, pieces[:len(pieces)-3*min(1, seed%3)] // most patterns are UTF-8
		patterns := []string{draw(pieces, 2)}
		for range random.IntN(5) { // most hold an earlier one
			earlier := patterns[random.IntN(len(patterns))]
			next := []string{earlier + draw(pieces, 2), draw(pieces, 2) + earlier, earlier, draw(pieces, 3)}[random.IntN(4)]
			patterns = slices.Insert(patterns, random.IntN(len(patterns)+1), next)
		}
		text := draw(slices.Concat(all, patterns, patterns, []string{" ", " "}), 30+1500*(seed%20/19))

		wantAll, wantApart := map[algorithms.Mode][]algorithms.Match{}, map[algorithms.Mode][]algorithms.Match{}
		for _, a := range allModes(algorithms.Algorithm{}, seed) {
			wantAll[a.Mode()], wantApart[a.Mode()] = bruteForce(text, patterns, a.Mode())
		}
		for _, plain := range catalog.All() {
			for _, a := range allModes(plain, seed) {
				for _, chunk := range []int{0, []int{1, 7, 100, 4 << 10}[seed/5%4]} {
					inPieces := a.In(algorithms.Mode{Chunk: chunk})
					if err := agrees(inPieces, text, patterns, wantAll[a.Mode()], wantApart[a.Mode()]); err != nil {
						t.Fatalf("%s in %+v, for %q in %q: %v", a.Name, inPieces.Mode(), patterns, text, err)
					}
				}
			}
		}
	}
}

func agrees(a algorithms.Algorithm, text string, patterns []string, all, apart []algorithms.Match) error {
	var list [][]byte
	for _, pattern := range patterns {
		list = append(list, []byte(pattern))
	}
	m, err := a.Compile(list)
	needsUTF8 := a.Name == "regexp" || a.Mode().Unicode
	if needsUTF8 && !utf8.Valid(bytes.Join(list, []byte(" "))) {
		if errors.Is(err, algorithms.ErrUnsupported) {
			return nil
		}
		return fmt.Errorf("a pattern that is not UTF-8 gives %v", err)
	}
	if err != nil {
		return err
	}

	haystack := []byte(text)
	gotAll := slices.SortedFunc(m.All(haystack), func(a, b algorithms.Match) int { return cmp.Or(a.Start-b.Start, a.Pattern-b.Pattern) })
	gotApart := slices.Collect(algorithms.FindAll(m, haystack))
	first, found := m.Find(haystack)
	if !slices.Equal(gotAll, all) || !slices.Equal(gotApart, apart) || found != (len(all) > 0) || found && first != apart[0] ||
		m.Contains(haystack) != found || m.Count(haystack) != len(all) || m.CountDisjoint(haystack) != len(apart) ||
		!slices.Equal(slices.Sorted(slices.Values(algorithms.Which(m, haystack))), patternsOf(all)) {
		return fmt.Errorf("got %v, %v and first %v, want %v and %v", gotAll, gotApart, first, all, apart)
	}
	return nil
}

func patternsOf(matches []algorithms.Match) (patterns []int) {
	for _, match := range matches {
		patterns = append(patterns, match.Pattern)
	}
	slices.Sort(patterns)
	return slices.Compact(patterns)
}

func TestWholeWordsAgreeWithGrep(t *testing.T) {
	if _, err := exec.LookPath("grep"); err != nil {
		t.Skip("there is no grep here")
	}
	const text = "func (t *T) if_else(x2 int) { if x { return err, t.err; }; err2 = iferr\nif\nerr_ _err (err) x-x 9x }\n"
	patterns := []string{"if", "err", "x", "return", "func"}
	grep := exec.Command("grep", "-obwF", strings.Join(patterns, "\n"))
	grep.Stdin = strings.NewReader(text)
	want, err := grep.Output()
	if err != nil {
		t.Fatal(err)
	}

	for _, a := range catalog.All() {
		m, err := a.WholeWords().Compile(bytes.Fields([]byte(strings.Join(patterns, " "))))
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for match := range algorithms.FindAll(m, []byte(text)) {
			got += fmt.Sprintf("%d:%s\n", match.Start, patterns[match.Pattern])
		}
		if got != string(want) {
			t.Errorf("%s gives\n%swhere grep gives\n%s", a.Name, got, want)
		}
	}
}
