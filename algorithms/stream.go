package algorithms

import (
	"iter"

	"github.com/needlebench/needlebench/algorithms/internal/word"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/trait"
)

// A Streamer is a Matcher that carries its own state from one piece of a stream
// to the next. Any other Matcher is given a stream with an overlap; see [Mode].
type Streamer interface {
	Matcher
	// AllInStream yields what All would for the pieces joined. A piece may be empty, and is
	// overwritten once the next one is asked for. By then, each match must have been yielded
	// whose start lies as far back as the longest match is long, or with Words, four bytes more.
	AllInStream(pieces iter.Seq[[]byte]) iter.Seq[Match]
}

// An allInStream is that method.
type allInStream func(pieces iter.Seq[[]byte]) iter.Seq[Match]

// ownStream returns nil for a matcher that carries no state. It sees through the layers that need none either.
func ownStream(m Matcher) allInStream {
	switch m := m.(type) {
	case Streamer:
		return m.AllInStream
	case *adapted:
		return m.stream
	case *folding:
		return m.ownStream()
	}
	return nil
}

// inPieces makes matchers that search each text as a stream.
func inPieces(compile compiler, in Mode) compiler {
	return func(patterns [][]byte) (Matcher, error) {
		m, err := compile(patterns)
		if err != nil {
			return nil, err
		}
		j := job{matcher: m, mode: in, patterns: len(patterns), ahead: max(0, longestMatch(patterns, in)-1)}
		if in.Words {
			j.ahead += word.Context
		}

		s := &streaming{whole: m, cut: trait.ThroughBuffer(in.Chunk)}
		searcher, hasEverySearch := m.(trait.StreamSearcher[Match])
		switch all := ownStream(m); {
		case hasEverySearch:
			s.search, s.isOwn = searcher.SearchStream, true
		case all != nil:
			s.search, s.isOwn = fromOccurrences{job: j, all: all}.search, true
		case in.Words: // the end of a window would pass for that of a word, so no other call can be trusted there
			s.search = fromOccurrences{job: j, all: j.wordsInWindows}.search
		default:
			s.search = j.searchWindows
		}
		return s, nil
	}
}

// A job is a matcher, and what a search of streams must know about it.
type job struct {
	matcher  Matcher
	mode     Mode
	patterns int
	// ahead is how many bytes after a match's first may decide it.
	ahead int
}

// A streaming matcher cuts each text into pieces, and makes one call of its search.
type streaming struct {
	whole  Matcher
	cut    trait.Cutter
	search func(op string, pieces iter.Seq[[]byte], yield func(Match) bool) (count int)
	isOwn  bool
}

var (
	_ wrapper                  = (*streaming)(nil)
	_ trait.Streaming[Matcher] = (*streaming)(nil)
)

func (s *streaming) CutBy(cut trait.Cutter) Matcher {
	other := *s
	other.cut = cut
	return &other
}

func (s *streaming) Contains(text []byte) bool {
	return s.search(operation.Contains, s.cut(text), nil) > 0
}

func (s *streaming) Find(text []byte) (first Match, found bool) {
	s.search(operation.Find, s.cut(text), func(match Match) bool {
		first, found = match, true
		return false
	})
	return first, found
}

func (s *streaming) Count(text []byte) int { return s.search(operation.Count, s.cut(text), nil) }

func (s *streaming) CountDisjoint(text []byte) int {
	return s.search(operation.CountDisjoint, s.cut(text), nil)
}

func (s *streaming) Which(text []byte) (patterns []int) {
	s.search(operation.Which, s.cut(text), func(match Match) bool {
		patterns = append(patterns, match.Pattern)
		return true
	})
	return patterns
}

func (s *streaming) All(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) { s.VisitAll(text, yield) }
}

func (s *streaming) VisitAll(text []byte, yield func(Match) bool) {
	s.search(operation.All, s.cut(text), yield)
}

func (s *streaming) FindAll(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) { s.search(operation.FindAll, s.cut(text), yield) }
}

func (s *streaming) StreamsItself() bool    { return s.isOwn }
func (s *streaming) PassesEach() bool       { return trait.PassesEach(s.whole) }
func (s *streaming) Derives(op string) bool { return trait.Derives(s.whole, op) }
