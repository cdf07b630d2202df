package function

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/needlebench/needlebench/internal/child"
	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/judge/problem"
)

// A Function is one that has been found to solve a problem, or to be meant to.
type Function struct {
	Use
	Name string
	Line int
	Kind *problem.Kind `json:"-"`
	Form *problem.Form `json:"-"`
	// Callers are the other Functions that call it.
	Callers []*Function
	// IsForJudge says that it is a whole program, or a coding site's problem, or serves one of those.
	IsForJudge bool
	// IgnoresCase says that it takes capitals for small letters.
	IgnoresCase bool
	// Lacks, if set, says what it needs that the file's top-level code failed to make.
	Lacks string

	file *File
	fit
}

// A Use is all that it takes to call a function, and to read its answer.
type Use struct {
	Binding
	Reading
	// Dialect has the unit of its positions, and what it must not be sent.
	Dialect engine.Dialect
	// An exception on one of the Raises lines is meant, and says that there is no match. 0 is for C++, which names no line.
	Raises []int
}

// An Outcome is how a call ended.
type Outcome struct {
	// Answer is what is judged, and Whole all that the function gave.
	Answer, Whole problem.Value
	// Failure is an exception, and Line the user's on which it came, or 0. If it IsMeant, the Answer is that there is no match.
	Failure string
	Line    int
	IsMeant bool
}

// An accident is never meant, even on a line that may raise.
var accident = regexp.MustCompile(`^(Name|Reference|Attribute|Index|Key|ZeroDivision|NotImplemented)Error|OutOfBounds|NullPointer|runtime error|Cannot read|basic_string|vector|bad_alloc`)

func (u Use) outcome(got reply, in problem.Input) Outcome {
	if got.failure == "" {
		return Outcome{Answer: u.read(got, in), Whole: u.whole(got)}
	}
	isMeant := slices.Contains(u.Raises, got.line) && !accident.MatchString(got.failure) && (got.line > 0 || strings.HasPrefix(got.failure, "it throws"))
	return Outcome{Failure: got.failure, Line: got.line, IsMeant: isMeant}
}

func (u Use) needs() (isPrinted, isKept bool) {
	return u.From == printed, u.From == kept || u.From == keptAndCounted
}

// Call returns an Outcome for each input, within the limit of CPU time. After an error, some are missing.
func (f *Function) Call(c *Caller, inputs []problem.Input, limit time.Duration) (outcomes []Outcome, err error) {
	isPrinted, isKept := f.needs()
	replies, err := c.call(f.Binding, f.Kind.Problem, inputs, isPrinted, isKept, limit)
	for i, got := range replies {
		outcomes = append(outcomes, f.outcome(got, inputs[i]))
	}
	return outcomes, err
}

// Judge returns nil if the outcome is right, read in that form.
func (f *Function) Judge(form *problem.Form, in problem.Input, got Outcome) *problem.Mistake {
	if in.Unit = f.Dialect.Unit; got.Failure != "" && !got.IsMeant {
		return &problem.Mistake{}
	}
	return form.Judge(in, got.Answer)
}

// Time makes so many calls on one input.
func (f *Function) Time(c *Caller, in problem.Input, calls int, limit time.Duration) (Timing, error) {
	if err := c.start(); err != nil {
		return Timing{}, err
	}
	defer c.watch(limit)()
	c.load(f.Binding, f.Kind.Problem, []problem.Input{in}, false, false)
	before := c.CPUTime()
	t, last, err := c.time(0, calls, 0, false)
	if last.failure != "" && f.outcome(last, in).IsMeant { // that ended the first call, and the caller's own timing
		return Timing{Worked: time.Duration(calls) * max(1, c.CPUTime()-before)}, nil
	}
	return t, err
}

// Builtin returns the language's own search.
func (f *Function) Builtin() *Function {
	roles := problem.Search.Takes
	return &Function{Use: Use{Binding: Binding{Steps: []Step{{Function: "builtin", Roles: roles}}}}, Kind: problem.Kinds[0]}
}

// IsProgram reports whether it reads standard input.
func (f *Function) IsProgram() bool { return f.Layout != "" }

// Verb says how it gives its answer.
func (f *Function) Verb() (present, past string) {
	switch f.From {
	case printed:
		return "prints", "printed"
	case returned:
		return "returns", "returned"
	}
	return "fills in", "filled in"
}

func nameOfParam(role rune, p param) string {
	if role == item {
		return "each pattern"
	}
	return cmp.Or(p.Name, "_")
}

// Describe says what it was found to do.
func (f *Function) Describe() string {
	verb, _ := f.Verb()
	says := f.Form.Says
	if f.Form.Meant != nil && !f.AcceptsForm() {
		says = f.Form.Meant.Says
	}
	says += f.Reading.describe()
	if f.IsProgram() {
		parts := strings.NewReplacer("T", "the text", "P", "the pattern", "S", "the patterns", "s", "the patterns", "N", "the text's length",
			"M", "the pattern's length", "K", "the number of patterns", "1", "the number of cases")
		return fmt.Sprintf("the program, which reads %s, and prints %s", units.List(names.Of(strings.Fields(f.Layout), parts.Replace), 9), says)
	}

	words := fmt.Sprintf("%s, which %s %s", f.spell(nameOfParam), verb, says)
	if f.Kind == problem.Table && f.From != printed {
		words = f.spell(nameOfParam) + ", " + says
	}
	if f.Dialect.Unit == engine.Characters && f.file.language.unit != engine.Characters {
		words += ", in characters"
	}
	if f.IgnoresCase {
		words += ", ignoring case"
	}
	if before := f.before(nameOfParam); before != nil {
		words += ", after " + strings.Join(before, " and ")
	}
	return words
}

// AcceptsForm reports whether its Form is no mistake.
func (f *Function) AcceptsForm() bool {
	return f.Form.Meant == nil || f.Form.IsForJudges && (f.IsProgram() || slices.ContainsFunc(f.Callers, (*Function).IsProgram))
}

// Spell writes its call on an input.
func (f *Function) Spell(in problem.Input) string {
	if f.IsProgram() {
		return "Given " + f.file.Spell(f.value(input, f.Kind.Problem, in)) + ", the program"
	}
	argument := func(role rune, p param) string {
		switch role {
		case item:
			return "each of " + f.file.Spell(f.Kind.Argument(problem.Patterns, in))
		case built, index, exactTable, roomyTable, positions, emptyList:
			return p.Name
		}
		return f.file.Spell(f.value(role, f.Kind.Problem, in))
	}
	if before := f.before(argument); before != nil {
		return "After " + strings.Join(before, " and ") + ", " + f.spell(argument)
	}
	return f.spell(argument)
}

// IsEndless reports whether a call was stopped for the time or the memory that it took.
func IsEndless(err error) bool {
	return errors.Is(err, child.ErrHang) || errors.Is(err, child.ErrMemory)
}

var (
	// sanitized are the words in which a C or C++ program's checks say what went wrong.
	sanitized = regexp.MustCompile(`runtime error: .*|[Aa]ssertion .* failed|(?:AddressSanitizer: )[\w-]+|terminate called.*\n.*|terminating .*|fatal error: .*`)
	exitNote  = regexp.MustCompile(`^exit status \d+: |\s*goroutine \d+ (?s:.*)`)
)

// Explain returns what a crash or an exception says, in brief, and the user's line that it names, or 0.
func (f *File) Explain(failure string) (brief string, line int) {
	if found := regexp.MustCompile(regexp.QuoteMeta(f.copy) + `:(\d+)`).FindStringSubmatch(failure); found != nil {
		line, _ = strconv.Atoi(found[1])
	}
	if words := sanitized.FindString(failure); words != "" {
		failure = strings.TrimPrefix(strings.TrimPrefix(words, "AddressSanitizer: "), "runtime error: ")
		failure = cmp.Or(map[string]string{"ILL": trapped, "TRAP": trapped}[failure], failure)
	}
	return fmt.Sprintf("%.200s", strings.Join(strings.Fields(f.asUsers(exitNote.ReplaceAllString(failure, ""))), " ")), line
}

const trapped = "a trap, as for an index out of bounds"
