package kmp

import (
	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/internal/trait"
)

// Each style of table usually comes with a loop of its own, so [Length], [Sentinel]
// and [LastIndex] differ in both. These two put the other tables in Length's loop.
// Read from its second entry, the sentinel table needs no other code. The index
// table needs a copy of the loop that differs in the line that reads the table.

// SameLoop returns the variants that tell the cost of a table from that of its usual loop.
func SameLoop() []algorithms.Algorithm {
	variant := func(style string, compile func([][]byte) (algorithms.Matcher, error)) algorithms.Algorithm {
		a := Length
		a.Name, a.Summary = style+"-table", style+"'s table in kmp-length's loop"
		a.Compile, a.Scope = compile, trait.Scope{Aside: true}
		return a
	}
	return []algorithms.Algorithm{
		variant(Sentinel.Name, algorithms.Lift(func(p []byte) *lengthSearcher { return &lengthSearcher{p, SentinelTable(p)[1:]} })),
		variant(LastIndex.Name, algorithms.Lift(func(p []byte) *indexTableSearcher { return &indexTableSearcher{p, IndexTable(p)} })),
	}
}

type indexTableSearcher lengthSearcher

func (s *indexTableSearcher) Index(text []byte, from int) int {
	end, matched := s.Resume(text, from, 0)
	return startOf(s.pattern, end, matched)
}

func (s *indexTableSearcher) Next(text []byte, previous int) int {
	m := len(s.pattern)
	end, matched := s.Resume(text, previous+m, m)
	return startOf(s.pattern, end, matched)
}

func (s *indexTableSearcher) Resume(text []byte, i, matched int) (end, nowMatched int) {
	pattern, table := s.pattern, s.table
	if matched == len(pattern) {
		matched = table[matched-1] + 1
	}
	for i < len(text) {
		switch {
		case text[i] == pattern[matched]:
			i++
			matched++
			if matched == len(pattern) {
				return i, matched
			}
		case matched > 0:
			matched = table[matched-1] + 1
		default:
			i++
		}
	}
	return i, matched
}
