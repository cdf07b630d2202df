package check

import (
	"context"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/judge/function"
	"github.com/needlebench/needlebench/judge/problem"
)

func inputOf(fault *exam.Fault) problem.Input {
	return problem.Input{Text: fault.Text, Patterns: fault.Patterns}
}

// judgeRight fills in Right, and all that goes with it.
func (f *Function) judgeRight(ctx context.Context, file *function.File, o Options) {
	e := &examiner{Function: f.found, ctx: ctx, file: file, caller: file.Caller(ctx), form: f.found.Form}
	defer e.caller.Stop()
	if !e.AcceptsForm() {
		e.form = e.Form.Meant
	}
	if e.Dialect.OnlyLetters {
		e.letters = exam.LowerCase
	}
	fresh := *e
	fault, err := e.run()
	f.Calls, f.LargestBytes, f.LeftOut = e.calls, e.largest, e.leftOut
	switch {
	case err != nil:
		f.rightDoubt = err.Error()
	case fault != nil && e.Lacks != "":
		f.rightDoubt = "cannot be judged, as " + e.Lacks + "."
	case fault != nil:
		if fault, f.Diagnosis = fresh.narrow(fault); !e.AcceptsForm() {
			f.Diagnosis = fresh.explainFlaw()
		}
		if f.Counterexample, err = e.describe(fault); err != nil {
			f.rightDoubt = err.Error()
			return
		}
		f.Right = new(false)
	default:
		f.Right = new(true)
	}
	if f.Right != nil {
		f.Notes = e.notes(o)
	}
}

// narrow looks for a fault in plainer letters. Where there is none, it says so.
func (e examiner) narrow(fault *exam.Fault) (plainest *exam.Fault, diagnosis string) {
	for _, class := range []struct{ letters, name string }{{exam.ASCII, "ASCII"}, {exam.LowerCase, "lower-case letters"}} {
		if strings.Trim(fault.Text+strings.Join(fault.Patterns, ""), class.letters) == "" {
			continue
		}
		again := e
		again.letters = class.letters
		plainer, err := again.run()
		if err != nil {
			break
		}
		if plainer == nil {
			return fault, fmt.Sprintf("It was right on all %s with only %s.", units.Plural(again.calls, "call"), class.name)
		}
		fault = plainer
	}
	return fault, ""
}

func (e examiner) explainFlaw() string {
	e.form = e.Form
	if fault, err := e.run(); fault == nil && err == nil {
		return units.Capital(e.Form.Flaw) + " Read that way, it is right."
	}
	return "On most easy inputs, " + e.Form.Flaw
}

// alone calls the function in a new process, where no earlier call can have left anything.
func (e *examiner) alone(in problem.Input, limit time.Duration) (got function.Outcome, err error) {
	e.caller.Stop()
	outcomes, err := e.Call(e.caller, []problem.Input{in}, limit)
	if err != nil {
		return function.Outcome{Failure: err.Error()}, err
	}
	return outcomes[0], nil
}

// describe tells of the smallest input that fails, in the function's own terms.
func (e *examiner) describe(fault *exam.Fault) (*Counterexample, error) {
	shrunk := exam.Shrink(fault, e.caller.CPUTime, func(text string, patterns []string, limit time.Duration) *exam.Fault {
		in := problem.Input{Text: text, Patterns: patterns}
		if !e.takes(in) {
			return nil
		}
		smaller, _ := e.giveOne(in, limit)
		return smaller
	})
	for _, tried := range slices.Compact([]*exam.Fault{shrunk, fault}) {
		in := inputOf(tried)
		got, err := e.alone(in, 2*hangLimit)
		if doubt := doubtOf(e.file, err); doubt != nil {
			return nil, doubt
		}
		if mistake := e.Judge(e.form, in, got); mistake != nil {
			example := e.newCounterexample(in)
			example.Problem, example.Line = e.tell(in, got, err)
			if example.hangs = function.IsEndless(err); got.Failure == "" || got.IsMeant {
				example.Problem += " " + e.correct(in, got, mistake)
			}
			return example, nil
		}
	}
	if fault.Hung {
		return nil, doubt(fmt.Sprintf("took over %v of CPU time for a small input. Have it do less in each call.", hangLimit))
	}
	example := e.newCounterexample(inputOf(fault))
	example.Problem = e.Spell(inputOf(fault)) + " is right as a first call, but not after others. Something is left over from one call to the next."
	return example, nil
}

// tell says how a call ended.
func (e *examiner) tell(in problem.Input, got function.Outcome, err error) (sentence string, line int) {
	call := e.Spell(in)
	if function.IsEndless(err) {
		return call + " never ends.", 0
	}
	if got.Failure == "" {
		_, verb := e.Verb()
		return fmt.Sprintf("%s %s %s.", call, verb, e.file.Spell(got.Whole)), 0
	}
	brief, line := e.file.Explain(got.Failure)
	if line = max(line, got.Line); line > 0 {
		return fmt.Sprintf("%s fails on line %d: %s.", call, line, strings.TrimSuffix(brief, ".")), line
	}
	return fmt.Sprintf("%s fails: %s.", call, strings.TrimSuffix(brief, ".")), 0
}

func (e *examiner) correct(in problem.Input, got function.Outcome, mistake *problem.Mistake) string {
	if mistake.Why != "" {
		return mistake.Why
	}
	want := e.file.Spell(mistake.Want)
	if verb, _ := e.Verb(); verb == "prints" && mistake.Want.Tag == problem.List { // that is no value of the language's
		want = "[" + want[1:len(want)-1] + "]"
	}
	sentence := "The answer is " + want + "."
	if twin, err := problem.Named(e.Kind.Twin); err == nil && !e.IsFamiliar() && !got.Answer.IsNothing() && e.Judge(twin.Forms[0], in, got) == nil && e.AcceptsForm() {
		return sentence + " The difference is in the matches that overlap."
	}
	return sentence
}

func (e *examiner) newCounterexample(in problem.Input) *Counterexample {
	example := &Counterexample{Function: e.Name, Text: in.Text}
	if len(in.Patterns) > 0 {
		example.Pattern = in.Patterns[0]
	}
	arguments := names.Of([]rune(e.Kind.Takes), func(role rune) string { return e.file.Spell(e.Kind.Argument(role, in)) })
	switch example.arguments = strings.Join(arguments, ", "); {
	case e.Kind == problem.Many:
		example.Patterns = in.Patterns
	case e.Kind.AsNumbers != nil:
		numbers := func(role rune, word string) string {
			return strings.ReplaceAll(fmt.Sprint(e.Kind.AsNumbers(role, word)), " ", ", ")
		}
		example.Text, example.Pattern = numbers(problem.Text, in.Text), numbers(problem.Pattern, example.Pattern)
	}
	if !utf8.ValidString(example.Text) || !utf8.ValidString(example.Pattern) {
		example.TextHex, example.PatternHex = hex.EncodeToString([]byte(example.Text)), hex.EncodeToString([]byte(example.Pattern))
	}
	return example
}

// notes are about conventions, which are not judged.
func (e *examiner) notes(o Options) (notes []string) {
	tell := func(in problem.Input) string {
		got, err := e.Call(e.caller, []problem.Input{in}, hangLimit/2)
		if err != nil {
			got = []function.Outcome{{Failure: err.Error()}}
		}
		sentence, _ := e.tell(in, got[0], err)
		return sentence
	}
	if e.raised != nil {
		notes = append(notes, "It raises an exception where there is no match, which is a convention: "+tell(*e.raised))
	}
	if o.Expected == nil && (e.Kind.Name == operation.FindAll || e.Kind.Name == operation.CountDisjoint) {
		notes = append(notes, fmt.Sprintf("It leaves out matches that overlap: %s If it should find both, add --expect %s.",
			tell(problem.Input{Text: "aaa", Patterns: []string{"aa"}}), e.Kind.Twin))
	}
	switch {
	case e.IgnoresCase:
		notes = append(notes, "It ignores case, so it was given only lower-case letters.")
	case e.IsForJudge && e.Callers == nil && e.Kind.AsNumbers == nil:
		notes = append(notes, "It was given only lower-case letters, and no empty string, as is usual for its problem.")
	case e.letters != "" && !e.IsForJudge:
		notes = append(notes, "It prints its input among its answers, so it was given only lower-case letters.")
	}
	for _, excluded := range e.Kind.Excluded {
		if !e.IsProgram() && e.Callers == nil {
			notes = append(notes, excluded.Name+" is a convention, and is not judged: "+tell(excluded.Input))
		}
	}
	return notes
}
