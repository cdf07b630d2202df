package algorithms

import (
	"cmp"
	"iter"
	"slices"

	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/trait"
)

// derived is the Matcher behind FromCalls.
type derived struct {
	calls Calls
	// copies holds, for each pattern that the library knows, the caller's numbers for it, in order.
	copies  [][]int
	lengths []int
	total   int
	longest int
}

// An adapter stands in front of another matcher, and must hide none of its traits.
type adapter interface {
	trait.Whicher
	trait.Deriver
}

var _ adapter = (*derived)(nil)

func newDerived(patterns [][]byte) (m *derived, distinct [][]byte) {
	m = &derived{total: len(patterns)}
	known := make(map[string]int, len(patterns))
	for i, pattern := range patterns {
		if earlier, repeated := known[string(pattern)]; repeated {
			m.copies[earlier] = append(m.copies[earlier], i)
			continue
		}
		known[string(pattern)] = len(distinct)
		distinct, m.copies = append(distinct, pattern), append(m.copies, []int{i})
		m.lengths, m.longest = append(m.lengths, len(pattern)), max(m.longest, len(pattern))
	}
	return m, distinct
}

func (m *derived) hasCopies() bool { return len(m.copies) < m.total }

// Derives tells a report which operations the library has no call for.
func (m *derived) Derives(op string) bool {
	return map[string]bool{
		operation.Contains: m.calls.Contains == nil, operation.Find: m.calls.Find == nil, operation.Which: m.calls.Which == nil,
		operation.Count: m.calls.Count == nil, operation.CountDisjoint: m.calls.CountDisjoint == nil,
	}[op]
}

func (m *derived) Contains(text []byte) bool {
	if m.calls.Contains != nil {
		return m.calls.Contains(text)
	}
	for range m.calls.All(text) {
		return true
	}
	return false
}

func (m *derived) Count(text []byte) (count int) {
	if m.calls.Count != nil {
		return m.calls.Count(text)
	}
	for match := range m.calls.All(text) {
		count += len(m.copies[match.Pattern])
	}
	return count
}

func (m *derived) Which(text []byte) (patterns []int) {
	if m.calls.Which != nil {
		patterns = m.calls.Which(text)
	} else {
		patterns = patternsOf(m.calls.All(text))
	}
	if !m.hasCopies() {
		return patterns
	}
	var all []int
	for _, pattern := range patterns {
		all = append(all, m.copies[pattern]...)
	}
	return all
}

// The library's order is unknown, so what needs an order takes a stretch of
// starting offsets at a time. That ends a search early, and bounds its memory.
// A stretch is many times the longest pattern, so little is read twice.
func (m *derived) stretch() int { return max(16<<10, 16*m.longest) }

// startingIn yields the library's matches that start in the first size bytes.
func (m *derived) startingIn(text []byte, size int) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		end := min(len(text), size+m.longest-1)
		for match := range m.calls.All(text[:end:end]) {
			if match.Start < size && !yield(match) {
				return
			}
		}
	}
}

func leftmostFirst(a, b Match) int { return cmp.Or(a.Start-b.Start, a.Pattern-b.Pattern) }

func (m *derived) Find(text []byte) (best Match, found bool) {
	if m.calls.Find != nil {
		if best, found = m.calls.Find(text); found {
			best.Pattern = m.copies[best.Pattern][0]
		}
		return best, found
	}
	for from, size := 0, max(256, 4*m.longest); from < len(text); from, size = from+size, 2*size {
		for match := range m.startingIn(text[from:], size) {
			if !found || leftmostFirst(match, best) < 0 {
				best, found = match, true
			}
		}
		if found {
			return Match{Pattern: m.copies[best.Pattern][0], Start: from + best.Start, End: from + best.End}, true
		}
	}
	return Match{}, false
}

func (m *derived) CountDisjoint(text []byte) (count int) {
	if m.calls.CountDisjoint != nil {
		return m.calls.CountDisjoint(text)
	}
	var lowest []int32 // by start, and 1 too high; made at the first match
	var starts []int
	for len(text) > 0 {
		size := min(len(text), m.stretch())
		for match := range m.startingIn(text, size) {
			if lowest == nil {
				lowest = make([]int32, size)
			}
			if lowest[match.Start] == 0 {
				starts = append(starts, match.Start)
			}
			if lowest[match.Start] == 0 || int32(match.Pattern) < lowest[match.Start] {
				lowest[match.Start] = int32(match.Pattern) + 1
			}
		}
		slices.Sort(starts)
		resume := 0
		for _, start := range starts {
			if start >= resume {
				count, resume = count+1, start+m.lengths[lowest[start]-1]
			}
			lowest[start] = 0
		}
		text, starts = text[max(size, resume):], starts[:0]
	}
	return count
}

func (m *derived) All(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		for from := 0; from < len(text); from += m.stretch() {
			for _, match := range slices.SortedFunc(m.startingIn(text[from:], m.stretch()), leftmostFirst) {
				for _, pattern := range m.copies[match.Pattern] {
					if !yield(Match{Pattern: pattern, Start: from + match.Start, End: from + match.End}) {
						return
					}
				}
			}
		}
	}
}
