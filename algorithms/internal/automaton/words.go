package automaton

import (
	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/seen"
	"github.com/needlebench/needlebench/algorithms/internal/word"
)

// The patterns that start at an offset are the longest one and some of its prefixes. The
// character after such a prefix lies in the longest, so whether the prefix is a whole word is
// known before any text is seen. Only what comes before the offset, and after the longest,
// is left to look at. So whole words take a constant time at each offset, however the patterns nest.

// A nest says that about an ending's prefixes. No two of the patterns may be equal.
type nest struct {
	// The prefixes of up to sure bytes have all of their next character in the
	// pattern. That is all but the pattern itself, unless it ends inside a character.
	sure int32
	// Of those that are whole words, these are the longest and the lowest pattern's
	// ending, or 0, and how many there are.
	longest, lowest, count int32
}

// findNests takes linear time, as a pattern has no more prefixes than bytes.
func (a *Backward) findNests(patterns [][]byte) {
	a.nests = make([]nest, len(a.endings))
	for id := 1; id < len(a.endings); id++ {
		pattern, n := patterns[a.endings[id].own], &a.nests[id]
		n.sure = int32(word.WholeCharacters(pattern) - 1)
		for prefix := a.endings[id].shorter; prefix != 0; prefix = a.endings[prefix].shorter {
			if length := a.endings[prefix].length; length > n.sure || !word.MayEnd(pattern, 0, int(length)) {
				continue
			}
			if n.longest == 0 {
				n.longest = prefix
			}
			n.lowest, n.count = a.lower(n.lowest, prefix), n.count+a.weight(prefix)
		}
	}
}

// lower takes two endings, of which the first may be 0.
func (a *Backward) lower(best, other int32) int32 {
	if best == 0 || a.endings[other].own < a.endings[best].own {
		return other
	}
	return best
}

// weight returns for how many patterns an ending stands by itself.
func (a *Backward) weight(id int32) int32 {
	return a.endings[id].count - a.endings[a.endings[id].shorter].count
}

// A WordBlock gives those of a Block's matches that are whole words.
type WordBlock struct {
	block *Block
	*Backward
	text []byte
	lo   int
}

// Words is for an automaton that was built with that option. It takes what Label was given.
func (b *Block) Words(text []byte, lo int) WordBlock {
	return WordBlock{block: b, Backward: b.owner, text: text, lo: lo}
}

// next returns the first offset, from one on, at which a word may start and some pattern
// does, with the longest one's ending. That is 0 if there is no such offset.
func (w WordBlock) next(from int) (start int, ending int32) {
	for i := w.block.NextMatch(from - w.lo); i >= 0; i = w.block.NextMatch(i + 1) {
		if word.MayStart(w.text, w.lo+i) {
			return w.lo + i, w.endingOf(w.block.States[i])
		}
	}
	return 0, 0
}

// isUnsure reports whether the text must say if a prefix of the longest pattern is a whole word.
func (w WordBlock) isUnsure(prefix, longest int32) bool {
	return prefix != 0 && w.endings[prefix].length > w.nests[longest].sure
}

func (w WordBlock) endsWord(start int, ending int32) bool {
	return word.MayEnd(w.text, start, start+int(w.endings[ending].length))
}

func (w WordBlock) match(start int, ending int32) algorithms.Match {
	e := &w.endings[ending]
	return algorithms.Match{Pattern: int(e.own), Start: start, End: start + int(e.length)}
}

// Count returns the number of matches.
func (w WordBlock) Count() (count int) {
	for start, longest := w.next(w.lo); longest != 0; start, longest = w.next(start + 1) {
		count += int(w.nests[longest].count)
		for prefix := longest; w.isUnsure(prefix, longest); prefix = w.endings[prefix].shorter {
			if w.endsWord(start, prefix) {
				count += int(w.weight(prefix))
			}
		}
	}
	return count
}

// Disjoint counts the leftmost matches that do not overlap, and yields them unless
// yield is nil. It returns where the search goes on, or -1 if yield wants no more.
func (w WordBlock) Disjoint(yield func(algorithms.Match) bool) (count, resume int) {
	for start, longest := w.next(w.lo); longest != 0; start, longest = w.next(resume) {
		best := w.nests[longest].lowest
		for prefix := longest; w.isUnsure(prefix, longest); prefix = w.endings[prefix].shorter {
			if w.endsWord(start, prefix) {
				best = w.lower(best, prefix)
			}
		}
		if resume = start + 1; best == 0 {
			continue
		}
		match := w.match(start, best)
		if count, resume = count+1, match.End; yield != nil && !yield(match) {
			return count, -1
		}
	}
	return count, max(resume, w.lo+len(w.block.States))
}

// Longest yields the longest match at each offset, and reports whether yield wants more.
func (w WordBlock) Longest(yield func(algorithms.Match) bool) bool {
	for start, longest := w.next(w.lo); longest != 0; start, longest = w.next(start + 1) {
		best := longest
		for w.isUnsure(best, longest) && !w.endsWord(start, best) {
			best = w.endings[best].shorter
		}
		if !w.isUnsure(best, longest) {
			best = w.nests[longest].longest
		}
		if best != 0 && !yield(w.match(start, best)) {
			return false
		}
	}
	return true
}

// All yields every match, and reports whether yield wants more. If walked is not nil,
// it gathers the patterns whose sure prefixes have been yielded, and those are not yielded again.
func (w WordBlock) All(yield func(algorithms.Match) bool, walked *seen.Set) bool {
	for start, longest := w.next(w.lo); longest != 0; start, longest = w.next(start + 1) {
		for ; longest != 0; longest = w.nests[longest].longest {
			for prefix := longest; w.isUnsure(prefix, longest); prefix = w.endings[prefix].shorter {
				if w.endsWord(start, prefix) && !yield(w.match(start, prefix)) {
					return false
				}
			}
			if walked != nil && !walked.Add(int(w.endings[longest].own)) {
				break
			}
		}
	}
	return true
}
