// Package timed holds the loops that are measured, so that the worker and
// go test -bench run the same code.
package timed

import (
	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
)

// Spans returns the haystacks that a workload searches.
func Spans(w corpus.Workload) []corpus.Span {
	if len(w.Haystacks) == 0 {
		return []corpus.Span{{End: uint32(len(w.Text))}}
	}
	return w.Haystacks
}

// UnitsPerPass returns how many units of timing one pass over the haystacks is.
func UnitsPerPass(w corpus.Workload) int {
	if w.PerHaystack {
		return len(w.Haystacks)
	}
	return 1
}

// Ask makes one pass and returns what the matcher says.
func Ask(matcher algorithms.Matcher, op corpus.Op, w corpus.Workload) Results {
	results := NewResults(w)
	Pass(matcher, op, w, &results)()
	return results
}

// Pass is Ask in two steps, of which the second allocates nothing of its own.
func Pass(matcher algorithms.Matcher, op corpus.Op, w corpus.Workload, results *Results) func() {
	var visits Visits
	search, spans := newSearch(op, &visits), Spans(w)
	return func() {
		for _, span := range spans {
			text := w.Text[span.Start:span.End:span.End]
			switch op {
			case operation.Find:
				results.AddMatch(matcher.Find(text))
			case operation.Which:
				results.AddWhich(algorithms.Which(matcher, text))
			case operation.All, operation.FindAll:
				search(matcher, text)
				results.AddVisits(visits)
			default:
				results.AddCount(search(matcher, text))
			}
		}
	}
}

// Call returns one search, whose result is dropped.
func Call(op corpus.Op) func(m algorithms.Matcher, text []byte) {
	search := newSearch(op, new(Visits))
	return func(m algorithms.Matcher, text []byte) { search(m, text) }
}

// A search makes one number of an operation's result.
type search func(m algorithms.Matcher, text []byte) int

// newSearch leaves in visits the matches of an operation that hands them over.
func newSearch(op corpus.Op, visits *Visits) search {
	switch op {
	case operation.Contains:
		return func(m algorithms.Matcher, text []byte) (found int) {
			if m.Contains(text) {
				found = 1
			}
			return found
		}
	case operation.Find:
		return func(m algorithms.Matcher, text []byte) int { return foldMatch(m.Find(text)) }
	case operation.Which:
		return func(m algorithms.Matcher, text []byte) int { return foldWhich(algorithms.Which(m, text)) }
	case operation.Count:
		return algorithms.Matcher.Count
	case operation.CountDisjoint:
		return algorithms.Matcher.CountDisjoint
	case operation.All:
		take := visits.Take // made once, so that the loop allocates nothing of its own
		return func(m algorithms.Matcher, text []byte) int {
			*visits = Visits{}
			algorithms.VisitAll(m, text, take)
			return visits.fold()
		}
	case operation.FindAll:
		take := visits.TakeInOrder
		return func(m algorithms.Matcher, text []byte) int {
			*visits = Visits{}
			algorithms.FindAll(m, text)(take)
			return visits.fold()
		}
	}
	panic("no loop times the operation " + op)
}

// Visits sum up the matches that an operation hands over. Each one's pattern, start and end all count.
type Visits struct {
	Count int
	sum   uint64
}

func weigh(match algorithms.Match) uint64 {
	return (uint64(match.Start)<<32 + uint64(match.End)) * (2*uint64(match.Pattern) + 1)
}

// Take accepts matches in any order. It always wants more.
func (v *Visits) Take(match algorithms.Match) bool {
	v.Count++
	v.sum += weigh(match)
	return true
}

// TakeInOrder is Take for an operation whose order counts.
func (v *Visits) TakeInOrder(match algorithms.Match) bool {
	v.Count++
	v.sum = 3*v.sum + weigh(match)
	return true
}

func (v Visits) fold() int { return int(mix(v.sum, v.Count)) }

// A Loop runs an operation for some units of timing, and reports whether every
// result was right. Each call goes on from where the last one stopped.
type Loop func(units int) (right bool)

// A Cursor counts the units that loops have run. Loops that share one go
// through a workload's haystacks together, and so see each one seldom.
type Cursor struct{ Units int }

// Search returns the loop for a search operation. digests are the Units of the right Results.
func Search(matcher algorithms.Matcher, op corpus.Op, w corpus.Workload, digests []uint64, at *Cursor) Loop {
	search, text, all := newSearch(op, new(Visits)), w.Text, Spans(w)
	if !w.PerHaystack {
		return func(units int) bool {
			for range units {
				var digest uint64
				for _, span := range all {
					digest = mix(digest, search(matcher, text[span.Start:span.End:span.End]))
				}
				if digest != digests[0] {
					return false
				}
			}
			return true
		}
	}
	return func(units int) bool {
		for units > 0 {
			first := at.Units % len(all)
			batch := all[first:min(first+units, len(all))]
			wanted := digests[first:][:len(batch)]
			for i, span := range batch {
				if mix(0, search(matcher, text[span.Start:span.End:span.End])) != wanted[i] {
					return false
				}
			}
			at.Units += len(batch)
			units -= len(batch)
		}
		return true
	}
}

// Builder returns a function that compiles, and then uses each operation once on
// no text. So it also builds whatever those would put off until they are needed.
func Builder(algorithm algorithms.Algorithm, patterns [][]byte, ops []corpus.Op) func() (algorithms.Matcher, error) {
	var uses []search
	for _, op := range ops {
		uses = append(uses, newSearch(op, new(Visits)))
	}
	return func() (algorithms.Matcher, error) {
		matcher, err := algorithm.Compile(patterns)
		for i := 0; err == nil && i < len(uses); i++ {
			uses[i](matcher, []byte{})
		}
		return matcher, err
	}
}

// Compile returns the loop that builds matchers.
func Compile(build func() (algorithms.Matcher, error)) Loop {
	return func(units int) bool {
		for range units {
			if _, err := build(); err != nil {
				return false
			}
		}
		return true
	}
}

// Crossed returns the text from the first haystack to the last.
func Crossed(w corpus.Workload) []byte {
	all := Spans(w)
	return w.Text[all[0].Start:all[len(all)-1].End]
}

// Reading returns the loop that only reads what a search would cross.
func Reading(w corpus.Workload) Loop {
	text := Crossed(w)
	next, unitSize := 0, len(text)/UnitsPerPass(w)
	return func(units int) bool {
		for range units {
			if next+unitSize > len(text) {
				next = 0
			}
			Read(text[next : next+unitSize])
			next += unitSize
		}
		return true
	}
}

const cacheLine = 64

// Read brings data to the processor, by loading one byte of each cache line.
//
//go:noinline
func Read(data []byte) (sum byte) {
	// The processor's prefetcher stops at each page's end, so a load further on starts it early.
	const page, ahead = 4096, 2 * 4096
	for ; len(data) > ahead; data = data[page:] {
		sum += data[ahead]
		for lines := (*[page]byte)(data)[:]; len(lines) >= 4*cacheLine; lines = lines[4*cacheLine:] {
			sum += lines[0] + lines[cacheLine] + lines[2*cacheLine] + lines[3*cacheLine]
		}
	}
	for ; len(data) >= 4*cacheLine; data = data[4*cacheLine:] {
		sum += data[0] + data[cacheLine] + data[2*cacheLine] + data[3*cacheLine]
	}
	for i := 0; i < len(data); i += cacheLine {
		sum += data[i]
	}
	return sum
}
