package function

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/judge/problem"
)

// A Reading says where in a reply the function's answer is.
type Reading struct {
	From origin
	// Part, if above 0, is which of several results counts, from 1.
	Part int

	// The others are for text. As is asValue for anything else.
	As    meaning
	Lines lineChoice
	// After, if set, is a word that comes just before each number that counts.
	After string
	// IsCounted says that the first number is how many follow.
	IsCounted bool
	// Field is which word of a line is a pattern, with asRows. If it is negative, it counts from the end.
	Field int
}

type origin int

const (
	returned origin = iota
	kept            // in an argument
	keptAndCounted
	printed
)

type meaning int

const (
	asValue meaning = iota
	asNumbers
	asTruths
	asWord
	asRows  // a pattern and a number on each line
	asSpans // two numbers on each line
)

type lineChoice int

const (
	allLines lineChoice = iota
	lastLine
	allButLastLine
)

var (
	wordOrNumber = regexp.MustCompile(`-1\b|[0-9]{1,15}|\pL+`)
	negation     = regexp.MustCompile(`(?i)\b(not?|false|absent|none|nope|fail\w*)\b|n't|未|不|没`)
	consent      = regexp.MustCompile(`(?i)\b(yes|true|found|present|exists?|occurs|match\w*|contain\w*|is|success\w*)\b|找到|成功|是`)
)

// whole returns what the function really gave.
func (r Reading) whole(got reply) problem.Value {
	switch r.From {
	case kept:
		return got.kept
	case keptAndCounted:
		return problem.Value{Tag: problem.List, Items: got.kept.Items[:max(0, min(got.result.Number, len(got.kept.Items)))]}
	case printed:
		return problem.StringOf(strings.TrimSpace(strings.ReplaceAll(got.printed, "\r\n", "\n")))
	}
	return got.result
}

func (r Reading) read(got reply, in problem.Input) problem.Value {
	v := r.whole(got)
	if parts := v.Parts(); r.Part > 0 && len(parts) >= r.Part {
		// A false or an error beside it means no match.
		for i, other := range parts {
			if i != r.Part-1 && (other.Equal(problem.BoolOf(false)) || other.Tag == problem.Other && strings.HasPrefix(other.Text, "error(")) {
				return problem.Value{}
			}
		}
		v = parts[r.Part-1]
	}
	if r.As == asValue || v.Tag != problem.String {
		return v
	}

	lines := strings.Split(v.Text, "\n")
	switch r.Lines {
	case lastLine:
		lines = lines[len(lines)-1:]
	case allButLastLine:
		lines = lines[:len(lines)-1]
	}
	switch r.As {
	case asWord:
		return problem.StringOf(lines[0][strings.LastIndexAny(lines[0], " :")+1:])
	case asTruths:
		return problem.ListOf(lines, func(line string) problem.Value { return truthIn(line, in) })
	case asRows, asSpans:
		return r.rowsIn(lines)
	}
	numbers := numbersIn(strings.Join(lines, "\n"), r.After)
	if r.IsCounted && len(numbers) > 0 && numbers[0] != -1 {
		if numbers[0] != len(numbers)-1 {
			return problem.Value{Tag: problem.Other}
		}
		numbers = numbers[1:]
	}
	return problem.ListOf(numbers, problem.NumberOf)
}

func numbersIn(text, after string) (numbers []int) {
	word := ""
	for _, found := range wordOrNumber.FindAllString(text, -1) {
		if number, err := strconv.Atoi(found); err != nil {
			word = found
		} else if after == "" || word == after {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

func truthIn(line string, in problem.Input) problem.Value {
	for _, echoed := range append([]string{in.Text}, in.Patterns...) {
		if negation.MatchString(echoed) && echoed != strings.TrimSpace(line) {
			line = strings.Replace(line, echoed, "", 1)
		}
	}
	if isNo := line == "" || negation.MatchString(line); isNo || consent.MatchString(line) {
		return problem.BoolOf(!isNo)
	}
	return problem.Value{Tag: problem.Other}
}

func (r Reading) rowsIn(lines []string) problem.Value {
	rows := problem.Value{Tag: problem.List}
	for _, line := range lines {
		words := slices.DeleteFunc(wordOrNumber.FindAllString(line, -1), func(word string) bool { return word[0] <= '9' })
		numbers, field := numbersIn(line, r.After), r.Field
		if field < 0 {
			field += len(words)
		}
		if r.As == asSpans && len(numbers) > 0 {
			rows.Items = append(rows.Items, problem.ListOf(numbers, problem.NumberOf))
		} else if len(numbers) > 0 && field >= 0 && field < len(words) {
			rows.Items = append(rows.Items, problem.Value{
				Tag: problem.Tuple, Items: []problem.Value{problem.StringOf(words[field]), problem.ListOf(numbers, problem.NumberOf)},
			})
		}
	}
	return rows
}

// readings returns those that the replies could have, with those that leave nothing out first.
func readings(b Binding, in *problem.Problem, replies []reply) (all []Reading) {
	const mostParts = 3
	origins := []origin{returned, printed}
	switch {
	case b.Layout != "":
		origins = origins[1:]
	case b.keptRole() == positions:
		origins = []origin{keptAndCounted}
	case b.keptRole() != 0 && (b.keptRole() != problem.Text || in.Longest > 0 && changesText(in, replies)):
		origins = []origin{returned, kept, printed}
	}
	for _, from := range origins {
		var texts []string
		parts := 0
		for _, got := range replies {
			v := Reading{From: from}.whole(got)
			if v.Tag == problem.String && v.Text != "" {
				texts = append(texts, v.Text)
			}
			if isMixed := slices.ContainsFunc(v.Parts(), func(part problem.Value) bool { return part.Tag != v.Parts()[0].Tag }); v.Tag == problem.Tuple || v.Tag == problem.Map || isMixed {
				parts = max(parts, min(len(v.Parts()), mostParts))
			}
		}
		if from != printed {
			for part := range parts + 1 {
				all = append(all, Reading{From: from, Part: part})
			}
		}
		if texts != nil && from != kept {
			all = append(all, textReadings(from, in, texts)...)
		}
	}
	return all
}

func changesText(in *problem.Problem, replies []reply) bool {
	for i, got := range replies {
		if got.failure == "" && got.kept.Tag == problem.String && got.kept.Text != in.Samples[i].Text {
			return true
		}
	}
	return false
}

func textReadings(from origin, in *problem.Problem, texts []string) []Reading {
	const mostWords = 12
	counts := map[string]int{}
	for _, text := range texts {
		tokens := wordOrNumber.FindAllString(text, -1)
		for i := 1; i < len(tokens); i++ {
			if tokens[i][0] <= '9' && tokens[i-1][0] > '9' {
				counts[tokens[i-1]]++
			}
		}
	}
	commonest := slices.Sorted(maps.Keys(counts))
	slices.SortStableFunc(commonest, func(a, b string) int { return counts[b] - counts[a] })
	commonest = commonest[:min(len(commonest), mostWords)]

	all := []Reading{{As: asNumbers}, {As: asNumbers, IsCounted: true}}
	all = append(all, names.Of(commonest, func(word string) Reading { return Reading{As: asNumbers, After: word} })...)
	all = append(all, Reading{As: asNumbers, Lines: lastLine}, Reading{As: asNumbers, Lines: allButLastLine},
		Reading{As: asTruths}, Reading{As: asTruths, Lines: lastLine}, Reading{As: asWord, Lines: lastLine})
	if in == problem.Many.Problem {
		for _, field := range []int{0, 1, 2, 3, -1, -2} {
			for _, word := range append([]string{""}, commonest[:min(len(commonest), 3)]...) {
				all = append(all, Reading{As: asRows, Field: field, After: word})
			}
		}
		all = append(all, Reading{As: asSpans})
	}
	for i := range all {
		all[i].From = from
	}
	return all
}

// describe says what the reading leaves out, if anything.
func (r Reading) describe() string {
	switch {
	case r.IsCounted:
		return ", after their count"
	case r.After != "":
		return ", after the word " + strconv.Quote(r.After)
	case r.Lines == lastLine:
		return ", on its last line"
	case r.Lines == allButLastLine:
		return ", before a last line that is not judged"
	case r.Part > 0:
		return ", as part " + strconv.Itoa(r.Part) + " of its result"
	}
	return ""
}
