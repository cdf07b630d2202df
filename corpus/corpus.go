// Package corpus makes workloads: from generated families, from users' files,
// from suite files and from rebar's definitions.
//
//	family, err := corpus.Lookup("run-then-b")
//	if err != nil { ... }
//	workload, err := family.Generate(corpus.Params{N: 1 << 20, M: 256, K: 1, Seed: 1})
package corpus

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

const (
	maxText         = 2 << 30
	maxPattern      = 16 << 20
	maxPatterns     = 1_000_000
	maxPatternBytes = 256 << 20
	maxCases        = 10_000
	maxDraws        = 10_000
)

// An Op is an operation to measure.
type Op string

// The operations. All but Compile are searches, as package algorithms describes them.
const (
	Contains      Op = "contains"
	Find          Op = "find"
	Count         Op = "count"
	CountDisjoint Op = "count-disjoint"
	Which         Op = "which"
	Compile       Op = "compile"
)

// ParseOp returns the operation of that name.
func ParseOp(name string) (Op, error) {
	if op := Op(strings.ToLower(name)); slices.Contains([]Op{Contains, Find, Count, CountDisjoint, Which, Compile}, op) {
		return op, nil
	}
	return "", fmt.Errorf("unknown operation %q; choose from contains, find, count, count-disjoint, which, compile", name)
}

// A Kind says which question a case helps to answer.
type Kind string

// The kinds of case.
const (
	Adversarial Kind = "adversarial" // generated or contrived text
	Real        Kind = "real"        // text that people wrote
	Short       Kind = "short"       // haystacks so small that the cost of a call dominates
	Job         Kind = "job"         // generated to look like what people scan
	Own         Kind = "own"         // the user's file
)

// A Span is one haystack within a Workload's text.
type Span struct{ Start, End uint32 }

// A Workload is the input of one case.
type Workload struct {
	Text     []byte
	Patterns [][]byte
	// Haystacks, unless empty, are the parts of Text to search, each on its own.
	Haystacks []Span
	// PerHaystack makes one haystack the unit of timing, and not a pass over all.
	PerHaystack bool
	// IgnoreCase folds the ASCII letters, and no other byte.
	IgnoreCase bool
	// Warning is something about the input that its owner should know.
	Warning string
	// WhyNoMatch is set where the user chose the patterns. If none of them occurs,
	// it returns the likely cause, or "".
	WhyNoMatch func() string

	// Redraw is set where we chose the patterns. It returns another choice for
	// each number from 1 up, and is safe for concurrent use.
	Redraw func(number int) (Workload, error)
	// Texts is set where other texts of this size suit the same patterns. It
	// returns count of them, end to end, of which Text is the first.
	Texts func(count int) ([]byte, error)
}

// Size returns the bytes in one unit of timing, the longest pattern's length
// and the number of patterns.
func (w Workload) Size() (n, m, k int) {
	n = len(w.Text)
	if w.PerHaystack {
		n /= len(w.Haystacks)
	}
	for _, pattern := range w.Patterns {
		m = max(m, len(pattern))
	}
	return n, m, len(w.Patterns)
}

// A Case is a workload, not yet loaded, and what to measure on it.
type Case struct {
	Name  string
	About string
	Kind  Kind
	Ops   []Op
	// Expected holds the answers that the case's author vouches for.
	Expected map[Op]int
	Load     func() (Workload, error)
	// Draws is how many choices of patterns to measure, or 0 to leave that to the run.
	Draws int
	// Budget is the time to plan for each operation, by estimating the contestants
	// that are far behind. With 0, all are measured.
	Budget time.Duration
}

// A Plan is the cases of one or more suites.
type Plan struct {
	Cases []Case
	Notes []string // what was left out, and why
	// Count and Timeout are the suite's settings, or zero.
	Count   int
	Timeout time.Duration
}

// Add appends another plan. Settings that are already made stay.
func (p *Plan) Add(other Plan) {
	p.Cases, p.Notes = append(p.Cases, other.Cases...), append(p.Notes, other.Notes...)
	if p.Count == 0 {
		p.Count = other.Count
	}
	if p.Timeout == 0 {
		p.Timeout = other.Timeout
	}
}

// Params choose one workload from a family.
type Params struct {
	N, M, K int // text size, pattern length, pattern count
	Seed    uint64
}

func (p Params) check() error {
	switch {
	case p.N < 1 || p.N > maxText:
		return fmt.Errorf("n = %d is outside the limits of 1 byte to 2 GiB", p.N)
	case p.M < 1 || p.M > maxPattern:
		return fmt.Errorf("m = %d is outside the limits of 1 byte to 16 MiB", p.M)
	case p.K < 1 || p.K > maxPatterns:
		return fmt.Errorf("k = %d is outside the limits of 1 to 1,000,000 patterns", p.K)
	case p.M*p.K > maxPatternBytes:
		return fmt.Errorf("%d patterns of up to %d bytes pass the limit of 256 MiB in all", p.K, p.M)
	}
	return nil
}

// A Selection narrows or overrides what a suite asks for. Empty fields change nothing.
type Selection struct {
	Corpora []string
	N, M, K []int
	Ops     []Op
	Seed    uint64
	// IgnoreCase makes every case fold the ASCII letters.
	IgnoreCase bool
}

func (s Selection) includes(name string) bool {
	return len(s.Corpora) == 0 || slices.ContainsFunc(s.Corpora, func(wanted string) bool {
		return strings.EqualFold(name, wanted) || strings.HasPrefix(strings.ToLower(name), strings.ToLower(wanted)+"/")
	})
}

// firstGiven returns the first list that is not empty.
func firstGiven[T any](lists ...[]T) []T {
	for _, list := range lists {
		if len(list) > 0 {
			return list
		}
	}
	return nil
}
