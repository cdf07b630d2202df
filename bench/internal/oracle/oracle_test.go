package oracle

import (
	"bytes"
	"iter"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
)

func TestAgreesWithTheStandardLibrary(t *testing.T) {
	for seed := range 3000 {
		letters := rapid.SampledFrom([]byte("aaaa "))
		w := corpus.Workload{
			Text:     rapid.SliceOfN(letters, 10, 60).Example(seed),
			Patterns: rapid.SliceOfN(rapid.SliceOfN(letters, 1, 7), seed%9, 9).Example(seed),
		}
		if seed%2 == 0 {
			w.Haystacks = []corpus.Span{{Start: 0, End: 4}, {Start: 4, End: 4}, {Start: 5, End: uint32(len(w.Text))}}
			w.PerHaystack = seed%4 == 0
		}
		w.Mode = corpus.Mode{Words: seed%3 == 0, Longest: seed%5 < 2}
		matcher, err := algorithms.FromIndex("", bytes.Index).In(w.Mode).Compile(w.Patterns)
		if err != nil {
			t.Fatal(err)
		}
		for op, got := range Solve(w) {
			if want := timed.Ask(matcher, op, w); got.Answer != want.Answer || !slices.Equal(got.Units, want.Units) {
				t.Fatalf("%s of %q in %q: got %d, want %d", op, w.Patterns, w.Text, got.Value, want.Value)
			}
		}
	}
}

func TestUnicodeCaseAgreesWithRegexp(t *testing.T) {
	characters := []string{"k", "K", "\u212a", "σ", "ς", "Σ", "i", "İ", "Ⱥ", "ⱥ"}
	for seed := range 500 {
		pieces := rapid.SliceOfN(rapid.SampledFrom(append(characters, "\xff", "\xe2")), 5, 40).Example(seed)
		pattern := strings.Join(rapid.SliceOfN(rapid.SampledFrom(characters), 1, 2).Example(seed), "")
		w := corpus.Workload{Text: []byte(strings.Join(pieces, "")), Patterns: [][]byte{[]byte(pattern)}}
		w.Mode.Unicode = true

		matches, first := regexp.MustCompile("(?i)"+pattern).FindAllIndex(w.Text, -1), -1
		if matches != nil {
			first = matches[0][0]
		}
		got := Solve(w)
		if got[operation.CountDisjoint].Value != len(matches) || got[operation.Find].Value != first {
			t.Fatalf("%+q in %+q: got %d from %d on, want %v",
				pattern, w.Text, got[operation.CountDisjoint].Value, got[operation.Find].Value, matches)
		}
	}
}

func TestAnswersWorkedOutByHand(t *testing.T) {
	type both struct{ value, bytes int }
	for name, c := range map[string]struct {
		text, patterns string
		mode           corpus.Mode
		lines          []corpus.Span
		// In the order contains, find, count, count-disjoint, which.
		want [5]both
	}{
		"no match":         {text: "abcabc", patterns: "cb", want: [5]both{{0, 6}, {-1, 6}, {0, 6}, {0, 6}, {0, 6}}},
		"overlaps":         {text: "-aaaaa", patterns: "aa", want: [5]both{{1, 3}, {1, 3}, {4, 6}, {2, 6}, {1, 3}}},
		"the lowest wins":  {text: "abab-", patterns: "aba ab b", want: [5]both{{1, 2}, {0, 3}, {5, 5}, {2, 5}, {3, 3}}},
		"equal patterns":   {text: "-ab-", patterns: "ab x ab", want: [5]both{{1, 3}, {1, 3}, {2, 4}, {1, 4}, {2, 4}}},
		"a trie":           {text: "ushers", patterns: "he she his hers s", want: [5]both{{1, 2}, {1, 4}, {5, 6}, {2, 6}, {4, 6}}},
		"a run in a trie":  {text: "aaaaab--", patterns: "aa a aaa ab b", want: [5]both{{1, 1}, {0, 2}, {14, 8}, {4, 8}, {5, 6}}},
		"only ASCII folds": {text: "@Z[z`A", patterns: "z a `", mode: corpus.Mode{IgnoreCase: true}, want: [5]both{{1, 2}, {1, 2}, {4, 6}, {4, 6}, {3, 6}}},
		"whole words":      {text: "é a_ ab a éa", patterns: "a ab", mode: corpus.Mode{Words: true}, want: [5]both{{1, 8}, {6, 8}, {2, 14}, {2, 14}, {2, 10}}},
		"the longest wins": {text: "-abab", patterns: "a ab b", mode: corpus.Mode{Longest: true}, want: [5]both{{1, 2}, {1, 3}, {6, 5}, {2, 5}, {3, 3}}},
		"lines": {text: "ab-|a|b-ab", patterns: "ab", lines: []corpus.Span{{Start: 0, End: 3}, {Start: 4, End: 5}, {Start: 6, End: 10}},
			want: [5]both{{2, 2 + 1 + 4}, {0 - 1 + 2, 7}, {2, 8}, {2, 8}, {2, 7}}},
	} {
		solved := Solve(corpus.Workload{Text: []byte(c.text), Patterns: bytes.Fields([]byte(c.patterns)), Mode: c.mode, Haystacks: c.lines})
		for i, op := range []corpus.Op{operation.Contains, operation.Find, operation.Count, operation.CountDisjoint, operation.Which} {
			if got := (both{solved[op].Value, int(solved[op].Bytes)}); got != c.want[i] {
				t.Errorf("%s: %s gives %+v, want %+v", name, op, got, c.want[i])
			}
		}
	}
}

func TestEverySearchIsSolvedForOneUnit(t *testing.T) {
	halves := []corpus.Span{{Start: 0, End: 4}, {Start: 4, End: 8}}
	solved := Solve(corpus.Workload{Text: []byte("--------"), Patterns: [][]byte{{'a'}}, Haystacks: halves, PerHaystack: true})
	for _, name := range operation.Names() {
		if got := solved[name]; name != operation.Compile && (got.Bytes != 4 || len(got.Units) != 2) {
			t.Errorf("%s passes %v bytes in each of %d units, want 4 in 2", name, got.Bytes, len(got.Units))
		}
	}
}

// Without that, the oracle would take quadratic time on the suite's own corpora.
func TestTheZCursorRemembersHowFarItHasMatched(t *testing.T) {
	cursor := &newZProber([][]byte{[]byte("aaab")}, newReading(corpus.Mode{})).cursors[0]
	cursor.hi = 0
	for offset, want := range []struct{ length, hi int }{{3, 3}, {4, 5}, {2, 5}, {1, 5}, {0, 5}} {
		if length := cursor.common([]byte("aaaab"), offset); length != want.length || cursor.hi != want.hi {
			t.Errorf("at %d: %d bytes agree, and it knows up to %d; want %+v", offset, length, cursor.hi, want)
		}
	}
}

func TestEveryPartOfAMatchIsChecked(t *testing.T) {
	w := corpus.Workload{Text: []byte("ab ab b"), Patterns: bytes.Fields([]byte("ab b"))}
	for name, spoil := range map[string]func([]algorithms.Match){
		"pattern": func(all []algorithms.Match) { all[1].Pattern ^= 1 },
		"start":   func(all []algorithms.Match) { all[1].Start-- },
		"end":     func(all []algorithms.Match) { all[1].End++ },
		"order":   slices.Reverse[[]algorithms.Match],
	} {
		sound, _ := algorithms.FromIndex("", bytes.Index).Compile(w.Patterns)
		for _, op := range []corpus.Op{operation.All, operation.FindAll} {
			got, want := timed.Ask(spoiled{sound, spoil}, op, w), Solve(w)[op]
			if mayDiffer := name == "order" && op == operation.All; got.Value != want.Value || (got.Digest == want.Digest) != mayDiffer {
				t.Errorf("%s with another %s gives %+v, and the oracle %+v", op, name, got.Answer, want.Answer)
			}
		}
	}
}

type spoiled struct {
	algorithms.Matcher
	spoil func([]algorithms.Match)
}

func (m spoiled) changed(matches iter.Seq[algorithms.Match]) iter.Seq[algorithms.Match] {
	all := slices.Collect(matches)
	m.spoil(all)
	return slices.Values(all)
}

func (m spoiled) All(text []byte) iter.Seq[algorithms.Match] { return m.changed(m.Matcher.All(text)) }
func (m spoiled) FindAll(text []byte) iter.Seq[algorithms.Match] {
	return m.changed(algorithms.FindAll(m.Matcher, text))
}
