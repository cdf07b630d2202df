package adaptive

import (
	"fmt"
	"iter"
	"math"
	"os"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/set"
	"github.com/needlebench/needlebench/algorithms/internal/automaton"
	"github.com/needlebench/needlebench/algorithms/internal/overlap"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/trait"
)

// Algorithm enters a [Set] as a contestant.
var Algorithm = algorithms.Algorithm{
	Name:      "adaptive",
	Compile:   func(patterns [][]byte) (algorithms.Matcher, error) { return compileIn(patterns, algorithms.Mode{}) },
	CompileIn: compileIn,
	Options:   algorithms.Mode{IgnoreCase: true, Unicode: true, Words: true, Longest: true},
	Summary:   "vector filters, over Two-Way and automata in portable Go",
	Bounds:    "O(n)",
	Limits:    automaton.Limits,
	WorstCase: "close-matches",
	Variant:   variant(),
}

func variant() string {
	if wanted := os.Getenv(kernel.Setting); wanted != "" && wanted != kernel.Active.String() {
		return fmt.Sprintf("%v kernel; %s=%q is not one of %v",
			kernel.Active, kernel.Setting, wanted, kernel.Available())
	}
	return fmt.Sprint(kernel.Active, " kernel")
}

func compileIn(patterns [][]byte, in algorithms.Mode) (algorithms.Matcher, error) {
	m, o := new(matcher), Options{IgnoreCase: in.IgnoreCase, Unicode: in.Unicode, Words: in.Words, Longest: in.Longest}
	if err := m.compile(patterns, o); err != nil {
		return nil, err
	}
	return m, nil
}

// A matcher has the Set's own Contains, Find and FindAll. Its Count takes overlapping matches too.
type matcher struct{ Set }

var (
	_ algorithms.Streamer         = (*matcher)(nil)
	_ trait.Whicher               = (*matcher)(nil)
	_ trait.Visitor[Match]        = (*matcher)(nil)
	_ trait.FindAller[Match]      = (*matcher)(nil)
	_ trait.StreamSearcher[Match] = (*matcher)(nil)
)

func (m *matcher) CountDisjoint(text []byte) int   { return m.Set.Count(text) }
func (m *matcher) All(text []byte) iter.Seq[Match] { return m.Overlapping(text) }

func (m *matcher) VisitAll(text []byte, yield func(Match) bool) {
	switch {
	case len(text) < m.lineBelow:
		if at := m.one.Needle.Index(text); at >= 0 && yield(Match{Start: at, End: at + len(m.one.Pattern)}) {
			m.one.visit(text, at+1, false, yield)
		}
	case m.isPlain:
		m.one.visit(text, 0, false, yield)
	default:
		m.count(text, set.VisitAll, yield)
	}
}

func (m *matcher) Count(text []byte) int {
	if m.isPlain {
		return m.one.Count(text)
	}
	return m.count(text, set.CountAll, nil)
}

func (m *matcher) Which(text []byte) []int { return m.AppendWhich(nil, text) }

// AllInStream may never let a match wait, so it has no end of credit.
func (m *matcher) AllInStream(pieces iter.Seq[[]byte]) iter.Seq[Match] {
	return func(yield func(Match) bool) { m.searchStream(set.VisitAll, math.MaxInt/2, pieces, yield) }
}

var goals = map[string]set.Goal{
	operation.Contains: set.FindAny, operation.Find: set.VisitDisjoint, operation.Which: set.ListPatterns,
	operation.Count: set.CountAll, operation.CountDisjoint: set.CountDisjoint,
	operation.All: set.VisitAll, operation.FindAll: set.VisitDisjoint,
}

// SearchStream holds text back as FindAllReader does.
func (m *matcher) SearchStream(op string, pieces iter.Seq[[]byte], yield func(Match) bool) (count int) {
	return m.searchStream(goals[op], holdSavings, pieces, yield)
}

func (m *matcher) searchStream(goal set.Goal, savings int, pieces iter.Seq[[]byte], yield func(Match) bool) (count int) {
	var found set.Found
	q, h := set.Query{Goal: goal, Found: &found}, m.newStream(goal, savings)
	h.keeper.Each(pieces, func(w overlap.Window) int { return h.searchWindow(&q, &w, yield) })
	for _, number := range m.appendNumbers(nil, found.Patterns) {
		yield(Match{Pattern: number})
	}
	return q.Count
}
