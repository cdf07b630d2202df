package function

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/judge/problem"
)

// The roles that a parameter can have, besides those of a problem.
const (
	textLength    = 'N'
	patternLength = 'M'
	patternCount  = 'K'
	zero          = 'Z' // the offset to start from
	modulus       = 'Q' // of a rolling hash
	base          = 'D'
	exactTable    = 'b' // zeros for it to fill, one for each letter
	roomyTable    = 'B' // two more than that
	positions     = 'C' // room for a position at each letter; it returns how many there are
	emptyList     = 'E' // for it to add to, or in C the place for a count
	wordLength    = 'X' // of the only string, for reading a table that C returns
	input         = 'U' // of a program

	object = 'R' // that the first step made
	built  = 'L' // the result of the step that was given the patterns
	item   = 'I' // each pattern in turn
	index  = '#' // and its number
)

// These are given to a function that takes its hash as parameters.
const textbookBase, textbookModulus = 256, 101

// A Binding is one way to call a function: any steps that prepare for it, and then itself.
type Binding struct {
	Steps []Step
	// Feeder is the step that is given the patterns, if that is not the first or the last.
	Feeder int
	// Layout is a program's input, with a role in place of each value.
	Layout string
	// Lengths is the unit of the strings that it is given.
	Lengths engine.Unit
	InBytes bool

	signs int // that it is the right one
}

// A Step has a role for each argument.
type Step struct {
	Function, Roles string
	signature       *signature
}

func (b Binding) last() Step { return b.Steps[len(b.Steps)-1] }

func (b Binding) roles() string {
	return strings.Join(names.Of(b.Steps, func(s Step) string { return s.Roles }), "")
}

func (b Binding) has(role rune) bool { return strings.ContainsRune(b.roles(), role) }

// valueRoles returns those whose values are sent, each once.
func (b Binding) valueRoles() (roles []rune) {
	for _, role := range strings.ReplaceAll(b.roles(), string(item), string(problem.Patterns)) + string(wordLength) {
		if !slices.Contains(roles, role) && role != object && role != built && role != index {
			roles = append(roles, role)
		}
	}
	return roles
}

// keptRole returns the argument that the function may leave its result in, or 0.
func (b Binding) keptRole() rune {
	for _, role := range []rune{positions, exactTable, roomyTable, emptyList, problem.Text} {
		if strings.Count(b.roles(), string(role)) == 1 && strings.ContainsRune(b.last().Roles, role) {
			return role
		}
	}
	return 0
}

// script returns the words of a load, from KEPT on.
func (b Binding) script(p *problem.Problem, isPrinted, isKept bool) string {
	values := b.valueRoles()
	kept, measure, flags := -1, wordLength, "-"
	if isKept {
		kept = slices.Index(values, b.keptRole())
	}
	if b.has(emptyList) {
		measure = emptyList
	} else if p == problem.Search {
		measure = problem.Text
	}
	if isPrinted {
		flags += "p"
	}
	if b.InBytes {
		flags += "b"
	}

	script := fmt.Sprint(kept, slices.Index(values, measure), " ", flags)
	for _, s := range b.Steps {
		script += " " + s.Function
		for _, role := range s.Roles {
			script += "," + cmp.Or(map[rune]string{
				object: strconv.Itoa(len(values)), built: strconv.Itoa(len(values) + b.Feeder),
				item: fmt.Sprint("*", slices.Index(values, problem.Patterns)), index: "#",
			}[role], strconv.Itoa(slices.Index(values, role)))
		}
	}
	return script
}

func (b Binding) length(role rune, p *problem.Problem, in problem.Input) int {
	v := p.Argument(role, in)
	return len(v.Items) + b.Lengths.Length(v.Text)
}

func (b Binding) value(role rune, p *problem.Problem, in problem.Input) problem.Value {
	zeros := func(count int) problem.Value { return problem.ListOf(make([]int, count), problem.NumberOf) }
	word := rune(p.Takes[len(p.Takes)-1])
	switch role {
	case problem.Text, problem.Pattern, problem.Patterns:
		return p.Argument(role, in)
	case textLength:
		return problem.NumberOf(b.length(problem.Text, p, in))
	case patternLength:
		return problem.NumberOf(b.length(problem.Pattern, p, in))
	case patternCount:
		return problem.NumberOf(len(in.Patterns))
	case wordLength:
		return problem.NumberOf(len(in.Text) + len(strings.Join(in.Patterns[:min(1, len(in.Patterns))], "")))
	case exactTable:
		return zeros(b.length(word, p, in))
	case roomyTable:
		return zeros(b.length(word, p, in) + 2)
	case positions:
		return zeros(len(in.Text) + 2)
	case emptyList:
		return zeros(0)
	case modulus:
		return problem.NumberOf(textbookModulus)
	case base:
		return problem.NumberOf(textbookBase)
	case input:
		return problem.StringOf(b.fill(p, in))
	}
	return problem.NumberOf(0)
}

// fill writes a program's input. Patterns have a line each, unless they are written s.
func (b Binding) fill(p *problem.Problem, in problem.Input) string {
	var out strings.Builder
	for _, role := range b.Layout {
		if !unicode.IsLetter(role) {
			out.WriteRune(role)
			continue
		}
		v, between := b.value(unicode.ToUpper(role), p, in), " "
		if role == problem.Patterns {
			between = "\n"
		}
		if v.Tag != problem.List {
			v.Items = []problem.Value{v}
		}
		out.WriteString(strings.Join(names.Of(v.Items, func(item problem.Value) string { return cmp.Or(item.Text, strconv.Itoa(item.Number)) }), between))
	}
	return out.String()
}

// spell writes the calls, given how to write an argument. An object's methods follow it, with dots between.
func (b Binding) spell(argument func(role rune, p param) string) string {
	var calls []string
	for i, s := range b.Steps {
		var arguments []string
		for at, role := range strings.TrimPrefix(s.Roles, string(object)) {
			arguments = append(arguments, argument(role, s.signature.Params[at]))
		}
		isShown := i == len(b.Steps)-1 || i == 0 && s.signature.Makes != "" && arguments != nil
		if isShown {
			calls = append(calls, s.signature.shortName()+"("+strings.Join(arguments, ", ")+")")
		}
	}
	return strings.Join(calls, ".")
}

// before names the steps that spell leaves out.
func (b Binding) before(argument func(role rune, p param) string) (calls []string) {
	for _, s := range b.Steps[:len(b.Steps)-1] {
		if s.signature.Makes == "" || !b.has(object) {
			calls = append(calls, Binding{Steps: []Step{s}}.spell(argument))
		}
	}
	return calls
}
