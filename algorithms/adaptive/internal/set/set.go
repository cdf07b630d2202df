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
	// A Set has few or filters, and never both. It has neither if they would be far slower than a walk.
	few     *kernel.Few
	filters []filter
	// Leftmost is a Set of only the patterns that can be a leftmost match, if that is much smaller. Else it is this Set.
	Leftmost *Set
	// sorted has the ranks in the order of their bytes, and contenders those of them that can be a leftmost match.
	sorted, contenders []uint32

	// The walkers of a block. Either may be nil, and both are if the filters are bounded by themselves.
	automaton *automaton.Backward
	trie      *dictionary.Trie
	// prefersTrie says that the automaton, if there is one, is only for the blocks that the trie gives up.
	prefersTrie bool
	// forward walks to a first match, and is nil only if both of those are. prefixes are its states, for a stream.
	forward  *automaton.Automaton
	prefixes func() (all, leftmost automaton.Unfinished)

	// matchesOften says that a short text is walked, and not filtered. So is the opening of a longer one, for a first match.
	matchesOften bool
	// income is the credit for each byte passed, and lineIncome that in a short text. Each is what a walk would take.
	income, lineIncome int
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
	s.preparePrefixes()
	return s
}

// build follows the rules that docs/adaptive-design.md lists.
func (s *Set) build() {
	const (
		// Filters are kept unless they are likely to take so many times a walk. They can still hand over, and a text may be unlike the patterns.
		hopeless = 4
		// So many patterns of one letter match often, in any script.
		manyLetters = 16
	)
	model, survey := newTextModel(&s.Patterns), s.survey()
	ns := s.chooseFilters(model, hopeless*compactCost*unitNs)
	s.chooseWalkers(automaton.RowBytes(model.distinctBytes)*len(s.bytes)/bytesInNode, survey)
	if s.lineIncome = s.income; s.income == unlimited {
		return
	}

	s.lineIncome = max(aloneCost, s.income/2)
	s.matchesOften = survey.letters >= manyLetters || s.few == nil && ns > float64(max(aloneCost, s.income))*unitNs/2
	if ns > hopeless*float64(s.income)*unitNs && s.few == nil {
		s.filters = nil
	}
	s.forward = s.newForward()
}

func (s *Set) onlyContenders() *Set {
	ranks := slices.Sorted(slices.Values(s.contenders))
	pruned := &Set{Patterns: pack(len(ranks), func(i int) []byte { return s.get(ranks[i]) }, asItIs)}
	pruned.fold, pruned.sorted, pruned.Numbers = s.fold, pruned.sort(), ranks
	pruned.contenders = pruned.sorted
	for i, rank := range ranks {
		ranks[i] = uint32(s.NumberOf(rank))
	}
	pruned.build()
	pruned.preparePrefixes()
	return pruned
}

// chooseFilters returns their likely time for a byte of text. It builds none that would take over mostNs.
func (s *Set) chooseFilters(model *textModel, mostNs float64) (ns float64) {
	if s.few, ns = planFew(&s.Patterns, s.sorted); ns <= passNs {
		return ns
	}
	designs, filtersNs := plan(&s.Patterns, model)
	if ns <= filtersNs {
		return ns
	}
	s.few = nil
	for i := 0; i < len(designs) && filtersNs <= mostNs; i++ {
		s.filters = append(s.filters, designs[i].build(&s.Patterns, model))
	}
	return filtersNs
}
