package problem

import (
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
)

// Search is the problem of one pattern in one text.
var Search = &Problem{
	Takes: string([]rune{Text, Pattern}),
	// Each way to answer differs on most. In the last seven the pattern is there only around the text's end, and mostly with gaps too.
	Samples: pairsOf(`cccabdccabdcc abd  ccccdeccdecccdecc de  cdefghijcd ghi  abcabdabcd abc  dddddkdkddkd k  mississippi ssi
		ffffffxyz xyz  eeaaabeeaaaabee aab  ggabababcggababcg ababc  hhhaaaahh aa  hhababahh aba
		ycdefcdx xy  bccccca ab  bcadbfca abc  rxpxqxrpq pqr  nokmnmom mno  egfge ee  trtstrs rst`),
	Groups:   func(hints Hints) []Group { return examGroups(hints, 1) },
	Hostile:  hostilePairs,
	Excluded: []Excluded{{Name: "The empty pattern", Input: pair("abc", "")}},
}

// examGroups are those of verify with up to so many patterns, thinned, and with no text past about a megabyte.
func examGroups(hints Hints, mostPatterns int) []Group {
	var own []exam.Trial
	for _, letter := range hints.Letters {
		own = append(own, exam.AroundLetter(letter)...)
	}
	groups := []Group{
		groupOf("the smallest inputs", exam.FewSmall()...),
		groupOf("collisions of its own hashes", exam.Collisions(hints.Hashes)...),
		{Name: "its own characters", Trials: slices.Values(own), IsMany: true},
	}
	topics := []string{exam.SmallInputs, exam.UTF8, exam.AnyBytes, exam.Sets, exam.Hashes, exam.LargeSizes}
	for _, g := range append(exam.OnTopics(exam.Groups(mode.Mode{}), topics...), exam.UsualSeams) {
		thinned := func(yield func(exam.Trial) bool) {
			for t := range g.Trials {
				if g.Topic == exam.SmallInputs || g.Topic == exam.UTF8 {
					t = t.Thinned(64, 32)
				}
				if len(t.Patterns) <= mostPatterns && !yield(t) {
					return
				}
			}
		}
		isMany := g.Topic != exam.LargeSizes && !strings.HasSuffix(g.Kind, "some sets")
		groups = append(groups, Group{Name: strings.TrimPrefix(g.Kind, "some "), Trials: thinned, IsMany: isMany})
	}
	return groups
}

var (
	all           = &Kind{Name: operation.All, Problem: Search, Twin: operation.FindAll, Forms: positionForms(operation.All, "every position, overlaps too")}
	findAll       = &Kind{Name: operation.FindAll, Problem: Search, Twin: operation.All, Forms: positionForms(operation.FindAll, "every position, with no overlaps")}
	find          = &Kind{Name: operation.Find, Problem: Search, Forms: append(positionForms(operation.Find, "the first position"), lastPosition)}
	count         = &Kind{Name: operation.Count, Problem: Search, Twin: operation.CountDisjoint, Forms: numberForms(operation.Count, "a count, overlaps too")}
	countDisjoint = &Kind{Name: operation.CountDisjoint, Problem: Search, Twin: operation.Count, Forms: numberForms(operation.CountDisjoint, "a count, with no overlaps")}
	contains      = &Kind{Name: operation.Contains, Problem: Search, Forms: numberForms(operation.Contains, "whether there is a match")}
)

var lastPosition = func() *Form {
	form := exactly("the last position", func(in Input) Value { return NumberOf(strings.LastIndex(in.Text, in.Patterns[0])) })
	form.Refusal = "returns the last position, which is not checked"
	return form
}()

func (in Input) matches() []exam.Match { return exam.Occurrences(in.Text, in.Patterns, mode.Mode{}) }

// searchForm takes a function that writes the right answer as the form does.
func searchForm(op, says string, read func(Input, Value) ([]int, bool), mistake func(in Input, got, want []int) *Mistake) *Form {
	return &Form{Says: says, Op: op, Read: read, Judge: func(in Input, got Value) *Mistake {
		matches := in.matches()
		answer, isOne := read(in, got)
		if isOne && exam.Judge(op, answer, matches) == nil {
			return nil
		}
		return mistake(in, answer, exam.Answer(op, matches))
	}}
}

func numberForms(op, says string) []*Form {
	read := func(_ Input, got Value) ([]int, bool) {
		if isTrue, isOne := got.truth(); op == operation.Contains || got.IsNothing() {
			return []int{BoolOf(isTrue).Number}, isOne
		}
		return []int{got.single().Number}, got.single().Tag == Number
	}
	return []*Form{searchForm(op, says, read, func(_ Input, _, want []int) *Mistake {
		if op == operation.Contains {
			return &Mistake{Want: BoolOf(want[0] == 1)}
		}
		return &Mistake{Want: NumberOf(want[0])}
	})}
}

// An anchor says where in a match its position lies.
type anchor struct {
	says, flaw string
	isAtEnd    bool
	add        int
}

var anchors = []anchor{
	{},
	{says: ", from 1", add: 1, flaw: "every position is one too high, so it may count from 1."},
	{says: ", at the match's last letter", isAtEnd: true, add: -1, flaw: "its positions are the matches' ends, and not their starts."},
	{says: ", just after the match", isAtEnd: true, flaw: "its positions lie just after the matches, and not at their starts."},
	{add: -1, flaw: "every position is one too low."},
}

func (a anchor) shift(in Input, pattern string) int {
	if a.isAtEnd {
		return a.add + in.Unit.Length(pattern)
	}
	return a.add
}

func positionForms(op, says string) []*Form {
	forms := []*Form{positionForm(op, says, anchors[0], false)}
	if op == operation.Find {
		forms = append(forms, positionForm(op, says+", or else the text's length", anchors[0], true))
	}
	for _, a := range anchors[1:] {
		form := positionForm(op, says+a.says, a, false)
		form.Meant, form.Flaw, form.IsForJudges = forms[0], a.flaw, a.says != ""
		forms = append(forms, form)
	}
	return forms
}

func positionForm(op, says string, a anchor, noneIsLength bool) *Form {
	read := func(in Input, got Value) (answer []int, isOne bool) {
		starts, isOne := got.numbers()
		if op == operation.Find {
			got = got.single()
			starts, isOne = []int{got.Number}, got.Tag == Number
		}
		isLone := isOne && len(starts) == 1
		if got.IsNothing() || isLone && (noneIsLength && starts[0] == in.Unit.Length(in.Text) || a.add > 0 && starts[0] == 0) {
			return nil, true
		}
		shift := a.shift(in, in.Patterns[0])
		for i := range starts {
			starts[i] -= shift
		}
		in.Unit.ToBytes(starts, in.Text)
		for _, start := range starts {
			answer = append(answer, 0, start, start+len(in.Patterns[0]))
		}
		return answer, isOne
	}
	return searchForm(op, says, read, func(in Input, _, want []int) *Mistake {
		at, position := 0, a.shift(in, in.Patterns[0])
		positions := ListOf(exam.Matches(want), func(match exam.Match) Value {
			at, position = match.Start, position+in.Unit.Length(in.Text[at:match.Start])
			return NumberOf(position)
		})
		switch {
		case len(want) == 0:
			return &Mistake{Why: "There is no match."}
		case op == operation.Find:
			return &Mistake{Want: positions.single()}
		}
		return &Mistake{Want: positions}
	})
}
