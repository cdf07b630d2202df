package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/child"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/operation"
)

// Habits are what an engine can do, and how it must be asked.
type Habits struct {
	// Abilities are the words of its greeting. They are "" for a runner of rebar's protocol.
	Abilities string `json:",omitempty"`
	// That protocol leaves these two open.
	Form    Form
	Folding Folding
}

// These are the abilities to take several patterns, and a mode's Chunk. The others are
// operations, and options of a mode.
const Sets, Streams = "sets", "streams"

// IsRebar reports whether the runner speaks rebar's protocol.
func (h Habits) IsRebar() bool { return h.Abilities == "" }

func (h Habits) offers(word string) bool { return slices.Contains(strings.Fields(h.Abilities), word) }

// Can reports whether the engine has an ability. A runner of rebar's protocol may yet decline.
func (h Habits) Can(ability string) bool {
	if !h.IsRebar() {
		return h.offers(ability)
	}
	isFolding := mode.Parse(ability).IgnoreCase && h.Folding != ""
	return isFolding || ability == Sets || operation.Named(ability).RebarModel != ""
}

// Derived marks, in a greeting, an operation that the runner makes from another's result.
const Derived = "derived:"

// Derives reports whether the engine has an operation only in that way.
func (h Habits) Derives(op string) bool { return h.offers(Derived + op) }

// FirstOf returns the first of the operations that the engine has, or "".
func (h Habits) FirstOf(ops ...string) string {
	if at := slices.IndexFunc(ops, h.Can); at >= 0 {
		return ops[at]
	}
	return ""
}

// Options returns those that the engine takes.
func (h Habits) Options() (able mode.Mode) {
	for _, option := range mode.Options {
		*option.Field(&able) = h.Can(option.Key)
	}
	return able
}

// Decline says why the engine cannot do a job with so many patterns, or returns nil.
func (h Habits) Decline(op string, in mode.Mode, patterns int) error {
	needs := []string{op}
	for _, option := range mode.On(mode.Simplest(in)) {
		needs = append(needs, option.Key)
	}
	if in.Chunk > 0 {
		needs = append(needs, Streams)
	}
	if patterns != 1 {
		needs = append(needs, Sets)
	}
	for _, need := range needs {
		switch {
		case h.Can(need):
		case !h.IsRebar():
			return fmt.Errorf("%w: its greeting does not offer %s", ErrUnsupported, need)
		case mode.Parse(need).IgnoreCase:
			return fmt.Errorf("%w: it does not ignore case when asked to", ErrUnsupported)
		default:
			return fmt.Errorf("%w: it gave no greeting, and rebar's protocol cannot carry %s", ErrUnsupported, need)
		}
	}
	return nil
}

// Describe says in a phrase how the engine is asked.
func (h Habits) Describe() string {
	if h.IsRebar() {
		return fmt.Sprintf("it speaks rebar's protocol, and takes %s", h.Form)
	}
	known := slices.Concat(operation.Names(), []string{Sets, Streams}, names.Of(mode.Options, func(o mode.Option) string { return o.Key }))
	return "it offers " + strings.Join(slices.DeleteFunc(known, func(word string) bool { return !h.offers(word) }), ", ")
}

// FindHabits starts the runner on a tiny job in rebar's protocol. One of ours greets
// before it reads anything, so no wait is needed to tell the two apart. The other
// kind gets a few more jobs, whose counts differ by its habits.
func (e *Engine) FindHabits(ctx context.Context) {
	var greeting *greetingError
	hasHung := false
	count := func(form Form, in mode.Mode, pattern, haystack string) int {
		if greeting != nil || hasHung {
			return -1
		}
		trial := Engine{
			Command: e.Command, Habits: Habits{Form: form},
			MemoryLimit: e.MemoryLimit, CallLimit: StartLimit, SharesGroup: e.SharesGroup,
		}
		e.showLife()
		result, err := trial.RunRebar(ctx, RebarJob{
			Op: operation.CountDisjoint, Mode: in, Patterns: [][]byte{[]byte(pattern)}, Haystack: []byte(haystack),
		})
		greeting, _ = errors.AsType[*greetingError](err)
		hasHung = errors.Is(err, child.ErrHang)
		if err != nil {
			return -1
		}
		return result.Count
	}

	form := findForm(func(form Form, pattern, haystack string) int {
		return count(form, mode.Mode{}, pattern, haystack)
	})
	if greeting != nil {
		e.Habits = Habits{Abilities: greeting.abilities}
		return
	}
	// Only a runner that folds more than ASCII takes the Kelvin sign for a k.
	folded := count(form, mode.Mode{IgnoreCase: true}, "aK", "ak AK aK Ak a\u212a")
	e.Habits = Habits{Form: form, Folding: map[int]Folding{4: FoldsASCII, 5: FoldsUnicode}[folded]}
}

// Open finds out what an engine can do. That leaves no process running.
func Open(ctx context.Context, command []string) *Engine {
	const memoryLimit = 3 << 30
	e := &Engine{Command: command, MemoryLimit: memoryLimit}
	e.FindHabits(ctx)
	return e
}

// Nearest returns the usual search if the engine has that, or else another, or "". Those that cross the whole text come first.
func (h Habits) Nearest(usual string) string {
	return h.FirstOf(usual, operation.CountDisjoint, operation.Count, operation.All, operation.FindAll, operation.Find, operation.Contains, operation.Which)
}
