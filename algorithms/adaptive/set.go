package adaptive

import (
	"fmt"
	"iter"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/set"
	"github.com/needlebench/needlebench/algorithms/internal/automaton"
	"github.com/needlebench/needlebench/algorithms/internal/casefold"
	"github.com/needlebench/needlebench/algorithms/internal/word"
	"github.com/needlebench/needlebench/internal/ascii"
)

// A Match says that text[Start:End] matches patterns[Pattern].
type Match = algorithms.Match

// Options say what counts as a match. With none, that is the exact bytes of a pattern.
type Options struct {
	// IgnoreCase folds the ASCII letters, and no other byte.
	IgnoreCase bool
	// Unicode folds every letter, as strings.EqualFold does. It implies IgnoreCase. A match
	// may then be longer or shorter than its pattern: k matches the Kelvin sign, of three bytes.
	// Invalid bytes in the text match nothing.
	Unicode bool
	// Words keeps only the matches that have no letter, digit, mark or _ just before or just after them.
	// In a script with no spaces, such as Chinese, Japanese or Thai, every letter has a boundary on both sides.
	Words bool
	// Longest makes the longest of the matches at one offset win. Otherwise the first pattern does.
	// It makes no difference to replacing.
	Longest bool
}

// A Set is some patterns, ready to be searched for. It never changes after
// Compile, so any number of goroutines may share it. The zero Set matches nothing.
type Set struct {
	// many is nil if there is just one pattern. isPlain says that one's answers then need no more work.
	one     finder
	many    *set.Set
	isPlain bool
	// A text shorter than lineBelow goes straight to one's kernel, as each call before it shows on a few bytes.
	lineBelow int
	// plainMany is many's Leftmost, if the text never needs folding first.
	plainMany *set.Set
	// few takes a text shorter than fewBelow, for the same reason as one's kernel does.
	few      *kernel.Few
	fewBelow int
	// opener does the same below openBelow, where a walk is quicker than a filter, and for a leftmost match below settleBelow.
	opener                 *automaton.Automaton
	openBelow, settleBelow int
	// prefixesOfOne is made by the first stream, as that takes longer than all the rest of compiling.
	prefixesOfOne func() automaton.Unfinished

	words bool
	// unicode is nil unless a text may need more than its ASCII letters folded.
	unicode *unicodeFolding
	// ahead is how many bytes after a match's first may decide it.
	ahead int
}

// Compile copies the patterns, and builds all that a search for them may need. Equal patterns stay
// distinct, and with none, nothing matches. The error wraps [algorithms.ErrEmptyPattern], or
// [algorithms.ErrUnsupported] for over 240 MiB of patterns, or with Unicode, one that is not UTF-8.
func Compile(patterns []string, o Options) (*Set, error) {
	list := make([][]byte, len(patterns))
	for i, pattern := range patterns {
		list[i] = view(pattern)
	}
	s := new(Set)
	if err := s.compile(list, o); err != nil {
		return nil, err
	}
	return s, nil
}

// MustCompile is like [Compile], but panics on an error. It is for patterns that the program itself holds.
func MustCompile(patterns []string, o Options) *Set {
	s, err := Compile(patterns, o)
	if err != nil {
		panic("adaptive: Compile: " + err.Error())
	}
	return s
}

func (s *Set) compile(patterns [][]byte, o Options) error {
	if err := automaton.CheckSize(patterns); err != nil {
		return err
	}
	s.words = o.Words
	for i, pattern := range patterns {
		switch {
		case len(pattern) == 0:
			return fmt.Errorf("pattern %d: %w", i, algorithms.ErrEmptyPattern)
		case !o.Unicode:
			s.ahead = max(s.ahead, len(pattern)-1)
		case utf8.Valid(pattern):
			s.ahead = max(s.ahead, casefold.Widest(pattern)-1)
		default:
			return fmt.Errorf("%w: pattern %d is not UTF-8, so its case cannot be folded", algorithms.ErrUnsupported, i)
		}
	}
	if o.Words {
		s.ahead += word.Context
	}

	options := set.Options{Fold: o.IgnoreCase || o.Unicode, Words: o.Words, Longest: o.Longest}
	if o.Unicode {
		options.Spell, s.unicode = casefold.Append, newUnicodeFolding(patterns, s.ahead)
	} else if o.IgnoreCase {
		options.Spell = ascii.AppendLower
	}
	if len(patterns) != 1 {
		s.many = set.New(patterns, options)
		if s.unicode == nil {
			s.plainMany = s.many.Leftmost
			s.few, s.fewBelow = s.plainMany.ForLines()
			if s.opener, s.openBelow = s.plainMany.Opener(); s.opener != nil && s.plainMany.SettlesForward() {
				s.settleBelow = s.openBelow
			}
		}
		return nil
	}

	s.isPlain = !s.words && s.unicode == nil
	if s.one.Fold = options.Fold; options.Fold {
		s.one.Pattern = options.Spell(nil, patterns[0])
	} else {
		s.one.Pattern = slices.Clone(patterns[0])
	}
	s.one.study()
	s.prefixesOfOne = sync.OnceValue(func() automaton.Unfinished {
		const tableBytes = 64 << 10
		options := automaton.Options{TableBytes: tableBytes, PartialBytes: tableBytes, Fold: s.one.Fold}
		return automaton.Forward([][]byte{s.one.Pattern}, options).Unfinished(nil)
	})
	if s.isPlain && len(s.one.Pattern) > 1 {
		s.lineBelow = s.one.lineBelow
	}
	return nil
}

// Contains reports whether any pattern occurs.
func (s *Set) Contains(text []byte) bool {
	switch {
	case len(text) < s.lineBelow:
		return s.one.Needle.Index(text) >= 0
	case len(text) < s.openBelow:
		_, read := s.opener.Advance(0, text)
		return read >= 0
	case len(text) < s.fewBelow:
		if start, hit := s.few.First(text); hit != 0 || start == len(text) {
			return hit != 0
		}
		fallthrough
	case s.plainMany != nil:
		return s.plainMany.Contains(text)
	case s.isPlain:
		return s.one.index(text) >= 0
	}
	_, found := s.find(text, set.FindAny)
	return found
}

// Find returns the leftmost match.
func (s *Set) Find(text []byte) (Match, bool) {
	var at int
	switch {
	case len(text) < s.lineBelow:
		at = s.one.Needle.Index(text)
	case len(text) < s.settleBelow:
		match, read := s.opener.Leftmost(text, 0)
		if read >= 0 {
			match.Pattern = s.plainMany.NumberOf(uint32(match.Pattern))
		}
		return match, read >= 0
	case len(text) < s.fewBelow:
		if start, hit := s.few.First(text); hit != 0 {
			return s.plainMany.MatchOf(start, hit), true
		} else if start == len(text) {
			return Match{}, false
		}
		fallthrough
	case s.plainMany != nil:
		return s.plainMany.Find(text)
	case s.isPlain:
		at = s.one.index(text)
	default:
		return s.find(text, set.FindFirst)
	}
	if at < 0 {
		return Match{}, false
	}
	return Match{Start: at, End: at + len(s.one.Pattern)}, true
}

// FindAll yields the leftmost match, then the leftmost after its end, and so on.
func (s *Set) FindAll(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) { s.visit(text, set.VisitDisjoint, yield) }
}

// Count returns how many matches FindAll yields, as strings.Count does for one pattern.
func (s *Set) Count(text []byte) int {
	if s.isPlain {
		return s.one.CountDisjoint(text)
	}
	return s.count(text, set.CountDisjoint, nil)
}

// Overlapping yields every occurrence of every pattern. One pattern's come in text order, and the patterns in any.
func (s *Set) Overlapping(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) { s.visit(text, set.VisitAll, yield) }
}

// ContainsString is [Set.Contains] for a string.
func (s *Set) ContainsString(text string) bool { return s.Contains(view(text)) }

// FindString is [Set.Find] for a string.
func (s *Set) FindString(text string) (Match, bool) { return s.Find(view(text)) }

// FindAllString is [Set.FindAll] for a string.
func (s *Set) FindAllString(text string) iter.Seq[Match] { return s.FindAll(view(text)) }

// CountString is [Set.Count] for a string.
func (s *Set) CountString(text string) int { return s.Count(view(text)) }

// OverlappingString is [Set.Overlapping] for a string.
func (s *Set) OverlappingString(text string) iter.Seq[Match] { return s.Overlapping(view(text)) }
