package adaptive

import (
	"bytes"
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/set"
	"github.com/needlebench/needlebench/algorithms/internal/casefold"
	"github.com/needlebench/needlebench/algorithms/internal/overlap"
	"github.com/needlebench/needlebench/algorithms/internal/word"
	"github.com/needlebench/needlebench/internal/ascii"
)

// A holder finds the end of a stream's text that may yet become a match that matters to its goal.
//
// That can take as long as the longest pattern, for a piece of one byte. So it draws
// on a credit that grows with the stream, and holds more where that has run out.
type holder struct {
	*Set
	goal  set.Goal
	holds byteSet
	folds bool
	// seen is how much of the stream has paid into credit, which counts bytes looked at.
	seen, credit int
	tail         casefold.Copy
}

const (
	holdIncome  = 256 // for each byte of the stream
	holdSavings = 1 << 20
)

// newPromptKeeper holds back no more than it must.
func (s *Set) newPromptKeeper(goal set.Goal) overlap.Keeper {
	h := &holder{Set: s, goal: goal, holds: s.holds, folds: s.one.Fold, credit: holdSavings}
	if s.many == nil {
		h.holds.add(s.one.Pattern, h.folds)
	} else {
		h.folds = s.many.Folds()
	}
	if s.unicode != nil {
		h.tail.Reserve(s.ahead)
	} else if h.folds {
		h.tail.Text = make([]byte, 0, s.ahead)
	}
	keeper := s.newKeeper()
	keeper.Undecided = h.undecided
	return keeper
}

func (h *holder) undecided(w overlap.Window) int {
	size := len(w.Text)
	fresh := w.Base + size - h.seen
	h.seen, h.credit = w.Base+size, min(h.credit, holdSavings+holdIncome*h.ahead)+holdIncome*min(fresh, holdSavings)

	// No match passes a byte that no pattern holds, as few hold a newline.
	earliest := max(w.From, size-h.ahead)
	from := earliest
	for at := size - 1; at >= max(earliest, size-fresh) && from == earliest; at-- {
		if b := w.Text[at]; b < utf8.RuneSelf && !h.holds.has(b) {
			from = at + 1
		}
	}
	if h.credit < size-from {
		if from == earliest && size-w.From <= 2*h.ahead {
			return w.From // a search of so few starts would not pay either
		}
		return from
	}
	h.credit -= size - from
	return h.firstLiveStart(w.Text, from)
}

// firstLiveStart returns the first offset, from one on, after which the text needs more to say what matches there.
func (h *holder) firstLiveStart(text []byte, from int) int {
	// A character that is cut short may become another case, or a letter that goes on with a word.
	end := len(text)
	if h.unicode != nil {
		end = max(from, word.WholeCharacters(text))
	}
	tail := h.spell(text[from:end])
	lastWordEnd := len(tail) - (end - max(from, word.WholeCharacters(text)))

	for at := range tail {
		const glance = 32 // bytes, which rule out most offsets
		start := from + h.tail.Original(at)
		if h.words && !word.MayStart(text, start) {
			continue
		}
		if len(tail)-at > glance+utf8.UTFMax {
			if _, isStart := h.begins(tail[at : at+glance]); !isStart {
				continue
			}
			h.credit -= (len(tail) - at) / 8
		}
		if _, isStart := h.begins(tail[at:]); isStart || h.credit < 0 {
			return start
		}
		for wordEnd := max(at+1, lastWordEnd); h.words && wordEnd <= len(tail); wordEnd++ {
			if isWhole, _ := h.begins(tail[at:wordEnd]); isWhole {
				return start
			}
		}
	}
	return end
}

// spell returns text in the form that the patterns are searched for in.
func (h *holder) spell(text []byte) []byte {
	h.tail.Reset()
	switch {
	case h.unicode != nil:
		h.tail.Append(text)
	case h.folds:
		h.tail.Text = ascii.AppendLower(h.tail.Text, text)
	default:
		return text
	}
	return h.tail.Text
}

// begins reports whether text is all of a pattern, and whether it is the start of a longer one.
func (h *holder) begins(text []byte) (isWhole, isStart bool) {
	if h.many != nil {
		return h.many.Begins(text, h.goal)
	}
	isPrefix := bytes.HasPrefix(h.one.Pattern, text)
	return isPrefix && len(text) == len(h.one.Pattern), isPrefix && len(text) < len(h.one.Pattern)
}

// A byteSet has a bit for each byte value.
type byteSet [4]uint64

func (s *byteSet) has(b byte) bool { return s[b/64]>>(b%64)&1 != 0 }

// add takes both cases of each letter, with fold.
func (s *byteSet) add(text []byte, fold bool) {
	var isIn [256]bool
	for _, b := range text {
		isIn[b] = true
	}
	for b := range isIn {
		if isIn[b] || fold && isIn[ascii.Lower(byte(b))] {
			s[b/64] |= 1 << (b % 64)
		}
	}
}
