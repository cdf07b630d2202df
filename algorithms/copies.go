package algorithms

import (
	"iter"
	"unsafe"
)

// copies holds, for each pattern that a library knows, the caller's numbers for
// it, in order. It is nil where no two patterns are equal.
type copies [][]int

func withoutCopies(patterns [][]byte) (distinct [][]byte, all copies) {
	known := make(map[string]int, len(patterns))
	for _, pattern := range patterns {
		view := unsafe.String(&pattern[0], len(pattern)) // a copy would count in the library's compile
		if _, repeated := known[view]; !repeated {
			known[view] = len(known)
		}
	}
	if len(known) == len(patterns) {
		return patterns, nil
	}

	distinct, all = make([][]byte, len(known)), make(copies, len(known))
	for i, pattern := range patterns {
		number := known[string(pattern)]
		distinct[number], all[number] = pattern, append(all[number], i)
	}
	return distinct, all
}

// restoredIn returns calls that report the caller's numbers.
func (c copies) restoredIn(own Calls) Calls {
	if c == nil {
		return own
	}
	calls := own
	calls.Find = func(text []byte) (Match, bool) {
		match, found := own.Find(text)
		if found {
			match.Pattern = c[match.Pattern][0]
		}
		return match, found
	}
	calls.FindAll = func(text []byte) iter.Seq[Match] {
		return func(yield func(Match) bool) {
			for match := range own.FindAll(text) {
				match.Pattern = c[match.Pattern][0]
				if !yield(match) {
					return
				}
			}
		}
	}
	calls.Which = func(text []byte) []int {
		found := own.Which(text)
		all := make([]int, 0, len(found))
		for _, pattern := range found {
			all = append(all, c[pattern]...)
		}
		return all
	}
	calls.Walk = func(text []byte, yield func(Match) bool) {
		own.Walk(text, func(match Match) bool {
			for _, match.Pattern = range c[match.Pattern] {
				if !yield(match) {
					return false
				}
			}
			return true
		})
	}
	return calls
}

// restoredInStream is restoredIn for a Streamer's method, or for nil. No two of its patterns may share a number.
func (c copies) restoredInStream(own allInStream) allInStream {
	if own == nil {
		return nil
	}
	return func(pieces iter.Seq[[]byte]) iter.Seq[Match] {
		return func(yield func(Match) bool) {
			own(pieces)(func(match Match) bool {
				match.Pattern = c[match.Pattern][0]
				return yield(match)
			})
		}
	}
}
