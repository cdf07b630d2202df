// Package timed holds the loops that are measured, so that the worker and
// go test -bench run the same code.
package timed

import (
	"iter"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/corpus"
)

// An Answer sums an operation's results over a workload's haystacks.
type Answer struct {
	Value  int
	Digest uint64 // of each result in turn, so that two errors cannot cancel
}

func (a *Answer) mix(result int) { a.Digest = (a.Digest + uint64(result) + 1) * 0x9e3779b97f4a7c15 }

// AddCount takes in a count, or 1 or 0 for contains.
func (a *Answer) AddCount(count int) {
	a.Value += count
	a.mix(count)
}

// AddMatch takes in a result of Find, whose value is the offset or -1.
func (a *Answer) AddMatch(match algorithms.Match, found bool) {
	if !found {
		match = algorithms.Match{Start: -1}
	}
	a.AddCount(match.Start)
	a.mix(match.End)
	a.mix(match.Pattern)
}

func spans(w corpus.Workload) []corpus.Span {
	if len(w.Haystacks) == 0 {
		return []corpus.Span{{End: uint32(len(w.Text))}}
	}
	return w.Haystacks
}

// Haystacks yields the texts that a workload searches.
func Haystacks(w corpus.Workload) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for _, span := range spans(w) {
			if !yield(w.Text[span.Start:span.End:span.End]) {
				return
			}
		}
	}
}

// UnitsPerPass returns how many units of timing one pass over the haystacks is.
func UnitsPerPass(w corpus.Workload) int {
	if w.PerHaystack {
		return len(w.Haystacks)
	}
	return 1
}

// Ask makes one pass and returns the matcher's answer.
func Ask(matcher algorithms.Matcher, op corpus.Op, w corpus.Workload) (answer Answer) {
	search := searchFunc(matcher, op)
	for text := range Haystacks(w) {
		if op == corpus.Find {
			answer.AddMatch(matcher.Find(text))
		} else {
			answer.AddCount(search(text))
		}
	}
	return answer
}

func searchFunc(matcher algorithms.Matcher, op corpus.Op) func(text []byte) int {
	switch op {
	case corpus.Contains:
		return func(text []byte) (found int) {
			if matcher.Contains(text) {
				found = 1
			}
			return found
		}
	case corpus.Find:
		return func(text []byte) int {
			if match, found := matcher.Find(text); found {
				return match.Start
			}
			return -1
		}
	case corpus.Count:
		return matcher.Count
	}
	return matcher.CountDisjoint
}

// A Loop runs an operation for some units of timing, and returns the sum of its results.
type Loop func(units int) (sum int)

// Search returns the loop for a search operation.
func Search(matcher algorithms.Matcher, op corpus.Op, w corpus.Workload) Loop {
	search, text, all := searchFunc(matcher, op), w.Text, spans(w)
	callsPerUnit := len(all) / UnitsPerPass(w)
	return func(units int) (sum int) {
		for calls := units * callsPerUnit; calls > 0; calls -= len(all) {
			for _, span := range all[:min(calls, len(all))] {
				sum += search(text[span.Start:span.End:span.End])
			}
		}
		return sum
	}
}

// Compile returns the loop that builds matchers. Its sum counts the builds that failed.
func Compile(algorithm algorithms.Algorithm, patterns [][]byte) Loop {
	return func(units int) (failures int) {
		for range units {
			if _, err := algorithm.Compile(patterns); err != nil {
				failures++
			}
		}
		return failures
	}
}
