package timed

import (
	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/corpus"
)

// An Answer sums an operation's results over a workload's haystacks.
type Answer struct {
	Value  int
	Digest uint64 // of each result in turn, so that two errors cannot cancel
}

func mix(digest uint64, result int) uint64 { return (digest + uint64(result) + 1) * 0x9e3779b97f4a7c15 }

// Results are an Answer, and a digest for each unit of timing.
type Results struct {
	Answer
	Units []uint64

	perHaystack bool
}

// NewResults is ready to take in the result of each of w's haystacks, in order.
func NewResults(w corpus.Workload) Results {
	return Results{Units: make([]uint64, 0, UnitsPerPass(w)), perHaystack: w.PerHaystack}
}

// AddCount takes in a count, or 1 or 0 for contains.
func (r *Results) AddCount(count int) {
	r.Value += count
	r.Digest = mix(r.Digest, count)
	r.addToUnit(count)
}

// AddMatch takes in a result of Find, whose value is the offset or -1.
func (r *Results) AddMatch(match algorithms.Match, found bool) {
	if !found {
		match = algorithms.Match{Start: -1}
	}
	r.Value += match.Start
	r.Digest = mix(mix(mix(r.Digest, match.Start), match.End), match.Pattern)
	r.addToUnit(foldMatch(match, found))
}

// AddWhich takes in the patterns that occur, whose number is the value.
func (r *Results) AddWhich(patterns []int) {
	r.Value += len(patterns)
	r.Digest = mix(r.Digest, foldWhich(patterns))
	r.addToUnit(foldWhich(patterns))
}

// foldWhich makes one number of some patterns, whatever their order.
func foldWhich(patterns []int) int {
	var sum uint64
	for _, pattern := range patterns {
		mixed := mix(0, pattern)
		sum += mixed ^ mixed>>32 // mix alone is linear, so other patterns could have the same sum
	}
	return int(sum)
}

func (r *Results) addToUnit(result int) {
	if r.perHaystack || len(r.Units) == 0 {
		r.Units = append(r.Units, 0)
	}
	last := &r.Units[len(r.Units)-1]
	*last = mix(*last, result)
}

// foldMatch makes one number of a result of Find.
func foldMatch(match algorithms.Match, found bool) int {
	if !found {
		return -1
	}
	return int(mix(mix(mix(0, match.Start), match.End), match.Pattern))
}

// AddVisits takes in the matches of one haystack, whose number is the value.
func (r *Results) AddVisits(v Visits) {
	r.Value += v.Count
	r.Digest = mix(r.Digest, v.fold())
	r.addToUnit(v.fold())
}
