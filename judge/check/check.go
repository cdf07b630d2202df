// Package check answers three questions about the functions in a user's files: are they right, are
// they linear, and how fast are they? All its budgets are in CPU time, so a busy machine changes no verdict.
package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/judge/function"
	"github.com/needlebench/needlebench/judge/problem"
)

// Options say what is asked.
type Options struct {
	// Expected, if set, is what the functions must give.
	Expected *problem.Kind
	// RightOnly leaves out all timing.
	RightOnly bool
}

// A Result is what the JSON holds for one file. docs/check.md describes it.
type Result struct {
	File     string `json:"file"`
	Language string `json:"language"`
	// These two are nil where that cannot be told, and Error then says why.
	Right          *bool           `json:"right"`
	Linear         *bool           `json:"linear"`
	Error          string          `json:"error,omitempty"`
	Counterexample *Counterexample `json:"counterexample,omitempty"`
	Functions      []*Function     `json:"functions"`
	// Helpers are called by the Functions, and NotChecked are all the others, with the reason.
	Helpers    []string `json:"helpers,omitempty"`
	NotChecked []string `json:"not_checked,omitempty"`
	Notes      []string `json:"notes,omitempty"`

	Options `json:"-"`
	// gaps say why Right cannot be a yes, whatever the Functions are.
	gaps    []string
	listing []string
	// isAside marks a file of a folder that only serves the others, or is a document with no code to judge.
	isAside bool
}

// A Function is one that was judged.
type Function struct {
	Name        string `json:"name"`
	Line        int    `json:"line"`
	Kind        string `json:"kind"`
	Description string `json:"description"`
	// Operation is set for a search, and Style for a table.
	Operation string `json:"operation,omitempty"`
	Style     string `json:"style,omitempty"`

	Right *bool `json:"right"`
	// Calls is how many answers were judged. The largest input had LargestBytes, and LeftOut names larger ones that were not given.
	Calls          int             `json:"calls"`
	LargestBytes   int             `json:"largest_bytes"`
	LeftOut        []string        `json:"left_out,omitempty"`
	Counterexample *Counterexample `json:"counterexample,omitempty"`
	// Diagnosis says what the failures have in common.
	Diagnosis string   `json:"diagnosis,omitempty"`
	Notes     []string `json:"notes,omitempty"`

	Linear *bool `json:"linear"`
	// Families is how many hostile inputs were tried. Hostile is the one that shows superlinear growth.
	Families int      `json:"families,omitempty"`
	Hostile  *Hostile `json:"hostile,omitempty"`

	MBPerSecond        float64 `json:"mb_per_s,omitempty"`
	BuiltinMBPerSecond float64 `json:"builtin_mb_per_s,omitempty"`

	// These say why Right and Linear are nil.
	rightDoubt, linearDoubt string
	builtin                 string
	found                   *function.Function
}

// A Counterexample is an input that a function gets wrong. A table's has no text.
type Counterexample struct {
	Function string `json:"function"`
	Text     string `json:"text"`
	Pattern  string `json:"pattern"`
	// Patterns is set for a function that takes a list, of which Pattern is the first.
	Patterns []string `json:"patterns,omitempty"`
	// These two are set if either is not UTF-8, which JSON cannot hold.
	TextHex    string `json:"text_hex,omitempty"`
	PatternHex string `json:"pattern_hex,omitempty"`
	Problem    string `json:"problem"`
	Line       int    `json:"line,omitempty"`

	arguments string
	hangs     bool
}

// A Hostile input is one or two recipes, and how the time grows on them.
type Hostile struct {
	Text    string `json:"text,omitempty"`
	Pattern string `json:"pattern,omitempty"`
	Growth  string `json:"growth"`
}

// A Verdict is one of the three answers. The worse of two is the greater.
type Verdict int

// The verdicts.
const (
	Yes Verdict = iota
	CannotTell
	No
)

func verdictOf(answer *bool) Verdict {
	switch {
	case answer == nil:
		return CannotTell
	case *answer:
		return Yes
	}
	return No
}

func (v Verdict) answer() *bool {
	if v == CannotTell {
		return nil
	}
	return new(v == Yes)
}

// Verdict answers all that was asked.
func (r *Result) Verdict() Verdict {
	if r.RightOnly {
		return verdictOf(r.Right)
	}
	return max(verdictOf(r.Right), verdictOf(r.Linear))
}

// File checks FILE[:NAME]. The only error is the context's.
func (o Options) File(ctx context.Context, spec string) (*Result, error) {
	d, err := function.Read(spec)
	r := &Result{File: d.Path, Options: o, Notes: d.Notes, Functions: []*Function{}}
	if err != nil {
		r.Error = err.Error()
		return r, nil
	}
	sources := slices.DeleteFunc(d.Sources, func(s function.Source) bool { return len(d.Sources) > 1 && !s.MayHave() })
	parts := make([]Result, len(sources))
	inParallel(len(sources), func(i int) { parts[i] = o.source(ctx, sources[i]) })

	var languages []string
	for i, part := range parts {
		r.Functions, r.Helpers = append(r.Functions, part.Functions...), append(r.Helpers, part.Helpers...)
		r.NotChecked, r.Notes = append(r.NotChecked, part.NotChecked...), append(r.Notes, part.Notes...)
		r.gaps, r.listing = append(r.gaps, part.gaps...), append(r.listing, part.listing...)
		if name := sources[i].Language(); !slices.Contains(languages, name) {
			languages = append(languages, name)
		}
	}
	r.Language, r.gaps = strings.Join(languages, ", "), slices.Compact(r.gaps)
	r.sumUp(spec)
	return r, ctx.Err()
}

func inParallel(count int, work func(i int)) {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range count {
		group.Go(func() error {
			work(i)
			return nil
		})
	}
	group.Wait()
}

func (o Options) source(ctx context.Context, source function.Source) (r Result) {
	file, err := function.Open(ctx, source, o.Expected)
	if refused, isRefused := errors.AsType[function.CompileError](err); isRefused && source.Block > 0 {
		lines := strings.Split(refused.Error(), "\n")
		said := lines[max(1, slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, fmt.Sprint(":", refused.Line, ":")) }))]
		r.Functions = []*Function{doesNotCompile("the block", source.Block, refused.Line, "does not compile: "+said)}
		return r
	} else if err != nil {
		r.gaps = []string{err.Error()}
		return r
	}
	defer file.Close()
	if !o.RightOnly && file.Functions != nil {
		built := make(chan struct{})
		go func() { // that is ready by the time that it is needed
			file.FastCaller(ctx)
			close(built)
		}()
		defer func() { <-built }()
	}

	r.Functions = names.Of(file.Functions, func(found *function.Function) *Function {
		f := &Function{
			Name: found.Name, Line: found.Line, Kind: found.Kind.Name, Description: found.Describe(),
			Operation: found.Form.Op, builtin: file.Builtin(), found: found,
		}
		if found.Kind == problem.Table {
			f.Style = found.Form.Says
		}
		return f
	})
	inParallel(len(r.Functions), func(i int) {
		f := r.Functions[i]
		if f.judgeRight(ctx, file, o); !o.RightOnly {
			f.time(ctx, file)
		}
	})
	r.Helpers, r.listing = file.Helpers, file.Listing()
	r.excuseHelpers()
	for _, s := range file.Skipped {
		said := fmt.Sprintf("%s, on line %d, %s", s.Name, s.Line, s.Why)
		switch {
		case s.IsBroken && source.Block > 0:
			r.Functions = append(r.Functions, doesNotCompile(s.Name, s.Line, s.Line, s.Why))
		case s.MayBeSearch:
			r.gaps = append(r.gaps, said+".")
			fallthrough
		default:
			r.NotChecked = append(r.NotChecked, said)
		}
	}
	return r
}

func doesNotCompile(name string, line, faultyLine int, why string) *Function {
	return &Function{
		Name: name, Line: line, Description: name + ", which does not compile", Right: new(false),
		Counterexample: &Counterexample{Function: name, Problem: "It " + why, Line: faultyLine, arguments: "does not compile"},
	}
}

// excuseHelpers takes back the verdict on a table or a program's part that follows no convention which we know. If all that call it are right, so is it.
func (r *Result) excuseHelpers() {
	isRight := func(found *function.Function) bool {
		return slices.ContainsFunc(r.Functions, func(f *Function) bool { return f.found == found && verdictOf(f.Right) == Yes })
	}
	r.Functions = slices.DeleteFunc(slices.Clone(r.Functions), func(f *Function) bool {
		isOdd := verdictOf(f.Right) != Yes && !f.found.IsFamiliar() && (f.found.Kind == problem.Table || f.found.IsForJudge)
		if !isOdd || f.found.Callers == nil || slices.ContainsFunc(f.found.Callers, func(caller *function.Function) bool { return !isRight(caller) }) {
			return false
		}
		r.Helpers = append(r.Helpers, f.Name)
		return true
	})
}

func (r *Result) sumUp(spec string) {
	if len(r.Functions) == 0 {
		r.Error = r.whyNothing(spec)
		return
	}
	isMissing := r.Expected != nil && !slices.ContainsFunc(r.Functions, func(f *Function) bool { return f.Kind == r.Expected.Name })
	if isMissing {
		r.gaps = append(r.gaps, fmt.Sprintf("No function takes what the kind %s needs.", r.Expected.Name))
	}
	right, linear, doubts := Yes, Yes, r.gaps
	if r.gaps != nil {
		right, linear = CannotTell, CannotTell
	}
	for _, f := range r.Functions {
		right, linear = max(right, verdictOf(f.Right)), max(linear, verdictOf(f.Linear))
		r.Counterexample = cmp.Or(r.Counterexample, f.Counterexample)
		if doubt := cmp.Or(f.rightDoubt, f.linearDoubt); doubt != "" {
			doubts = append(slices.Clip(doubts), r.label(f)+" "+doubt)
		}
	}
	if r.Right, r.Linear = right.answer(), linear.answer(); r.Verdict() == CannotTell {
		r.Error = strings.Join(doubts, "\n")
	}
}

// whyNothing lists the functions, and says what to do.
func (r *Result) whyNothing(spec string) string {
	const mostListed = 20
	if r.listing == nil && r.gaps != nil {
		return strings.Join(r.gaps, "\n")
	}
	lines := []string{r.File + " has no function that can be judged."}
	if name, isNamed := strings.CutPrefix(spec, r.File+":"); isNamed && r.NotChecked == nil {
		lines = []string{r.File + " has no function named " + name + "."}
	}
	if r.listing != nil {
		lines = append(lines, "Its functions are: "+units.List(r.listing, mostListed)+".")
	}
	if r.gaps == nil {
		lines = append(lines, "A search takes the text and the pattern, and returns or prints its positions, a count or a truth value.")
	}
	return strings.Join(slices.Concat(lines, r.gaps, r.Notes), "\n")
}
