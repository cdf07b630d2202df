// Package set is adaptive's search for several patterns.
//
// The patterns are split by length among a few filters. Each filter knows a
// window of each of its patterns, the one that seems least likely to occur by
// chance, and proposes the offsets at which some window may lie. An index then
// names the patterns to compare there.
//
// Comparing draws on a credit that grows with the text passed. Where it runs
// out, a walker takes the next stretch, and then the filters are tried again. So a
// search takes O(n) time, and VisitAll also time for its matches. The credit belongs
// to one search, and New builds all that any search may need.
package set

import (
	"slices"
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/dictionary"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/internal/automaton"
)

// Options say what counts as a match.
type Options struct {
	// Spell appends a pattern in the form that is searched for. It is nil for the pattern as it is.
	Spell func(to, pattern []byte) []byte
	// Fold lets capitals in the text match. Spell must then lower the ASCII letters.
	Fold           bool
	Words, Longest bool
}

func (o Options) spelling() func(to, pattern []byte) []byte {
	if o.Spell == nil {
		return asItIs
	}
	return o.Spell
}

// A Set never changes.
type Set struct {
	Patterns
	words bool
	// A Set has few or filters, and never both.
	few     *kernel.Few
	filters []filter
	signs   *kernel.Signs // may be nil
	// Leftmost is a Set of only the patterns that can be a leftmost match, if that is much smaller. Else it is this Set.
	Leftmost *Set
	// sorted has the ranks in the order of their bytes, and contenders those of them that can be a leftmost match.
	sorted, contenders []uint32

	// The walkers. Either may be nil, and both are if the filters are bounded by themselves.
	automaton *automaton.Backward
	trie      *dictionary.Trie
	forward   *automaton.Automaton
	prefixes  func() (all, leftmost automaton.Unfinished)
	// prefersTrie says that the automaton, if there is one, is only for the blocks that the trie gives up.
	prefersTrie bool
	// If the patterns match often, a search for the first match starts with the opener. The trie
	// takes its place for whole words, and where a match is near but the opener is too large to say quickly which wins.
	opener      *opener
	opensByTrie bool
	// walksLines says that they match so often that the filters are not even tried on a short text.
	walksLines bool
	// income is the credit for each byte passed. It is what a walk would take.
	income int
}

// New copies the patterns, which must pass automaton.CheckSize. None may be empty.
func New(list [][]byte, o Options) *Set {
	s := &Set{words: o.Words}
	s.Patterns, s.sorted = rank(list, o)
	s.fold = o.Fold
	s.build()
	s.contenders = s.sorted
	if !o.Words && !o.Longest { // with Words a prefix may match, and yet be no whole word
		s.contenders = s.findContenders()
	}

	s.Leftmost = s
	const leastPruned = 2 // times as few
	if s.few == nil && leastPruned*len(s.contenders) < s.count() {
		s.Leftmost = s.onlyContenders()
	}
	s.Leftmost.chooseOpening()
	s.preparePrefixes()
	return s
}

func (s *Set) build() {
	model := newTextModel(&s.Patterns)
	s.chooseFilters(model)
	s.signs = chooseSigns(&s.Patterns)
	s.chooseWalkers(automaton.RowBytes(model.distinctBytes) * len(s.bytes) / bytesInNode)
	s.walksLines = s.trie != nil && s.shortness() >= pairsForEverywhere
	if s.income != unlimited {
		s.forward = s.newForward()
	}
	s.about()
}

func (s *Set) newForward() *automaton.Automaton {
	const tableBytes = 1 << 20
	return automaton.Forward(s.list(), automaton.Options{TableBytes: tableBytes, PartialBytes: tableBytes, Fold: s.fold, Weights: s.copies})
}

func (s *Set) onlyContenders() *Set {
	ranks := slices.Sorted(slices.Values(s.contenders))
	pruned := &Set{Patterns: pack(len(ranks), func(i int) []byte { return s.get(ranks[i]) }, asItIs)}
	pruned.fold, pruned.sorted, pruned.Numbers = s.fold, pruned.sort(), ranks
	pruned.contenders = pruned.sorted
	for i, rank := range ranks {
		ranks[i] = uint32(s.numberOf(rank))
	}
	pruned.build()
	pruned.preparePrefixes()
	return pruned
}

func (s *Set) chooseFilters(model *textModel) {
	var fewNs float64
	if s.few, fewNs = planFew(&s.Patterns, s.sorted); fewNs <= passNs {
		return
	}
	if filters, ns := plan(&s.Patterns, model); ns < fewNs {
		s.few, s.filters = nil, filters
	}
}

const (
	// bytesInNode is a guess at how many pattern bytes share a node of the automaton.
	bytesInNode = 2
	// A smallTable is built in microseconds, and a cachedTable stays in cache.
	smallTable  = 256 << 10
	cachedTable = 4 << 20
	// A dictionaryTable is still quicker than the trie, unless that reads whole characters.
	dictionaryTable = 32 << 20

	// A dictionary is UTF-8, has up to so many bytes, and so many characters in a pattern on average.
	largestDictionary = 8 << 20
	longestEntry      = 11
	// It is a language's if it has so many patterns of up to so many characters.
	manyShortWords = 16
	shortWord      = 3

	// Patterns match often, or everywhere, if they have so many of two bytes. One of a single byte counts for several.
	pairsForOften, pairsForEverywhere = 16, 150
	pairsInSingle                     = 8
)

// chooseWalkers takes the likely size of the automaton's whole table. The package
// comment of adaptive has these rules as a table.
func (s *Set) chooseWalkers(tableBytes int) {
	isDictionary, shortest, shortWords := s.survey()
	if tableBytes > smallTable && shortest > longestWord && s.filtersAreBounded() {
		s.income = unlimited
		return
	}

	if isDictionary && (shortWords >= manyShortWords || tableBytes > cachedTable) {
		s.buildTrie(s.sorted)
	}
	// Words defeat the filters on ordinary text, so only those are worth a large table.
	wholeTable := cachedTable
	if s.trie != nil && shortest <= longestWord && !s.trie.ByCharacters() && tableBytes <= dictionaryTable {
		wholeTable = dictionaryTable
	}
	if s.trie == nil || !s.trie.IsBounded() || tableBytes <= wholeTable {
		s.buildAutomaton(wholeTable)
	}
	switch {
	case tableBytes <= cachedTable:
		s.income = flatCost
	case s.trie != nil:
		s.income, s.prefersTrie = trieCost, tableBytes > wholeTable
	default:
		s.income = compactCost
	}
}

// shortness counts the patterns of two bytes, and each of one as several.
func (p *Patterns) shortness() (pairs int) {
	for rank := range uint32(p.count()) {
		switch len(p.get(rank)) {
		case 1:
			pairs += pairsInSingle
		case 2:
			pairs++
		}
	}
	return pairs
}

// chooseOpening decides how a search for the first match starts. It comes after the walkers.
func (s *Set) chooseOpening() {
	switch {
	case s.trie == nil || s.shortness() < pairsForOften:
	case s.words:
		s.opensByTrie = true
	default:
		s.opener = newOpener(&s.Patterns, s.contenders)
		s.opensByTrie = s.walksLines && !s.opener.IsFlat()
	}
}

// survey counts the shortest pattern's length in characters.
func (s *Set) survey() (isDictionary bool, shortest, shortWords int) {
	isDictionary, shortest = len(s.bytes) <= largestDictionary, s.longest
	characters := 0
	for rank := range uint32(s.count()) {
		length := len(s.get(rank))
		if isDictionary = isDictionary && utf8.Valid(s.get(rank)); isDictionary {
			length = utf8.RuneCount(s.get(rank))
		}
		if length <= shortWord {
			shortWords++
		}
		characters, shortest = characters+length, min(shortest, length)
	}
	return isDictionary && characters <= longestEntry*s.count(), shortest, shortWords
}

// filtersAreBounded reports whether no text can make them spend more than a constant on a byte.
func (s *Set) filtersAreBounded() bool {
	worst := 0
	for i := range s.filters {
		worst += s.filters[i].worstCost(&s.Patterns)
	}
	return s.longest <= longestBounded && worst <= mostForByte
}

// buildTrie leaves none if the patterns do not fit one.
func (s *Set) buildTrie(sorted []uint32) {
	s.trie = dictionary.New(s.list(), sorted, dictionary.Options{Fold: s.fold, Words: s.words, Weights: s.copies})
}

func (s *Set) buildAutomaton(wholeTable int) {
	const (
		// A table that cannot be whole has so many bytes for each of the patterns', and at least so many.
		tableBytesPerByte = 3
		leastPartialTable = 1 << 20
		// Long patterns make long chains of nodes, with one walk and so no overlap of
		// its waits. Rows that miss the cache are then slower than no rows.
		longPattern = 288
	)
	options := automaton.Options{
		TableBytes: wholeTable, PartialBytes: max(leastPartialTable, tableBytesPerByte*len(s.bytes)),
		Fold: s.fold, Words: s.words, Weights: s.copies,
	}
	if wholeTable == dictionaryTable {
		options.PartialBytes = wholeTable
	}
	if len(s.bytes) > longPattern*s.count() {
		options.TableBytes, options.PartialBytes = smallTable, smallTable
	}
	s.automaton = automaton.NewBackward(s.list(), options)
}
