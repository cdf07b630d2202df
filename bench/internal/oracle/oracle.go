// Package oracle works out the right answers, by methods that no contestant
// uses: the Z algorithm for a few patterns, and a plain trie walk for many.
package oracle

import (
	"bytes"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
)

// An Expectation is the right answer, and the text that must be passed to know it.
type Expectation struct {
	timed.Results
	Bytes float64 // for one unit of timing
	// Occurrences counts what a matcher may have to look at: the matches, and those that the mode drops.
	Occurrences int
	// OfPattern has the number of each pattern's matches, overlapping ones too.
	OfPattern []int
}

// A prober lists the patterns that start at an offset, in any order, until its next call.
// Between calls of begin, the text is the same and offsets come in order.
type prober interface {
	begin()
	at(text []byte, offset int) []int
}

// Solve returns what each search operation must give.
func Solve(w corpus.Workload) map[corpus.Op]Expectation {
	s := newSolver(w)
	list := make([]Expectation, len(operation.Table))
	for i := range list {
		list[i].Results = timed.NewResults(w)
	}
	of := func(op string) *Expectation { return &list[slices.Index(operation.Names(), op)] }
	contains, find, which := of(operation.Contains), of(operation.Find), of(operation.Which)
	count, countDisjoint := of(operation.Count), of(operation.CountDisjoint)
	all, findAll := of(operation.All), of(operation.FindAll)

	for _, span := range timed.Spans(w) {
		text := w.Text[span.Start:span.End]
		found := s.search(text)
		contains.AddCount(min(found.all.Count, 1))
		find.AddMatch(found.first, found.all.Count > 0)
		count.AddCount(found.all.Count)
		countDisjoint.AddCount(found.disjoint.Count)
		which.AddWhich(found.patterns)
		all.AddVisits(found.all)
		findAll.AddVisits(found.disjoint)

		for i, row := range operation.Table {
			list[i].Bytes += float64(s.needed(row.Name, &found, len(text)))
		}
	}

	solved := map[corpus.Op]Expectation{}
	for i, row := range operation.Table {
		if row.Name != operation.Compile {
			list[i].Bytes /= float64(timed.UnitsPerPass(w))
			list[i].Occurrences, list[i].OfPattern = s.occurrences, s.occurrencesOf
			solved[row.Name] = list[i]
		}
	}
	return solved
}

// A solver searches one haystack after another.
type solver struct {
	mode     corpus.Mode
	patterns [][]byte
	prober   prober
	starts   *startTable
	// occurrencesOf counts each pattern's matches, overlapping ones too.
	occurrencesOf []int
	// metIn is the last haystack in which each pattern was found, of the so many so far.
	metIn       []int
	haystacks   int
	occurrences int
}

func newSolver(w corpus.Workload) *solver {
	s := &solver{mode: w.Mode, patterns: slices.Clone(w.Patterns), metIn: make([]int, len(w.Patterns)), occurrencesOf: make([]int, len(w.Patterns))}
	in := mode.Simplest(w.Mode)
	read := newReading(in)
	for i, pattern := range w.Patterns {
		if in.Unicode {
			s.patterns[i] = spell(pattern).text
		} else if in.IgnoreCase {
			s.patterns[i] = read.all(pattern)
		}
	}
	s.starts = possibleStarts(s.patterns, in)
	if len(s.patterns) <= 4 {
		s.prober = newZProber(s.patterns, read)
	} else {
		s.prober = newTrieProber(s.patterns, read)
	}
	return s
}

// findings are all that is true of one haystack.
type findings struct {
	all, disjoint timed.Visits
	first         algorithms.Match
	patterns      []int
	// earliestEnd is where some match is complete, and lastNewEnd where one of each of those patterns is.
	earliestEnd, lastNewEnd int
}

func (s *solver) search(text []byte) findings {
	s.haystacks++
	s.prober.begin()
	spelt := spelling{text: text}
	if s.mode.Unicode {
		spelt = spell(text)
	}

	found, resume := findings{earliestEnd: len(text)}, 0
	for offset := s.starts.next(spelt.text, 0); offset < len(spelt.text); offset = s.starts.next(spelt.text, offset+1) {
		var best algorithms.Match
		for _, pattern := range s.prober.at(spelt.text, offset) {
			match := algorithms.Match{Pattern: pattern, Start: offset, End: offset + len(s.patterns[pattern])}
			if spelt.marks != nil {
				match.Start, match.End = spelt.original(match.Start), spelt.original(match.End)
			}
			s.occurrences++
			if s.mode.Words && (isWordCharacter(utf8.DecodeLastRune(text[:match.Start])) || isWordCharacter(utf8.DecodeRune(text[match.End:]))) {
				continue
			}
			if best.End == 0 || s.prefers(match, best) {
				best = match
			}
			found.all.Take(match)
			s.occurrencesOf[pattern]++
			found.earliestEnd = min(found.earliestEnd, match.End)
			if s.metIn[pattern] != s.haystacks {
				s.metIn[pattern] = s.haystacks
				found.patterns, found.lastNewEnd = append(found.patterns, pattern), max(found.lastNewEnd, match.End)
			}
		}
		if best.End > 0 && best.Start >= resume {
			if resume == 0 {
				found.first = best
			}
			found.disjoint.TakeInOrder(best)
			resume = best.End
		}
	}
	return found
}

func isWordCharacter(r rune, _ int) bool {
	return r == '_' || unicode.In(r, unicode.L, unicode.Nd, unicode.M)
}

// prefers takes two matches that start at one offset.
func (s *solver) prefers(a, b algorithms.Match) bool {
	if s.mode.Longest && a.End != b.End {
		return a.End > b.End
	}
	return a.Pattern < b.Pattern
}

// needed returns how much of a haystack an operation must pass.
func (s *solver) needed(op corpus.Op, found *findings, size int) int {
	switch {
	case op == operation.Contains:
		return found.earliestEnd
	case op == operation.Find && found.all.Count > 0:
		return found.first.End
	case op == operation.Which && len(found.patterns) == len(s.patterns): // nothing is left to look for
		return found.lastNewEnd
	}
	return size
}

// A reading says which byte each byte of a text stands for. It spares a lowered copy of a large text.
type reading struct {
	of    [256]byte
	folds bool
}

func newReading(in corpus.Mode) *reading {
	r := &reading{folds: in.IgnoreCase}
	for b := range r.of {
		r.of[b] = byte(b)
		if r.folds && b >= 'A' && b <= 'Z' {
			r.of[b] += 'a' - 'A'
		}
	}
	return r
}

func (r *reading) all(text []byte) []byte {
	read := make([]byte, len(text))
	for i, b := range text {
		read[i] = r.of[b]
	}
	return read
}

func (r *reading) hasPrefix(text, prefix []byte) bool {
	if !r.folds || len(text) < len(prefix) {
		return bytes.HasPrefix(text, prefix)
	}
	return slices.EqualFunc(text[:len(prefix)], prefix, func(a, b byte) bool { return r.of[a] == b })
}

// A startTable holds, for each pair of bytes, whether a pattern can start with it.
type startTable [256][256]bool

func possibleStarts(patterns [][]byte, in corpus.Mode) *startTable {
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
	for small := 'a'; in.IgnoreCase && small <= 'z'; small++ {
		for first := range table {
			table[first][small-'a'+'A'] = table[first][small]
		}
	}
	for small := 'a'; in.IgnoreCase && small <= 'z'; small++ {
		table[small-'a'+'A'] = table[small]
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
