package check

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/child"
	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/judge/function"
	"github.com/needlebench/needlebench/judge/verify"
)

// examine gives a search the exam, in these letters only unless there are none.
func examine(
	ctx context.Context, s *function.Search, d engine.Dialect, letters string, progress func(float64),
) ([]string, *exam.Fault) {
	command := s.Command(true, d)
	e := &engine.Engine{
		Command: command, Habits: engine.Habits{Abilities: command[len(command)-1]},
		MemoryLimit: function.Memory,
	}
	defer e.Stop()
	r := verify.Remote(ctx, e, mode.Mode{})
	r.Brief, r.Letters, r.Progress = true, letters, progress
	return r.Examine(ctx)
}

func (c *checker) judgeSearch(ctx context.Context, f *Function, progress func(float64)) error {
	s := f.search
	letters := ""
	if s.IgnoresCase { // how far that should go is its author's choice
		letters = exam.LowerCase
		f.Notes = append(f.Notes, "It ignores case, so it was tried on lower-case letters only.")
	}
	unchecked, fault := examine(ctx, s, s.Dialect, letters, progress)
	if fault != nil && fault.Problem == exam.RefusesAll {
		return fmt.Errorf("%s could not be given any input in time", s.Name)
	}
	if ctx.Err() != nil && fault == nil {
		f.Notes = append(f.Notes,
			"Time ran out before it had been given every kind of input; verify --function has no such limit.")
	} else if fault == nil && slices.ContainsFunc(unchecked, func(kind string) bool { return strings.HasSuffix(kind, exam.TooSlow) }) {
		f.Notes = append(f.Notes,
			"There was no time for some of the largest inputs; verify --function gives them more.")
	}

	switch {
	case fault != nil:
		fault = c.narrow(ctx, f, fault)
	case s.Dialect.FromOne:
		fault = &exam.Fault{Text: "ab", Patterns: []string{"b"}}
		f.Diagnosis = "Every position is one too high, so it may count from 1. Read that way, it is right."
	}
	if f.Right = fault == nil; !f.Right {
		f.Counterexample = c.describe(s, fault)
	}
	if s.Dialect.FromOne && !strings.Contains(f.Diagnosis, "from 1") {
		f.Diagnosis = strings.TrimSpace("It may count from 1, but this is wrong even so. " + f.Diagnosis)
	}
	f.Notes = append(f.Notes, c.onEmptyPattern(s))
	return nil
}

// narrow looks for a fault in plainer letters. If there is none, it notes that the function fails only beyond those.
func (c *checker) narrow(ctx context.Context, f *Function, fault *exam.Fault) *exam.Fault {
	for _, class := range []struct{ letters, name string }{{exam.LowerCase, "lower-case letters"}, {exam.ASCII, "ASCII"}} {
		if strings.Trim(fault.Text+fault.Patterns[0], class.letters) == "" {
			break
		}
		_, plainer := examine(ctx, f.search, f.search.Dialect, class.letters, nil)
		if ctx.Err() != nil {
			break
		}
		if plainer != nil {
			fault = plainer
			break
		}
		f.Diagnosis = "It fails only beyond " + class.name + "."
	}
	return fault
}

// describe calls the search again, to tell of the fault in the function's own terms.
func (c *checker) describe(s *function.Search, fault *exam.Fault) *Counterexample {
	text, pattern := fault.Text, fault.Patterns[0]
	example := newCounterexample(s.Name, text, pattern)
	call := s.Spell(text, pattern)
	if fault.Hung {
		example.Problem = call + " never ends."
		return example
	}

	got, err := s.Try(c.ctx, text, pattern)
	want := rightNumbers(s, text, pattern)
	switch {
	case err != nil:
		example.Problem, example.Line = c.describeFailure(call, err)
	case spell(s, got) == spell(s, want) && !s.Dialect.FromOne:
		problem, _ := c.file.Explain(fault.Problem)
		example.Problem = fmt.Sprintf("%s is right as a first call, but not after others: %s.", call, problem)
	case s.IsPrinted():
		example.Problem = fmt.Sprintf("%s printed %s. The answer is %s.", call, spell(s, got), spell(s, want))
	default:
		example.Problem = fmt.Sprintf("%s returned %s. The answer is %s.", call, spell(s, got), spell(s, want))
	}
	return example
}

func (c *checker) describeFailure(call string, err error) (problem string, line int) {
	if errors.Is(err, child.ErrHang) || errors.Is(err, child.ErrMemory) {
		return call + " never ends.", 0
	}
	problem, line = c.file.Explain(err.Error())
	if line > 0 {
		return fmt.Sprintf("%s fails on line %d: %s", call, line, problem), line
	}
	return fmt.Sprintf("%s fails: %s", call, problem), 0
}

func newCounterexample(name, text, pattern string) *Counterexample {
	example := &Counterexample{Function: name, Text: text, Pattern: pattern}
	if !utf8.ValidString(text) || !utf8.ValidString(pattern) {
		example.TextHex, example.PatternHex = hex.EncodeToString([]byte(text)), hex.EncodeToString([]byte(pattern))
	}
	return example
}

// rightNumbers are in the search's own unit.
func rightNumbers(s *function.Search, text, pattern string) (numbers []int) {
	matches := exam.Occurrences(text, []string{pattern}, mode.Mode{})
	answer := exam.Answer(s.Op, matches)
	if operation.Named(s.Op).Result == operation.Number {
		return answer
	}
	at, offset := 0, 0
	for _, match := range exam.Matches(answer) {
		at, offset = match.Start, offset+s.Dialect.Unit.Length([]byte(text[at:match.Start]))
		numbers = append(numbers, offset)
	}
	return numbers
}

// spell writes a result as its function's author would.
func spell(s *function.Search, numbers []int) string {
	const mostShown = 12
	isNone := len(numbers) == 0 || len(numbers) == 1 && numbers[0] == -1
	switch result := operation.Named(s.Op).Result; {
	case s.Op == operation.Contains && len(numbers) <= 1:
		return fmt.Sprint(!isNone && numbers[0] != 0)
	case result == operation.Matches && isNone:
		return "[]"
	case result == operation.Number && isNone:
		return "0"
	case isNone:
		return "no match"
	case result != operation.Matches && len(numbers) == 1:
		return fmt.Sprint(numbers[0])
	}
	list := strings.ReplaceAll(fmt.Sprint(numbers[:min(len(numbers), mostShown)]), " ", ", ")
	if len(numbers) > mostShown {
		return fmt.Sprintf("%s, …], %d in all", strings.TrimSuffix(list, "]"), len(numbers))
	}
	return list
}

// onEmptyPattern is only a note, as languages differ on it.
func (c *checker) onEmptyPattern(s *function.Search) string {
	const text, opening = "abc", "The empty pattern is a convention, and is not judged: "
	got, err := s.Try(c.ctx, text, "")
	if err != nil {
		problem, _ := c.describeFailure(s.Spell(text, ""), err)
		return opening + problem
	}
	return fmt.Sprintf("%s%s gives %s.", opening, s.Spell(text, ""), spell(s, got))
}

func (c *checker) judgeTable(ctx context.Context, f *Function) {
	fault := f.table.FirstFault(ctx, exam.TablePatterns())
	if f.Right = fault == nil || ctx.Err() != nil; !f.Right {
		f.Counterexample = c.describeTable(f, fault)
	}
}

func (c *checker) describeTable(f *Function, fault *function.TableFault) *Counterexample {
	example := newCounterexample(f.Name, "", fault.Pattern)
	if example.Problem = fault.Problem + "."; fault.Err != nil {
		example.Problem, example.Line = c.describeFailure(f.table.Spell(fault.Pattern), fault.Err)
	}
	return example
}
