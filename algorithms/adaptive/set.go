package adaptive

import (
	"iter"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/automaton"
)

// A set is the Matcher for several patterns.
type set struct {
	automaton *automaton.Backward
	longest   int
	// At most one filter is set. With neither, the automaton does all the work.
	buckets bucketFilter
	hashed  *hashFilter
	index   *patternIndex
}

func newSet(patterns [][]byte) (*set, error) {
	a, err := automaton.NewBackward(patterns)
	if err != nil {
		return nil, err
	}
	s, shortest := &set{automaton: a}, len(patterns[0])
	for _, pattern := range patterns {
		shortest, s.longest = min(shortest, len(pattern)), max(s.longest, len(pattern))
	}
	if s.buckets = newBucketFilter(patterns); s.buckets == nil {
		s.hashed = newHashFilter(patterns, shortest)
	}
	if s.buckets != nil || s.hashed != nil {
		s.index = newPatternIndex(patterns, shortest)
	}
	return s, nil
}

func (s *set) Contains(text []byte) bool { return s.search(text, findFirst, nil).count > 0 }

func (s *set) Find(text []byte) (algorithms.Match, bool) {
	found := s.search(text, findFirst, nil)
	return found.first, found.count > 0
}

func (s *set) Count(text []byte) int         { return s.search(text, countAll, nil).count }
func (s *set) CountDisjoint(text []byte) int { return s.search(text, countDisjoint, nil).count }

func (s *set) Which(text []byte) []int { return s.search(text, listPatterns, nil).found.Patterns }

func (s *set) All(text []byte) iter.Seq[algorithms.Match] {
	return func(yield func(algorithms.Match) bool) { s.search(text, visitAll, yield) }
}
