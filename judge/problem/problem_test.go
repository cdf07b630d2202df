package problem

import (
	"slices"
	"strings"
	"testing"

	"github.com/needlebench/needlebench/algorithms/kmp"
	"github.com/needlebench/needlebench/internal/exam"
)

// Package kmp finds each answer in linear time, and so in another way than the brute force here.
var solutions = map[*Kind]func(in Input) Value{
	all:        func(in Input) Value { return ListOf(kmp.Positions([]byte(in.Text), []byte(in.Patterns[0])), NumberOf) },
	find:       func(in Input) Value { return NumberOf(kmp.Index(in.Text, in.Patterns[0])) },
	count:      func(in Input) Value { return NumberOf(len(kmp.Positions([]byte(in.Text), []byte(in.Patterns[0])))) },
	contains:   func(in Input) Value { return BoolOf(strings.Contains(in.Text, in.Patterns[0])) },
	Table:      func(in Input) Value { return ListOf(kmp.LengthTable([]byte(in.Patterns[0])), NumberOf) },
	border:     func(in Input) Value { return StringOf(kmp.LongestBorder(in.Text)) },
	repetition: func(in Input) Value { return BoolOf(kmp.IsRepetition(in.Text)) },
	palindrome: func(in Input) Value { return StringOf(kmp.ShortestPalindrome(in.Text)) },
	removeAll:  func(in Input) Value { return StringOf(kmp.RemoveAll(in.Text, in.Patterns[0])) },

	countDisjoint:    func(in Input) Value { return NumberOf(strings.Count(in.Text, in.Patterns[0])) },
	repeatsToContain: func(in Input) Value { return NumberOf(kmp.RepeatsToContain(in.Text, in.Patterns[0])) },
	trend: func(in Input) Value {
		return NumberOf(kmp.CountTrend(trendNumbers(Text, in.Text), trendNumbers(Pattern, in.Patterns[0])))
	},
}

func TestEachKindPassesItsOwnSolutionAndNoOther(t *testing.T) {
	for kind, solve := range solutions {
		inputs := slices.Clone(kind.Samples)
		for trial := range kind.Groups(Hints{})[0].Trials {
			for _, text := range trial.Texts {
				inputs = append(inputs, Input{Text: text, Patterns: trial.Patterns})
			}
		}
		for _, in := range inputs {
			if kind.Allows(in) && kind.Forms[0].Judge(in, solve(in)) != nil {
				t.Fatalf("%s fails %v on %q", kind.Name, solve(in), in)
			}
		}
		for _, other := range Kinds {
			if other == kind || other.Twin == kind.Name || other.Takes != kind.Takes {
				continue
			}
			for _, form := range other.Forms {
				right := slices.DeleteFunc(slices.Clone(other.Samples), func(in Input) bool { return form.Judge(in, solve(in)) != nil })
				if 4*len(right) >= 3*len(other.Samples) && form.Refusal == "" && (other.AsNumbers == nil) == (kind.AsNumbers == nil) {
					t.Errorf("%s passes for %s on %d samples", kind.Name, form.Says, len(right))
				}
			}
		}
	}
}

func TestEveryHostileInputCanBeMade(t *testing.T) {
	for _, kind := range Kinds {
		for _, hostile := range kind.Hostile(HintsOf("x * 256 % 101", nil)) {
			if small, large := hostile.At(61), hostile.At(62_500); !kind.Allows(small) || large.Size() < 15_000 {
				t.Errorf("%s: %+v gives %q", kind.Name, hostile, small)
			}
		}
	}
}

func TestTheWaysToGiveManyPatternsMatches(t *testing.T) {
	in := Input{Text: "abab", Patterns: []string{"ab", "x", "bab"}}
	s, n := StringOf, NumberOf
	of := func(tag Tag, items ...Value) Value { return Value{Tag: tag, Items: items} }
	passes := func(got Value) bool {
		return slices.ContainsFunc(Many.Forms, func(form *Form) bool { return form.Judge(in, got) == nil && form.Op == "all" })
	}
	for _, right := range []Value{
		of(Map, s("ab"), of(List, n(0), n(2)), s("bab"), of(List, n(1))),
		of(Map, n(1), of(List, s("ab")), n(3), of(Set, s("bab"), s("ab"))),
		of(List, of(Tuple, n(0), s("ab")), of(Tuple, n(2), s("ab")), of(Tuple, n(1), s("bab"))),
		of(List, of(List, n(3), of(List, s("bab"), s("ab"))), of(List, n(1), of(List, s("ab")))),
		of(List, of(List, n(0), n(2)), of(List), of(List, n(1))),
		of(List, of(Tuple, n(0), n(2)), of(Tuple, n(2), n(4)), of(Tuple, n(1), n(4))),
	} {
		last := right
		last.Items = right.Items[:len(right.Items)-len(right.Items)/len(right.Parts())]
		if !passes(right) || passes(last) {
			t.Errorf("%v is judged wrongly, whole or without its last item", right)
		}
	}
}

func TestAFilesLiteralsAreHints(t *testing.T) {
	h := HintsOf("B, M = 53, 10**6 + 33; p = (1 << 61) - 1; q = (int)1e9+7 % 1_000_000_009; Math.pow(10, 4) + 7; chr(0x1F600)", []string{`\u00a7`, `<>`, `\uD83D\uDE80`, "x"})
	for _, want := range []uint64{1_000_033, 1<<61 - 1, 1_000_000_007, 1_000_000_009, 10_007} {
		if !slices.Contains(h.Hashes, exam.Hash{Base: 53, Modulus: want}) {
			t.Errorf("%d is no modulus; the numbers are %v", want, h.Numbers)
		}
	}
	if want := []string{"§", "<>", "🚀", "😀", "<", ">"}; !slices.Equal(h.Letters, want) {
		t.Errorf("the letters are %q, want %q", h.Letters, want)
	}
}
