package adaptive

import (
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/set"
	"github.com/needlebench/needlebench/algorithms/internal/automaton"
	"github.com/needlebench/needlebench/algorithms/internal/casefold"
	"github.com/needlebench/needlebench/algorithms/internal/overlap"
	"github.com/needlebench/needlebench/algorithms/internal/word"
)

// A stream holds back only the end of its text that may yet become a match that matters to its goal.
// An automaton finds that end, and reads each byte once at most.
//
// A search reads the end again, which would be dear if it were long and the pieces were small. So there is none where
// the automaton has met no match. Otherwise a long end is paid for from a credit, and until it can be, all the text waits.
type stream struct {
	*Set
	keeper   overlap.Keeper
	prefixes automaton.Reader
	state    automaton.State
	// These are offsets of the stream. The automaton has got to read, and no match ends between quiet and there.
	read, quiet     int
	credit, savings int
	folded          casefold.Copy
}

// These count the bytes that a search may read again. BenchmarkStream shows what they cost.
const (
	freeToHold  = 32 // for each piece
	holdIncome  = 2  // for each byte of the stream
	holdSavings = 64 << 10
)

func (s *Set) newStream(goal set.Goal, savings int) *stream {
	if s.many == nil && s.prefixesOfOne == nil { // the zero Set
		s = MustCompile(nil, Options{})
	}
	h := &stream{Set: s, credit: savings, savings: savings + s.ahead}
	if many := s.manyFor(goal); many != nil {
		h.prefixes.Unfinished = many.Prefixes(goal)
	} else {
		h.prefixes.Unfinished = s.prefixesOfOne()
	}
	if s.unicode != nil {
		h.folded.Reserve(s.ahead)
	}
	h.keeper = overlap.Keeper{Ahead: s.ahead, Undecided: h.undecided}
	if s.words {
		h.keeper.Behind = word.Context
	}
	h.keeper.Reserve()
	return h
}

// searchWindow is an overlap.Search for a query. It gives yield the stream's offsets.
func (h *stream) searchWindow(q *set.Query, w *overlap.Window, yield func(Match) bool) (resume int) {
	if h.quiet <= w.Base+w.From && h.read == w.Base+len(w.Text) {
		return w.To
	}
	q.Text, q.From, q.To = w.Text, w.From, w.To
	if q.Goal.Visits() {
		h.search(q, func(match Match) bool {
			return yield(Match{Pattern: match.Pattern, Start: w.Base + match.Start, End: w.Base + match.End})
		})
	} else {
		h.search(q, nil)
	}
	if q.Stopped {
		return overlap.Stop
	}
	return q.From
}

// undecided returns the first offset after which the text needs more to say what matches there.
func (h *stream) undecided(w overlap.Window) int {
	from, end := max(w.From, len(w.Text)-h.ahead), len(w.Text)
	if h.unicode != nil || h.words { // a character that is cut short may become another case, or go on with a word
		end = max(from, word.WholeCharacters(w.Text))
	}
	fresh := h.read - w.Base
	h.read, h.credit = w.Base+end, min(h.credit, h.savings)+holdIncome*min(end-fresh, h.ahead)
	if hasMatched := false; fresh < from {
		h.state, h.quiet = h.prefixes.ReadEnd(h.skipToHead(0, h.spell(w.Text[from:end]))), h.read
	} else if h.state, hasMatched = h.prefixes.Read(h.state, h.skipToHead(h.state, h.spell(w.Text[fresh:end]))); hasMatched {
		h.quiet = h.read
	}

	depth := h.prefixes.Depth(h.state)
	if cost := depth - freeToHold; cost > 0 && (h.quiet > w.Base+w.From || h.unicode != nil || h.read < w.Base+len(w.Text)) {
		if cost > h.credit {
			return w.From
		}
		h.credit -= cost
	}
	for size := len(h.spell(w.Text[from:end])); h.state != 0; depth = h.prefixes.Depth(h.state) {
		if at := size - depth; at >= 0 {
			// Even a whole pattern must wait to see whether its word ends.
			if start := from + h.folded.Original(at); h.words && word.MayStart(w.Text, start) || !h.words && h.prefixes.Has(h.state) {
				return start
			}
		}
		h.state = h.prefixes.Fallback(h.state)
	}
	return end
}

// skipToHead drops what cannot start a single pattern, unless a match may be under way. A kernel sees that sooner than the automaton.
func (h *stream) skipToHead(state automaton.State, text []byte) []byte {
	const headSize = 4 // bytes, which seldom match by chance
	if h.many != nil || state != 0 {
		return text
	}
	head := h.one.Pattern[:min(headSize, len(h.one.Pattern))]
	if at := kernel.IndexShort(text, head, h.one.Fold); at >= 0 {
		return text[at:]
	}
	return text[max(0, len(text)-len(head)+1):]
}

// spell returns text in the form that the patterns are searched for in. The automaton folds ASCII by itself.
func (h *stream) spell(text []byte) []byte {
	if h.unicode == nil {
		return text
	}
	h.folded.Reset()
	h.folded.Append(text)
	return h.folded.Text
}
