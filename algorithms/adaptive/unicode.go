package adaptive

import (
	"bytes"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/set"
	"github.com/needlebench/needlebench/algorithms/internal/casefold"
	"github.com/needlebench/needlebench/algorithms/internal/scratch"
	"github.com/needlebench/needlebench/algorithms/internal/word"
)

// A unicodeFolding says which texts must be folded before they are searched. The kernels fold ASCII by themselves.
type unicodeFolding struct {
	// always says that some pattern has a wide letter with another case. If none
	// does, only a text with one of lookalikes needs it: the Kelvin sign, and the long s.
	always     bool
	lookalikes [][]byte
	leads      *kernel.Signs // their first bytes
	// longestStretch is how many offsets are searched in one folded copy.
	longestStretch int
}

// newUnicodeFolding returns nil if folding ASCII is all that the patterns need.
func newUnicodeFolding(patterns [][]byte, ahead int) *unicodeFolding {
	const cachedStretch, timesLongest = 16 << 10, 4
	u := &unicodeFolding{longestStretch: max(cachedStretch, timesLongest*ahead)}
	anyHas := func(test func(r rune) bool) bool {
		return slices.ContainsFunc(patterns, func(pattern []byte) bool { return bytes.ContainsFunc(pattern, test) })
	}
	u.always = anyHas(func(r rune) bool { return r >= utf8.RuneSelf && unicode.SimpleFold(r) != r })
	if anyHas(func(r rune) bool { return r == 'k' || r == 'K' }) {
		u.lookalikes = append(u.lookalikes, []byte("\u212a"))
	}
	if anyHas(func(r rune) bool { return r == 's' || r == 'S' }) {
		u.lookalikes = append(u.lookalikes, []byte("\u017f"))
	}
	if !u.always && u.lookalikes == nil {
		return nil
	}

	u.leads = kernel.NewSigns(0)
	for _, character := range u.lookalikes {
		u.leads.Add(character[0])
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

func (u *unicodeFolding) isNeededFor(text []byte) bool {
	if u.always {
		return true
	}
	rest := text[u.leads.Index(text):]
	return len(rest) > 0 && slices.ContainsFunc(u.lookalikes, func(character []byte) bool {
		return kernel.IndexShort(rest, character, false) >= 0
	})
}

// searchFolded takes a stretch at a time. They grow, so that a search which ends early has folded little.
func (s *Set) searchFolded(q *set.Query, yield func(Match) bool) {
	const firstStretch, growth = 256, 4
	size := max(firstStretch, s.ahead)
	for last := q.To; q.From < last && !q.Stopped; size = min(growth*size, s.unicode.longestStretch) {
		q.To = min(last, q.From+size)
		if s.unicode.isNeededFor(q.Text[q.From:min(len(q.Text), q.To+s.ahead)]) {
			s.searchCopy(q, yield)
		} else {
			s.searchSpelt(q, yield)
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
