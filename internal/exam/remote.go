package exam

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/needlebench/needlebench/internal/mode"
)

var (
	// ErrDeclined is wrapped when a Remote does not take an input.
	ErrDeclined = errors.New("declined")
	// ErrHang is wrapped when a Remote does not answer in time.
	ErrHang = errors.New("a call hangs")
	// ErrAsleep is wrapped when it has slept for too long.
	ErrAsleep = errors.New("it sleeps, or waits for something")
)

// A Remote is a matcher in another process, which is asked about many texts at once.
type Remote struct {
	mode.Mode
	// Ops are the searches that it has.
	Ops []string
	// Ask makes one search of each text. An answer is one number for contains and for a count, the
	// patterns for which, and else the pattern, start and end of each match. Any error but
	// ErrDeclined is a fault, and the answers before it may be lost.
	Ask func(op string, patterns, texts []string, limit time.Duration) ([][]int, error)
	// Excuse, if set, may pass over an input to which the answer was wrong.
	Excuse func(patterns []string, text string) bool
	// Dear says that each text costs about a start of the process, so only a few hundred are asked.
	Dear bool
	// Takes, if set, reports whether it can be sent a text or a pattern.
	Takes func(string) bool
	// Clock is that of all its processes.
	Clock Clock
	// Topics, if set, are the only ones that it is to be tried on.
	Topics []string
	// Progress, if set, is told what fraction is done.
	Progress func(fraction float64)
}

// Examine is like the function of that name, with as many trials as the Remote can afford, until ctx ends.
func (r Remote) Examine(ctx context.Context) (unchecked []string, fault *Fault) {
	var cutShort []string
	trials := func(yield func(Trial) bool) { cutShort = r.manyTrials(yield) }
	if r.Dear {
		trials = r.fewTrials
	}
	unchecked, fault = Examine(func(yield func(Trial) bool) {
		trials(func(t Trial) bool { return ctx.Err() == nil && yield(t) })
	}, r.run, r.Clock, 1)

	asLongest := r
	asLongest.Longest = true
	if fault != nil && !r.Longest && !r.Dear && TakesLongest(fault, r.Ops, asLongest.run) {
		fault.Problem += LongestHint
	}
	return append(unchecked, cutShort...), fault
}

// Groups returns those that it can be given.
func (r Remote) Groups() []Group {
	if r.Topics != nil {
		return OnTopics(Groups(r.Mode), r.Topics...)
	}
	return OnTopics(Groups(r.Mode), SmallInputs, UTF8, Cases, AnyBytes, Sets, Hashes, LargeSizes, Seams)
}

func (r Remote) run(t Trial, limit time.Duration) (fault *Fault, supported bool) {
	if !t.hasPatterns() {
		return nil, true
	}
	if taken := r.taken(t); len(taken.Texts) < len(t.Texts) {
		if len(taken.Texts) > 0 {
			fault, _ = r.run(taken, limit)
		}
		return fault, fault != nil
	}
	const mostPieces = 1 << 18 // more would make a slow language seem to hang
	if r.Chunk > 0 && slices.ContainsFunc(t.Texts, func(text string) bool { return len(text)/r.Chunk > mostPieces }) {
		return nil, false
	}
	if t.Large && len(t.Texts) > 1 {
		return r.runEach(t, limit)
	}
	patience := limit
	if t.Large {
		patience *= LargePatience
	}
	answers, err := r.Ask(t.Op, t.Patterns, t.Texts, patience)
	newFault := func(text string, problem error) *Fault {
		return &Fault{
			Text: text, Patterns: t.Patterns, PatternsCode: t.PatternsCode,
			Problem: problem.Error(), Asleep: errors.Is(problem, ErrAsleep),
			Hung: errors.Is(problem, ErrHang) || errors.Is(problem, ErrAsleep),
		}
	}

	supported = true
	for i, answer := range answers {
		problem := Judge(t.Op, answer, Occurrences(t.Texts[i], t.Patterns, r.Mode))
		if problem == nil {
			continue
		}
		if r.Excuse == nil || !r.Excuse(t.Patterns, t.Texts[i]) {
			return newFault(t.Texts[i], problem), true
		}
		supported = false
	}
	switch {
	case err == nil:
		return nil, supported
	case errors.Is(err, ErrDeclined):
		return nil, false
	}
	err = fmt.Errorf("in %s, %w", t.Op, err)
	if len(t.Texts) == 1 || errors.Is(err, ErrAsleep) {
		return newFault(t.Texts[0], err), true
	}

	// Many slow searches are no hang. A crash is one even if no text causes it alone.
	fault, supported = r.runEach(t, limit)
	if fault == nil && !errors.Is(err, ErrHang) {
		return newFault(t.Texts[min(len(answers), len(t.Texts)-1)], err), true
	}
	return fault, supported
}

// taken keeps the texts that may be sent, which are none if a pattern may not.
func (r Remote) taken(t Trial) Trial {
	isRefused := func(s string) bool { return r.Takes != nil && !r.Takes(s) }
	if slices.ContainsFunc(t.Patterns, isRefused) {
		t.Texts = nil
	} else if slices.ContainsFunc(t.Texts, isRefused) {
		t.Texts = slices.DeleteFunc(slices.Clone(t.Texts), isRefused)
	}
	return t
}

// runEach asks about one text at a time.
func (r Remote) runEach(t Trial, limit time.Duration) (fault *Fault, supported bool) {
	supported = true
	for texts := range slices.Chunk(t.Texts, 1) {
		t.Texts = texts
		fault, took := r.run(t, limit)
		if fault != nil {
			return fault, true
		}
		supported = supported && took
	}
	return nil, supported
}
