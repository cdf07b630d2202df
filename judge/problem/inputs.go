package problem

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
)

// At returns the input with a text of n bytes, or with a pattern of as many if there is no text.
func (h Hostile) At(n int) Input {
	p := corpus.Params{N: n, M: cmp.Or(h.M, n/4), K: 1, Seed: 1}
	if h.IsSet {
		p.K = max(1, n/4/p.M)
	}
	w, _ := corpus.Family{Text: cmp.Or(h.Text, h.Pattern), Pattern: cmp.Or(h.Pattern, `"a"`)}.Generate(p) // a test makes each
	patterns := names.Of(w.Patterns, func(pattern []byte) string { return string(pattern) })
	switch {
	case h.Text == "":
		return Input{Patterns: []string{string(w.Text)}}
	case h.Pattern == "":
		return Input{Text: string(w.Text)}
	}
	return Input{Text: string(w.Text), Patterns: slices.Compact(slices.Sorted(slices.Values(patterns)))}
}

// Describe gives the sizes that the recipes have at n.
func (h Hostile) Describe(n int) string {
	switch {
	case h.IsSet:
		return fmt.Sprintf("n = %s with %s patterns of m = %d", units.Count(n), units.Count(n/4/h.M), h.M)
	case h.Text == "" || h.Pattern == "" || h.M > 0:
		return "n = " + units.Count(n)
	}
	return fmt.Sprintf("n = %s and m = %s", units.Count(n), units.Count(n/4))
}

// hostileWords have long borders, long near-borders, or many short ones.
var hostileWords = []string{
	`cycle("a", n)`, `cycle("a", n-1) + "b"`, `"b" + cycle("a", n-1)`, `change(cycle("a", n), n/2, "b")`,
	`change(cycle("a", n), n/2, "bc")`, `cycle("ab", n)`, `cycle("ab", n-1) + "c"`, `fibonacci(n)`, `random("ab", n)`,
}

func hostileTexts(Hints) []Hostile {
	return names.Of(hostileWords, func(recipe string) Hostile { return Hostile{Text: recipe} })
}

// hostilePairs are the corpora that have recipes in lower-case letters, and some for a short pattern.
func hostilePairs(hints Hints) []Hostile {
	all := []Hostile{{Text: `cycle("a", n)`, Pattern: `cycle("a", m-1) + "b"`}}
	for _, family := range corpus.Families() {
		if family.Text != "" && !strings.HasPrefix(family.Name, "random") {
			all = append(all, Hostile{Text: family.Text, Pattern: family.Pattern})
		}
	}
	all = append(all, Hostile{Text: `cycle("ab", n)`, Pattern: `"ab"`, M: 2}, Hostile{Text: `cycle("ab", n)`, Pattern: `"abc"`, M: 3})
	return append(all, collidingPairs(hints)...)
}

// collidingPairs make a search that checks each hit of one of the file's hashes check every position.
func collidingPairs(hints Hints) (all []Hostile) {
	const mostHashes = 12
	if !hints.MayHash {
		return nil
	}
	for _, hash := range hints.Hashes[:min(len(hints.Hashes), mostHashes)] {
		for _, tail := range slices.Compact(hash.Tails()) {
			// Both are longer by the tail, which may be longer than the least size.
			all = append(all, Hostile{Text: fmt.Sprintf(`cycle("n", n+%d)`, len(tail)), Pattern: `cycle("n", m) + "` + tail + `"`})
		}
	}
	return all
}

func groupOf(name string, trials ...exam.Trial) Group {
	return Group{Name: name, Trials: slices.Values(trials)}
}

// shortWords are all of up to so many letters, and then some longer ones.
func shortWords(ofTwo, ofThree int) []string {
	const longer = 100
	words := slices.Concat(exam.Words("ab", ofTwo)[1:], exam.Words("abc", ofThree)[1:])
	slices.SortStableFunc(words, func(a, b string) int { return len(a) - len(b) })
	return append(words, exam.RandomWords(longer)...)
}

// largeGroup has each hostile input at a few hundred bytes, and at the longest.
func largeGroup(hostile []Hostile, longest int) Group {
	const past8Bits = 300
	return Group{Name: "the longest inputs", Trials: func(yield func(exam.Trial) bool) {
		for _, n := range slices.Compact([]int{past8Bits, longest}) {
			for _, h := range hostile {
				if in := h.At(n); !yield(exam.Trial{Patterns: in.Patterns, Texts: []string{in.Text}}) {
					return
				}
			}
		}
	}}
}

// hashedWords put two words that collide where a function may take them for equal: side by side, and mirrored.
func hashedWords(hints Hints) (words []string) {
	for _, t := range exam.Collisions(hints.Hashes) {
		words = append(words, t.Patterns[0]+t.Texts[0])
	}
	return append(words, exam.FalsePalindromes(hints.Hashes)...)
}

func reversed(word string) string {
	letters := []byte(word)
	slices.Reverse(letters)
	return string(letters)
}

// ofOneWord returns a coding site's problem that takes one string.
func ofOneWord(longest int, samples string) *Problem {
	return &Problem{
		Takes: string(Text), Longest: longest, Hostile: hostileTexts,
		Samples:  names.Of(strings.Fields(samples), func(word string) Input { return Input{Text: word} }),
		Excluded: []Excluded{{Name: "The empty string"}},
		Groups: func(hints Hints) []Group {
			more := groupOf("short words", exam.Trial{Texts: shortWords(12, 7)})
			more.IsMany = true
			return []Group{
				groupOf("short words", exam.Trial{Texts: shortWords(8, 5)}), more,
				groupOf("collisions of its own hashes", exam.Trial{Texts: hashedWords(hints)}), largeGroup(hostileTexts(hints), longest),
			}
		},
	}
}

// ofTwoWords returns one that takes two. The samples come in pairs.
func ofTwoWords(longest int, samples string, hostile ...Hostile) *Problem {
	p := &Problem{Takes: string([]rune{Text, Pattern}), Longest: longest, Samples: pairsOf(samples)}
	p.Excluded = []Excluded{{Name: "An empty string", Input: pair("", "a")}}
	p.Hostile = func(hints Hints) []Hostile { return slices.Concat(hostile, collidingPairs(hints)) }
	p.Groups = func(hints Hints) []Group {
		every := func(patterns, texts []string) (g Group) {
			return groupOf("short words", names.Of(patterns[1:], func(pattern string) exam.Trial {
				return exam.Trial{Patterns: []string{pattern}, Texts: texts[1:]}
			})...)
		}
		more := []Group{every(exam.Words("ab", 7), exam.Words("ab", 6)), every(exam.Words("abc", 3), exam.Words("abc", 6))}
		more[0].IsMany, more[1].IsMany = true, true
		return []Group{
			every(exam.Words("ab", 4), exam.Words("ab", 4)), groupOf("patterns that overlap themselves", exam.FewSmall()...),
			more[0], more[1], groupOf("collisions of its own hashes", exam.Collisions(hints.Hashes)...), largeGroup(hostile, longest),
		}
	}
	return p
}

func pairsOf(words string) (all []Input) {
	for two := range slices.Chunk(strings.Fields(words), 2) {
		all = append(all, pair(two[0], two[1]))
	}
	return all
}
