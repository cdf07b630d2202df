package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"time"

	"github.com/needlebench/needlebench/internal/child"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/judge/function"
	"github.com/needlebench/needlebench/judge/problem"
)

// These are all CPU time.
const (
	// hangLimit is short, as these functions take microseconds on the inputs where a hang counts.
	hangLimit = 2 * time.Second
	// smallBudget is for all of the small inputs, and largeBudget for each sort of large one.
	smallBudget, largeBudget = 30 * time.Second, 2 * time.Second
	// Past thinAfter, a function gets only so many of each further sort of small input.
	thinAfter, thinnedTo = 6 * time.Second, 200
)

// An examiner gives one function its problem's inputs.
type examiner struct {
	*function.Function
	ctx    context.Context
	file   *function.File
	caller *function.Caller
	form   *problem.Form
	// letters, if set, are the only ones that it is given.
	letters string

	calls, largest int
	perCall        time.Duration // of late
	leftOut        []string
	// raised is an input on which it raised an exception to say that there is no match.
	raised *problem.Input
}

// A doubt says why an exam could not be finished.
type doubt string

func (d doubt) Error() string { return string(d) }

// doubtOf returns nil for an error that is the function's fault.
func doubtOf(file *function.File, err error) error {
	if _, isOurs := errors.AsType[function.StartError](err); isOurs || errors.Is(err, context.Canceled) {
		brief, _ := file.Explain(err.Error())
		return doubt("could not be started again: " + brief + ".")
	}
	if errors.Is(err, child.ErrAsleep) {
		return doubt(fmt.Sprintf("slept or waited for over %v. Take out its pauses, and any reading of input.", function.MaySleep))
	}
	return nil
}

// isSmall bounds the time that even a cubic function takes.
func isSmall(in problem.Input) bool {
	const longestText, longestPattern, mostBytes = 128, 32, 300
	return in.Size() <= mostBytes && len(in.Text) <= longestText && !slices.ContainsFunc(in.Patterns, func(p string) bool { return len(p) > longestPattern })
}

func (e *examiner) takes(in problem.Input) bool {
	isRefused := func(s string) bool { return e.Dialect.Decline(s) != nil }
	// Judges give no empty line.
	lacksText := in.Text == "" && e.IsForJudge && e.Dialect.OnlyLetters && e.Kind != problem.Table
	return e.Kind.Allows(in) && !lacksText && !isRefused(in.Text) && !slices.ContainsFunc(in.Patterns, isRefused)
}

func (e *examiner) inputsOf(g problem.Group) (small, large []problem.Input) {
	for t := range g.Trials {
		if fits := true; e.letters != "" {
			if t, fits = t.InLetters(e.letters); !fits {
				continue
			}
		}
		for _, text := range t.Texts {
			switch in := (problem.Input{Text: text, Patterns: t.Patterns}); {
			case !e.takes(in):
			case isSmall(in):
				small = append(small, in)
			default:
				large = append(large, in)
			}
		}
	}
	return small, large
}

// run returns the first fault, or a doubt, or neither. Every small input comes before any large one.
func (e *examiner) run() (*exam.Fault, error) {
	type postponed struct {
		name   string
		inputs []problem.Input
	}
	var later []postponed
	checked := e.caller
	defer func() { e.caller = checked }()
	end := e.caller.CPUTime() + smallBudget
	for _, g := range e.Kind.Groups(e.file.Hints) {
		if g.IsMany && e.IsProgram() {
			continue
		}
		small, large := e.inputsOf(g)
		later = append(later, postponed{g.Name, large})
		for len(small) > 0 {
			if left := end - e.caller.CPUTime(); left < smallBudget-thinAfter {
				if g.IsMany {
					small = exam.Spaced(small, thinnedTo)
				}
				// Bounds checks may be what makes it slow, as where a program fills a large table as it starts.
				if fast, err := e.file.FastCaller(e.ctx); e.caller == checked && err == nil {
					defer fast.Stop()
					e.caller, end = fast, left
				}
			}
			if fault, err := e.giveSmall(e.nextBatch(&small), end); fault != nil || err != nil {
				return fault, err
			}
		}
	}
	e.caller = checked
	for _, g := range later {
		if fault, err := e.giveLarge(g.name, g.inputs); fault != nil || err != nil {
			return fault, err
		}
	}
	return nil, nil
}

// nextBatch starts small, so that a slow function is not taken for one that hangs.
func (e *examiner) nextBatch(inputs *[]problem.Input) (batch []problem.Input) {
	const mostBytes = 128 << 10
	most := min(16+e.calls, 2000, 1+int(hangLimit/4/max(e.perCall, 1)))
	for size := 0; len(*inputs) > 0 && len(batch) < most && size < mostBytes; *inputs = (*inputs)[1:] {
		batch, size = append(batch, (*inputs)[0]), size+(*inputs)[0].Size()
	}
	return batch
}

var outOfMemory = regexp.MustCompile(`MemoryError|OutOfMemory|bad_alloc|out of memory`)

// give returns the first wrong answer, or else the error with which the process ended.
func (e *examiner) give(batch []problem.Input, limit time.Duration) (*exam.Fault, error) {
	before := e.caller.CPUTime()
	outcomes, err := e.Call(e.caller, batch, limit)
	e.perCall = (e.caller.CPUTime() - before) / time.Duration(len(batch))
	for i, got := range outcomes {
		in := batch[i]
		if outOfMemory.MatchString(got.Failure) {
			return nil, child.ErrMemory
		}
		if e.Judge(e.form, in, got) != nil {
			return &exam.Fault{Text: in.Text, Patterns: in.Patterns, Problem: got.Failure}, nil
		}
		if e.calls, e.largest = e.calls+1, max(e.largest, in.Size()); got.IsMeant && e.raised == nil {
			e.raised = &in
		}
	}
	return nil, err
}

// giveOne takes a crash or a hang for a fault.
func (e *examiner) giveOne(in problem.Input, limit time.Duration) (*exam.Fault, error) {
	fault, err := e.give([]problem.Input{in}, limit)
	if err == nil || doubtOf(e.file, err) != nil {
		return fault, doubtOf(e.file, err)
	}
	return &exam.Fault{Text: in.Text, Patterns: in.Patterns, Problem: err.Error(), Hung: function.IsEndless(err)}, nil
}

// giveEach finds the input of a batch on which the process ended.
func (e *examiner) giveEach(batch []problem.Input, ended error, end time.Duration) (*exam.Fault, error) {
	for _, in := range batch {
		if fault, err := e.giveOne(in, hangLimit); fault != nil || err != nil || e.caller.CPUTime() > end {
			return fault, err
		}
	}
	if last := batch[len(batch)-1]; !function.IsEndless(ended) { // many slow calls are no hang, but a crash is one even if no input causes it alone
		return &exam.Fault{Text: last.Text, Patterns: last.Patterns, Problem: ended.Error()}, nil
	}
	return nil, nil
}

func (e *examiner) giveSmall(batch []problem.Input, end time.Duration) (*exam.Fault, error) {
	before := e.calls
	fault, err := e.give(batch, hangLimit)
	if doubt := doubtOf(e.file, err); doubt != nil {
		return nil, doubt
	} else if err != nil {
		fault, err = e.giveEach(batch[e.calls-before:], err, end)
	}
	if fault == nil && err == nil && e.caller.CPUTime() > end {
		return nil, doubt(fmt.Sprintf("is too slow for all of the small inputs: %s took %v of CPU time. Have it do less in each call.", units.Plural(e.calls, "call"), smallBudget))
	}
	return fault, err
}

// giveLarge leaves out those that it has no time or no memory for, as being slow is not being wrong.
func (e *examiner) giveLarge(name string, inputs []problem.Input) (*exam.Fault, error) {
	for end := e.caller.CPUTime() + largeBudget; len(inputs) > 0; {
		batch, before := e.nextBatch(&inputs), e.calls
		fault, err := e.give(batch, largeBudget)
		if doubt := doubtOf(e.file, err); doubt != nil {
			return nil, doubt
		} else if err != nil && !function.IsEndless(err) {
			if fault, err = e.giveEach(batch[e.calls-before:], err, end+largeBudget); err != nil {
				return nil, err
			}
		}
		switch room := e.roomFor(fault); {
		case room > 0:
			name += fmt.Sprintf(", as it has room for only about %s", units.Plural(room, "letter"))
		case fault != nil && !fault.Hung:
			return fault, nil
		case err == nil && fault == nil && (len(inputs) == 0 || e.caller.CPUTime() <= end):
			continue
		default:
			name += ", for which it is too slow or too large"
		}
		e.leftOut = append(e.leftOut, name)
		break
	}
	return nil, nil
}

// roomFor returns the size of the array that a crash has overrun, if that is one which a judge's problem would allow, or else 0.
func (e *examiner) roomFor(fault *exam.Fault) int {
	const forProgram, forFunction, slack = 1000, 100_000, 16
	least := cmp.Or(e.Kind.Longest, forFunction)
	if e.IsForJudge && (e.Kind.Longest == 0 || e.IsProgram()) {
		least = forProgram
	}
	if fault == nil || fault.Problem == "" || fault.Hung {
		return 0
	}
	size := problem.Input{Text: fault.Text, Patterns: fault.Patterns}.Size()
	for _, number := range slices.Backward(slices.Sorted(slices.Values(e.file.Hints.Numbers))) {
		if number >= uint64(least) && number <= uint64(size+slack) && size > least {
			return int(number)
		}
	}
	return 0
}
