package algorithms

import (
	"container/heap"
	"iter"

	"github.com/needlebench/needlebench/algorithms/internal/casefold"
	"github.com/needlebench/needlebench/internal/trait"
)

type needle struct {
	Searcher
	// length is that of its longest match. Only a trait.Folder has others, all of so many characters.
	length, characters int
}

func (n needle) end(text []byte, start int) int {
	if n.characters == 0 {
		return start + n.length
	}
	return casefold.End(text, start, n.characters)
}

// lifted is the one adapter from one-pattern searches to a Matcher.
type lifted struct{ needles []needle }

var (
	_ trait.Whicher          = (*lifted)(nil)
	_ trait.Repeater         = (*lifted)(nil)
	_ trait.FindAller[Match] = (*lifted)(nil)
)

func (l *lifted) PassesEach() bool { return true }

func (l *lifted) Contains(text []byte) bool {
	for _, n := range l.needles {
		if n.Index(text, 0) >= 0 {
			return true
		}
	}
	return false
}

func (l *lifted) Which(text []byte) (patterns []int) {
	for i, n := range l.needles {
		if n.Index(text, 0) >= 0 {
			patterns = append(patterns, i)
		}
	}
	return patterns
}

func (l *lifted) Find(text []byte) (best Match, found bool) {
	for i, n := range l.needles {
		window := text
		if found { // only an earlier start can win now
			window = text[:min(len(text), best.Start+n.length-1)]
		}
		if at := n.Index(window, 0); at >= 0 && (!found || at < best.Start) {
			best, found = Match{i, at, n.end(text, at)}, true
		}
	}
	return best, found
}

func (l *lifted) Count(text []byte) int {
	count := 0
	for _, n := range l.needles {
		for at := n.Index(text, 0); at >= 0; at = n.Next(text, at) {
			count++
		}
	}
	return count
}

func (l *lifted) All(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) { l.VisitAll(text, yield) }
}

func (l *lifted) VisitAll(text []byte, yield func(Match) bool) {
	for i, n := range l.needles {
		for at := n.Index(text, 0); at >= 0; at = n.Next(text, at) {
			if !yield(Match{i, at, n.end(text, at)}) {
				return
			}
		}
	}
}

func (l *lifted) CountDisjoint(text []byte) int {
	if len(l.needles) != 1 {
		return l.mergeDisjoint(text, func(Match) bool { return true })
	}
	count, n := 0, l.needles[0]
	for at := n.Index(text, 0); at >= 0; at = n.Index(text, n.end(text, at)) {
		count++
	}
	return count
}

func (l *lifted) FindAll(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		if len(l.needles) != 1 {
			l.mergeDisjoint(text, yield)
			return
		}
		n := l.needles[0]
		for at := n.Index(text, 0); at >= 0; {
			end := n.end(text, at)
			if !yield(Match{0, at, end}) {
				return
			}
			at = n.Index(text, end)
		}
	}
}

// mergeDisjoint remembers each pattern's next occurrence. Calling Find again
// after every match would rescan the text for the patterns that are absent.
func (l *lifted) mergeDisjoint(text []byte, yield func(Match) bool) int {
	var pending matchHeap
	for i, n := range l.needles {
		if at := n.Index(text, 0); at >= 0 {
			pending = append(pending, Match{i, at, n.end(text, at)})
		}
	}
	heap.Init(&pending)
	count, resume := 0, 0
	for len(pending) > 0 {
		first := &pending[0]
		if first.Start >= resume {
			count, resume = count+1, first.End
			if !yield(*first) {
				break
			}
		}
		n := l.needles[first.Pattern]
		if resume >= first.End {
			first.Start = n.Index(text, resume)
		} else { // a fresh search would read the rest of this match again
			first.Start = n.Next(text, first.Start)
		}
		if first.Start < 0 {
			heap.Pop(&pending)
		} else {
			first.End = n.end(text, first.Start)
			heap.Fix(&pending, 0)
		}
	}
	return count
}

// matchHeap keeps the match that Find would choose on top.
type matchHeap []Match

func (h matchHeap) Len() int      { return len(h) }
func (h matchHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h matchHeap) Less(i, j int) bool {
	return h[i].Start < h[j].Start || h[i].Start == h[j].Start && h[i].Pattern < h[j].Pattern
}
func (h *matchHeap) Push(match any) { *h = append(*h, match.(Match)) }

// Pop returns nothing, as boxing the unused match would allocate.
func (h *matchHeap) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}
