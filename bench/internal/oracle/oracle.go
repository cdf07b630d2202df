// Package oracle works out the right answers, by methods that no contestant
// uses: the Z algorithm for a few patterns, and a plain trie walk for many.
package oracle

import (
	"slices"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
)

// An Expectation is the right answer, and the text that must be passed to know it.
type Expectation struct {
	timed.Results
	Bytes float64 // for one unit of timing
}

// starting sums up the patterns that start at one offset.
type starting struct {
	count    int
	lowest   int // of their numbers
	shortest int // of their lengths
}

func (s *starting) add(count, lowest, length int) {
	if s.count == 0 {
		s.lowest, s.shortest = lowest, length
	}
	s.count, s.lowest, s.shortest = s.count+count, min(s.lowest, lowest), min(s.shortest, length)
}

// A prober tells what starts at an offset.
// Between calls of begin, the text is the same and offsets come in order.
type prober interface {
	begin()
	at(text []byte, offset int) starting
	// found returns the patterns that at has met since begin, and where the last new one ended.
	found() firsts
}

// firsts are the first occurrences of patterns.
type firsts struct {
	patterns []int
	lastEnd  int
}

func (f firsts) found() firsts { return f }

func (f *firsts) add(end int, patterns ...int) {
	f.patterns, f.lastEnd = append(f.patterns, patterns...), max(f.lastEnd, end)
}

// Solve returns what each search operation must give.
func Solve(w corpus.Workload) map[corpus.Op]Expectation {
	if w.Mode.IgnoreCase {
		w.Patterns = slices.Clone(w.Patterns)
		for i, pattern := range w.Patterns {
			w.Patterns[i] = appendLowered(nil, pattern)
		}
	}
	var lowered []byte
	var p prober
	if len(w.Patterns) <= 4 {
		p = newZProber(w.Patterns)
	} else {
		p = newTrieProber(w.Patterns)
	}
	starts := possibleStarts(w.Patterns)
	blank := func() Expectation { return Expectation{Results: timed.NewResults(w)} }
	contains, find, count, disjoint, which := blank(), blank(), blank(), blank(), blank()
	for _, span := range timed.Spans(w) {
		text := w.Text[span.Start:span.End]
		if w.Mode.IgnoreCase {
			lowered = appendLowered(lowered[:0], text)
			text = lowered
		}
		first, total, apart, resume, earliestEnd := algorithms.Match{}, 0, 0, 0, len(text)
		p.begin()
		for offset := starts.next(text, 0); offset < len(text); offset = starts.next(text, offset+1) {
			here := p.at(text, offset)
			if here.count == 0 {
				continue
			}
			end := offset + len(w.Patterns[here.lowest])
			if total == 0 {
				first = algorithms.Match{Pattern: here.lowest, Start: offset, End: end}
			}
			if offset >= resume {
				apart, resume = apart+1, end
			}
			total, earliestEnd = total+here.count, min(earliestEnd, offset+here.shortest)
		}
		contains.AddCount(min(total, 1))
		contains.Bytes += float64(earliestEnd)
		find.AddMatch(first, total > 0)
		if total > 0 {
			find.Bytes += float64(first.End)
		} else {
			find.Bytes += float64(len(text))
		}
		found := p.found()
		which.AddWhich(found.patterns)
		if len(found.patterns) == len(w.Patterns) { // nothing is left to look for
			which.Bytes += float64(found.lastEnd)
		} else {
			which.Bytes += float64(len(text))
		}
		count.AddCount(total)
		disjoint.AddCount(apart)
		count.Bytes += float64(len(text))
	}
	disjoint.Bytes = count.Bytes
	all := map[corpus.Op]Expectation{
		corpus.Contains: contains, corpus.Find: find, corpus.Count: count, corpus.CountDisjoint: disjoint, corpus.Which: which,
	}
	for op, e := range all {
		e.Bytes /= float64(timed.UnitsPerPass(w))
		all[op] = e
	}
	return all
}

func appendLowered(to, text []byte) []byte {
	to = slices.Grow(to, len(text))
	for _, b := range text {
		if b >= 'A' && b <= 'Z' {
			b += 'a' - 'A'
		}
		to = append(to, b)
	}
	return to
}

// A startTable holds, for each pair of bytes, whether a pattern can start with it.
type startTable [256][256]bool

func possibleStarts(patterns [][]byte) *startTable {
	table := new(startTable)
	for _, pattern := range patterns {
		if len(pattern) > 1 {
			table[pattern[0]][pattern[1]] = true
			continue
		}
		for second := range 256 {
			table[pattern[0]][second] = true
		}
	}
	return table
}

// next returns the first offset, from the given one on, that the table does not rule out.
func (t *startTable) next(text []byte, offset int) int {
	for offset+1 < len(text) && !t[text[offset]][text[offset+1]] {
		offset++
	}
	return offset
}
