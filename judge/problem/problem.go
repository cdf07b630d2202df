// Package problem describes what a user's function may be meant to do. Each Kind is data: what it takes,
// the ways to give its answer, and the inputs that show whether it is right and linear. To add one, write a
// file like repetition.go, and list it in Kinds.
package problem

import (
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/names"
)

// Kinds has them all. Where a function fits two equally well, the first counts.
var Kinds = []*Kind{
	all, findAll, find, count, countDisjoint, contains, Many, Table, zArray,
	border, repetition, palindrome, repeatsToContain, removeAll, trend,
}

// Named returns the Kind of that name.
func Named(name string) (*Kind, error) {
	return names.Find("kind", name, Kinds, func(k *Kind) string { return k.Name })
}

// A Kind is one problem.
type Kind struct {
	Name string
	*Problem
	// Names matches what coding sites call it, in lower case and with nothing between the words.
	Names *regexp.Regexp
	// Forms are the ways to give its answer, the likeliest first.
	Forms []*Form
	// Twin is the kind that differs only in whether matches may overlap.
	Twin string
}

// A Problem is what kinds with the same parameters may share.
type Problem struct {
	// Takes has a letter for each parameter: Text, Pattern or Patterns.
	Takes string
	// AsNumbers, if set, makes each of those a list of numbers.
	AsNumbers func(role rune, word string) []int

	// Samples are easy, so that a function with a bug still gets most of them right.
	Samples []Input
	// Groups are the inputs that judge it, the smallest first.
	Groups  func(Hints) []Group
	Hostile func(Hints) []Hostile

	// Longest is set for a coding site's problem, and is the longest input that its statement allows.
	// Such a statement also allows only lower-case letters, and no empty string.
	Longest int
	// Excluded are inputs whose answer is a convention. What a function does with them is only noted.
	Excluded []Excluded
}

// The parameters.
const (
	Text     = 'T'
	Pattern  = 'P'
	Patterns = 'S'
)

// An Input has no Text or no Patterns if its problem takes none.
type Input struct {
	Text     string
	Patterns []string
	// Unit is what the function's positions count.
	Unit engine.Unit
}

func pair(text, pattern string) Input { return Input{Text: text, Patterns: []string{pattern}} }

// Size returns its bytes.
func (in Input) Size() int {
	size := len(in.Text)
	for _, pattern := range in.Patterns {
		size += len(pattern)
	}
	return size
}

// Argument returns one of the parameters.
func (p *Problem) Argument(role rune, in Input) Value {
	word := in.Text
	switch role {
	case Patterns:
		return ListOf(in.Patterns, StringOf)
	case Pattern:
		word = in.Patterns[0]
	}
	if p.AsNumbers == nil {
		return StringOf(word)
	}
	return ListOf(p.AsNumbers(role, word), NumberOf)
}

// Allows reports whether the input is one that has an answer. What equal patterns give is a convention.
func (p *Problem) Allows(in Input) bool {
	switch {
	case slices.Contains(in.Patterns, ""), in.Text == "" && p.Longest > 0:
		return false
	case p.Takes == string(Text):
		return true
	case p.AsNumbers != nil:
		return len(in.Patterns) == 1 && len(in.Text) >= len(in.Patterns[0])
	case !strings.ContainsRune(p.Takes, Patterns):
		return len(in.Patterns) == 1
	}
	return len(in.Patterns) > 0 && len(slices.Compact(slices.Sorted(slices.Values(in.Patterns)))) == len(in.Patterns)
}

// An Excluded input has a name, such as "The empty pattern".
type Excluded struct {
	Name string
	Input
}

// A Form is one way to give an answer.
type Form struct {
	// Says ends the phrase "it returns".
	Says string
	// Judge returns nil if the result is right.
	Judge func(in Input, got Value) *Mistake

	// Op and Read are set for a search. Read returns an engine's answer to that operation, or nil and false.
	Op   string
	Read func(in Input, got Value) (answer []int, isOne bool)

	// A form that is Meant to be another is a mistake, which Flaw describes. With IsForJudges, it is none in a whole program.
	Meant       *Form
	Flaw        string
	IsForJudges bool
	// Refusal, if set, says why a function of this form is not judged.
	Refusal string
}

// A Mistake has the answer, or else a sentence that says what is wrong.
type Mistake struct {
	Want Value
	Why  string
}

// exactly is the Form of a problem with one answer, which is found by brute force.
func exactly(says string, answer func(Input) Value) *Form {
	return &Form{Says: says, Judge: func(in Input, got Value) *Mistake {
		want := answer(in)
		if isTrue, isOne := got.truth(); want.Tag == Bool && isOne {
			got = BoolOf(isTrue)
		}
		if got.single().Equal(want) || got.Tag == None && want.IsNothing() {
			return nil
		}
		return &Mistake{Want: want}
	}}
}

// A Group is the inputs of one sort.
type Group struct {
	// Name is for saying that they were left out.
	Name   string
	Trials iter.Seq[exam.Trial]
	// IsMany says that they are too many for a whole program, which is started for each.
	IsMany bool
}

// A Hostile input is two recipes, which are tried at growing sizes.
type Hostile struct {
	Text, Pattern string
	// M is the length of a pattern, or 0 for a quarter of the text's. With IsSet, the patterns fill a quarter.
	M     int
	IsSet bool
}
