package set

import (
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/dictionary"
	"github.com/needlebench/needlebench/algorithms/internal/automaton"
)

const (
	// bytesInNode is a guess at how many pattern bytes share a node of the automaton.
	bytesInNode = 2
	// A smallTable is built in microseconds, and a cachedTable stays in cache.
	smallTable  = 256 << 10
	cachedTable = 4 << 20
	// A seldomTable is for an automaton that seldom leaves its first rows.
	seldomTable = 1 << 20
	// A dictionaryTable is still quicker than the trie, unless that reads whole characters.
	dictionaryTable = 32 << 20
	// Any other table that cannot be whole has so many bytes for each of the patterns'.
	tableBytesPerByte = 3

	// A dictionary is UTF-8, has up to so many bytes, and so many characters in a pattern on average.
	largestDictionary = 8 << 20
	longestEntry      = 11
	// It is a language's if it has so many patterns of up to so many characters.
	manyShortWords = 16
	shortWord      = 3
	// A set with a pattern of so few characters is taken for one of words.
	longestWord = 5
)

// chooseWalkers takes the likely size of the automaton's whole table.
func (s *Set) chooseWalkers(tableBytes int, of survey) {
	if tableBytes > cachedTable && of.shortest > longestWord && s.filtersAreBounded() {
		s.income = unlimited
		return
	}

	if of.isDictionary && (of.shortWords >= manyShortWords || tableBytes > cachedTable) {
		s.buildTrie(s.sorted)
	}
	switch {
	case tableBytes <= cachedTable:
		s.income = flatCost
		s.buildAutomaton(cachedTable, cachedTable)
	case s.trie == nil:
		s.income = compactCost
		s.buildAutomaton(cachedTable, max(seldomTable, tableBytesPerByte*len(s.bytes)))
	case !s.trie.ByCharacters() && of.shortest <= longestWord: // words defeat the filters on ordinary text, so they are worth a large table
		s.income = trieCost
		s.buildAutomaton(dictionaryTable, dictionaryTable/2)
	default:
		if s.income, s.prefersTrie = trieCost, true; !s.trie.IsBounded() {
			s.buildAutomaton(seldomTable, seldomTable)
		}
	}
}

// A survey counts the patterns' lengths in characters, if they are UTF-8.
type survey struct {
	isDictionary bool
	// shortWords and letters are how many have up to shortWord characters, and just one.
	shortest, shortWords, letters int
}

func (p *Patterns) survey() survey {
	s, characters := survey{isDictionary: len(p.bytes) <= largestDictionary, shortest: p.longest}, 0
	for rank := range uint32(p.count()) {
		length := len(p.get(rank))
		if s.isDictionary = s.isDictionary && utf8.Valid(p.get(rank)); s.isDictionary {
			length = utf8.RuneCount(p.get(rank))
		}
		if length <= shortWord {
			s.shortWords++
		}
		if length == 1 {
			s.letters++
		}
		characters, s.shortest = characters+length, min(s.shortest, length)
	}
	s.isDictionary = s.isDictionary && characters <= longestEntry*p.count()
	return s
}

// filtersAreBounded reports whether no text can make them spend more than a constant on a byte.
func (s *Set) filtersAreBounded() bool {
	worst := 0
	for i := range s.filters {
		worst += s.filters[i].worstCost(&s.Patterns)
	}
	return (s.few != nil || s.filters != nil) && s.longest <= longestBounded && worst <= mostForByte
}

// buildTrie leaves none if the patterns do not fit one.
func (s *Set) buildTrie(sorted []uint32) {
	s.trie = dictionary.New(s.list(), sorted, dictionary.Options{Fold: s.fold, Words: s.words, Weights: s.copies})
}

// buildAutomaton takes the room for its rows: if every node can have one, and if not.
func (s *Set) buildAutomaton(whole, partial int) {
	// Long patterns make long chains of nodes, with one walk and so no overlap of
	// its waits. Rows that miss the cache are then slower than no rows.
	const longPattern = 288 // bytes
	if len(s.bytes) > longPattern*s.count() {
		whole, partial = smallTable, smallTable
	}
	s.automaton = automaton.NewBackward(s.list(), automaton.Options{
		TableBytes: whole, PartialBytes: partial, Fold: s.fold, Words: s.words, Weights: s.copies,
	})
}

func (s *Set) newForward() *automaton.Automaton {
	tableBytes := seldomTable
	if s.matchesOften && s.automaton == nil {
		tableBytes = dictionaryTable / 2
	} else if s.matchesOften {
		tableBytes = cachedTable
	}
	return automaton.Forward(s.list(), automaton.Options{TableBytes: max(tableBytes, cachedTable), PartialBytes: tableBytes, Fold: s.fold, Weights: s.copies})
}
