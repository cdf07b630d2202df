package adaptive

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/set"
	"github.com/needlebench/needlebench/algorithms/internal/casefold"
	"github.com/needlebench/needlebench/algorithms/internal/scratch"
	"github.com/needlebench/needlebench/algorithms/internal/seen"
	"github.com/needlebench/needlebench/algorithms/internal/word"
)

// A unicodeFolding says which texts must be folded before they are searched. The kernels fold ASCII by themselves.
type unicodeFolding struct {
	// A lookalike is a case of a pattern's letter that is wider than another, as the Kelvin sign is than k.
	// A text with one must be folded. leads are their first bytes.
	lookalikes []string
	leads      *kernel.Signs
	// hasWide says that some pattern has a wide letter with another case. Any
	// other text must then be folded too, where the sketch matches or if there is none.
	hasWide bool
	sketch  *kernel.Few
	// longestStretch is how many offsets are searched in one folded copy.
	longestStretch int
}

// newUnicodeFolding returns nil if folding ASCII is all that the patterns need.
func newUnicodeFolding(patterns [][]byte, ahead int) *unicodeFolding {
	const cachedStretch, timesLongest = 16 << 10, 4
	u := &unicodeFolding{leads: kernel.NewSigns(), longestStretch: max(cachedStretch, timesLongest*ahead)}
	var characters seen.Set
	for _, pattern := range patterns {
		for _, r := range string(pattern) {
			characters.Add(int(r))
		}
	}
	for _, character := range characters.Patterns {
		r := rune(character)
		u.lookalikes = appendLookalikes(u.lookalikes, r)
		u.hasWide = u.hasWide || r >= utf8.RuneSelf && unicode.SimpleFold(r) != r
	}
	if !u.hasWide && u.lookalikes == nil {
		return nil
	}
	for _, lookalike := range u.lookalikes {
		u.leads.Add(lookalike[0]) // all four that Unicode has fit
	}
	if u.hasWide {
		u.sketch = newSketch(patterns)
	}

	size := u.longestStretch + ahead + 3*utf8.UTFMax
	folded := borrowCopy(size) // so that not even the first search allocates
	folded.Reserve(size)
	copies.Put(folded)
	return u
}

var copies scratch.Pool[casefold.Copy]

func borrowCopy(size int) *casefold.Copy {
	folded := copies.Get(size)
	folded.Reset()
	return folded
}

func (u *unicodeFolding) hasLookalike(text []byte) bool {
	rest := text[u.leads.Index(text):]
	return len(rest) > 0 && slices.ContainsFunc(u.lookalikes, func(character string) bool {
		return kernel.IndexShort(rest, view(character), false) >= 0
	})
}

// searchFolded takes a stretch at a time. They grow, so that a search which ends early has folded little.
func (s *Set) searchFolded(q *set.Query, yield func(Match) bool) {
	const firstStretch, growth = 256, 4
	u, size := s.unicode, max(firstStretch, s.ahead)
	for last := q.To; q.From < last && !q.Stopped; size = min(growth*size, u.longestStretch) {
		q.To = min(last, q.From+size)
		switch {
		case u.hasWide && u.sketch == nil, u.hasLookalike(q.Text[q.From:min(len(q.Text), q.To+s.ahead)]):
			s.searchCopy(q, yield)
		case u.hasWide:
			s.searchSketched(q, yield)
		default:
			s.searchSpelt(q, yield)
		}
	}
}

// searchSketched folds at least as many starts at a time as it must read ahead, which keeps it linear.
// It folds more where the sketch keeps matching.
func (s *Set) searchSketched(q *set.Query, yield func(Match) bool) {
	size := 0
	for last := q.To; q.From < last && !q.Stopped; {
		at := firstSketched(s.unicode.sketch, q.Text, q.From, last)
		if at-q.From >= size {
			size = 0
		}
		if q.From = at; at < last {
			size = max(2*size, s.ahead+1)
			q.To = min(last, at+size)
			s.searchCopy(q, yield)
		}
	}
}

func (s *Set) searchCopy(q *set.Query, yield func(Match) bool) {
	lo, hi := max(0, q.From-word.Context), min(len(q.Text), q.To+s.ahead)
	// A match starts only where a character does, so the stretch's ends may move on to the next such offset.
	from, to := nextCharacter(q.Text[:hi], q.From), nextCharacter(q.Text[:hi], q.To)
	folded, inCopy := borrowCopy(hi-lo), set.Query{Goal: q.Goal, Found: q.Found}
	folded.Append(q.Text[lo:from])
	inCopy.From = len(folded.Text)
	folded.Append(q.Text[from:to])
	inCopy.To = len(folded.Text)
	folded.Append(q.Text[to:hi])
	inCopy.Text = folded.Text

	original := func(match Match) Match {
		return Match{
			Pattern: match.Pattern, Start: lo + folded.Original(match.Start), End: lo + folded.Original(match.End),
		}
	}
	if yield == nil {
		s.searchSpelt(&inCopy, nil)
	} else {
		s.searchSpelt(&inCopy, func(match Match) bool { return yield(original(match)) })
	}
	if q.Goal == set.FindFirst && inCopy.Count > 0 {
		q.First = original(inCopy.First)
	}
	q.From, q.Stopped, q.Count = max(q.To, lo+folded.Original(inCopy.From)), inCopy.Stopped, q.Count+inCopy.Count
	copies.Put(folded)
}

// nextCharacter passes over the bytes that may continue a character which starts before the offset.
func nextCharacter(text []byte, offset int) int {
	for limit := min(len(text), offset+utf8.UTFMax-1); offset < limit && !utf8.RuneStart(text[offset]); {
		offset++
	}
	return offset
}
