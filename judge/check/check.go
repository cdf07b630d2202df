// Package check answers three questions about the functions in a user's file: are
// they right, are they linear, and how fast are they? verify's exam and hunt do the work.
package check

import (
	"context"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/judge/function"
)

// A Result is what the JSON holds. docs/check.md describes it.
type Result struct {
	File     string `json:"file"`
	Language string `json:"language"`
	Right    bool   `json:"right"`
	// Linear is nil if that could not be tried for some function, and no other is superlinear.
	Linear         *bool           `json:"linear"`
	Counterexample *Counterexample `json:"counterexample,omitempty"`
	Functions      []*Function     `json:"functions"`
	NotChecked     []string        `json:"not_checked,omitempty"`
}

// A Function is a search, or what makes a table.
type Function struct {
	Name        string `json:"name"`
	Description string `json:"description"`
	// Operation is set for a search, and Style for a table.
	Operation string `json:"operation,omitempty"`
	Style     string `json:"style,omitempty"`

	Right          bool            `json:"right"`
	Counterexample *Counterexample `json:"counterexample,omitempty"`
	// Diagnosis says what the failures have in common.
	Diagnosis string   `json:"diagnosis,omitempty"`
	Notes     []string `json:"notes,omitempty"`

	Linear *bool `json:"linear"`
	// Families is how many hostile ones were tried. Hostile is the one that shows superlinear growth.
	Families int      `json:"families,omitempty"`
	Hostile  *Hostile `json:"hostile,omitempty"`

	MBPerSecond        float64 `json:"mb_per_s,omitempty"`
	BuiltinMBPerSecond float64 `json:"builtin_mb_per_s,omitempty"`

	search *function.Search
	table  *function.Table
}

// A Counterexample is an input that a function gets wrong. A table's has no text.
type Counterexample struct {
	Function string `json:"function"`
	Text     string `json:"text"`
	Pattern  string `json:"pattern"`
	// These two are set if either is not UTF-8, which JSON cannot hold.
	TextHex    string `json:"text_hex,omitempty"`
	PatternHex string `json:"pattern_hex,omitempty"`
	Problem    string `json:"problem"`
	Line       int    `json:"line,omitempty"`
}

// A Hostile input is two recipes, and how the time grows on them.
type Hostile struct {
	Text    string `json:"text,omitempty"`
	Pattern string `json:"pattern"`
	Growth  string `json:"growth"`
}

// Passed reports whether nothing was found.
func (r *Result) Passed() bool { return r.Right && (r.Linear == nil || *r.Linear) }

// A checker has the time that is left to share out.
type checker struct {
	ctx  context.Context
	file *function.File
	// progress is told what is being done, and the fraction of the whole that is done.
	progress func(doing string, fraction float64)
}

const (
	// hangLimit is short, as these functions take microseconds on the inputs where a hang counts.
	hangLimit = time.Second
	// Limit is the longest that a whole check takes, with the build.
	Limit = 55 * time.Second
)

// Run checks an open file, and is done by the deadline.
func Run(
	ctx context.Context, file *function.File, deadline time.Time, progress func(doing string, fraction float64),
) (*Result, error) {
	exam.HangLimit = hangLimit
	c := &checker{ctx: ctx, file: file, progress: progress}
	r := &Result{File: file.Path, Language: file.Language(), NotChecked: file.Others}
	for _, s := range file.Searches {
		r.Functions = append(r.Functions, &Function{
			Name: s.Name, Description: s.Describe(), Operation: s.Op, search: s,
		})
	}
	for _, t := range file.Tables {
		r.Functions = append(r.Functions, &Function{
			Name: t.Name, Description: t.Describe(), Style: t.Style(), table: t,
		})
	}

	if err := c.judgeAll(r.Functions, time.Until(deadline)/2); err != nil {
		return nil, err
	}
	if err := c.timeAll(r.Functions, deadline); err != nil {
		return nil, err
	}
	r.sumUp()
	return r, ctx.Err()
}

// judgeAll checks two functions at a time, as no timing is under way.
func (c *checker) judgeAll(functions []*Function, allowed time.Duration) error {
	const atOnce, share = 2, 0.6 // of the progress
	turns := (max(1, len(c.file.Searches)) + atOnce - 1) / atOnce
	var group errgroup.Group
	group.SetLimit(atOnce)
	for i, f := range functions {
		group.Go(func() error {
			ctx, cancel := context.WithTimeout(c.ctx, allowed/time.Duration(turns))
			defer cancel()
			if f.table != nil {
				c.judgeTable(ctx, f)
				return nil
			}
			return c.judgeSearch(ctx, f, func(fraction float64) {
				if i%atOnce == 0 {
					c.progress("is it right?", share*(float64(i/atOnce)+fraction)/float64(turns))
				}
			})
		})
	}
	return group.Wait()
}

func (r *Result) sumUp() {
	r.Right, r.Linear = true, new(true)
	for _, f := range r.Functions {
		r.Right = r.Right && f.Right
		if r.Counterexample == nil {
			r.Counterexample = f.Counterexample
		}
		if isSettled := r.Linear != nil && !*r.Linear; !isSettled && (f.Linear == nil || !*f.Linear) {
			r.Linear = f.Linear
		}
	}
}
