package set

import (
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/dictionary"
	"github.com/needlebench/needlebench/algorithms/internal/automaton"
)

// walkers pass the text where the filters fail. Each is built when a text first needs it.
type walkers struct {
	automaton lazy[automaton.Backward]
	trie      lazy[dictionary.Trie]
	opener    lazy[opener]

	// A dictionary is many short patterns. Of the large sets only it gets a trie and an opener, which keeps memory in bounds.
	isDictionary bool
	// prefersTrie says that the automaton's table would be the slower of the two for any goal.
	prefersTrie bool
	// These say whether walking has lately been cheaper: for a first match, and for all those of a short text.
	earlyMatches, denseLines habit

	// spare is the credit that searches may still borrow, to put off building.
	spare atomic.Int64
	// income is the credit for each byte passed. It is what a walk would take.
	income int
}

type lazy[T any] struct {
	atomic.Pointer[T]
	once sync.Once
}

// get may return nil, if that is what build gave.
func (l *lazy[T]) get(build func() *T) *T {
	if built := l.Load(); built != nil {
		return built
	}
	l.once.Do(func() { l.Store(build()) })
	return l.Load()
}

const (
	// Credit is counted in units of about this time. These are the costs of a byte of a
	// long text for each kind of walk, and what a short text adds.
	unitNs                                          = 0.3
	flatCost, dictionaryCost, compactCost, waitCost = 4, 10, 32, 5
	// A table of this size stays in cache. Any set may have one, and a larger set one in proportion to its patterns.
	cachedTable, leastPartialTable, tableBytesPerByte = 4 << 20, 1 << 20, 3
	// A dictionary has up to so many bytes, in patterns of up to so many characters on average. Its table may be this large.
	largestDictionary, longestEntry, dictionaryTable = 8 << 20, 11, 32 << 20
	// bytesInNode is a guess at how many pattern bytes share a node.
	bytesInNode = 2
)

func (s *Set) planWalks(list [][]byte, distinctBytes int) {
	table := automaton.RowBytes(distinctBytes) * len(s.bytes) / bytesInNode
	s.isDictionary = len(s.bytes) <= largestDictionary && utf8.RuneCount(s.bytes) <= longestEntry*len(list)
	s.prefersTrie = s.isDictionary && (table > dictionaryTable || table > cachedTable && dictionary.ByCharacters(list))

	switch {
	case table <= cachedTable:
		s.income = flatCost
	case s.isDictionary:
		s.income = dictionaryCost
	default:
		s.income = compactCost
	}
	s.spare.Store(int64(s.price()))
}

// price is what may be lost before a walker is built. A table that is slower to walk is slower to build too.
func (s *Set) price() int { return 4 * s.income * len(s.bytes) }

// aloneCost is that of a byte of one walk, which waits for each load.
func (s *Set) aloneCost() int { return s.income + waitCost }

func (s *Set) buildAutomaton() *automaton.Backward {
	s.spare.Store(0)
	return automaton.NewBackward(s.list(), s.automatonOptions(!s.prefersTrie))
}

func (s *Set) buildTrie() *dictionary.Trie {
	s.spare.Store(0)
	return dictionary.New(s.list(), s.fold)
}

// automatonOptions gives a dictionary a large table for an automaton that its usual texts go through.
func (s *Set) automatonOptions(isUsual bool) automaton.Options {
	if s.isDictionary && isUsual {
		return automaton.Options{TableBytes: dictionaryTable, PartialBytes: dictionaryTable, Fold: s.fold}
	}

	// Long patterns make long chains of nodes, with one walk and so no overlap of
	// its waits. Rows that miss the cache are then slower than no rows.
	const longPattern, nearTable = 288, 256 << 10
	if len(s.bytes) > longPattern*s.count() {
		return automaton.Options{TableBytes: nearTable, PartialBytes: nearTable, Fold: s.fold}
	}
	partial := max(leastPartialTable, tableBytesPerByte*len(s.bytes))
	return automaton.Options{TableBytes: cachedTable, PartialBytes: partial, Fold: s.fold}
}
