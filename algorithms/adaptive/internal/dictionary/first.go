package dictionary

import (
	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/internal/word"
)

// First returns the leftmost match that starts from lo up to hi, or with anyWillDo, one with that
// start. It walks from one offset at a time, which beats a Block if a match comes within a few.
func (t *Trie) First(text []byte, lo, hi int, anyWillDo bool) (best algorithms.Match, found bool) {
	slots := &t.slots[0]
	for start := lo; start < hi && !found; start++ {
		if t.words && !word.MayStart(text, start) {
			continue
		}
		for end, base := start, t.root; end < len(text); {
			unit, size := int(text[end]), 1
			if t.byCharacters {
				unit, size = t.firstUnit(text[end:])
			}
			reached := child(slots, base, t.symbolOf[unit])
			end, base = end+size, reached.base()

			wins := reached>>isPatternShift&1 != 0 && (!found || int(reached.pattern()) < best.Pattern)
			if wins && (!t.words || word.MayEnd(text, start, end)) {
				best, found = algorithms.Match{Pattern: int(reached.pattern()), Start: start, End: end}, true
			}
			if reached>>childrenShift&1 == 0 || found && anyWillDo {
				break
			}
		}
	}
	return best, found
}
