package matchertest

import (
	"iter"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/names"
)

// A group is the trials of one kind of input.
type group struct {
	kind string
	all  iter.Seq[trial]
}

// groups are the same on every run, the smallest inputs first.
func groups(in mode.Mode) []group {
	g := generator{rand.New(rand.NewPCG(1, 2))}
	// Each is made only when its turn comes, as some take much memory.
	madeBy := func(make func() []trial) iter.Seq[trial] {
		return func(yield func(trial) bool) { slices.Values(make())(yield) }
	}
	all := []group{
		{"some odd small inputs", madeBy(edges)},
		{"some small inputs", madeBy(exhaustive)},
		{"some byte values", madeBy(everyByte)},
		{"some lengths around a vector's", madeBy(g.boundaries)},
		{"some sets", madeBy(g.sets)},
		{"sets past 2^8 patterns", madeBy(smallSets)},
		{"some longer texts", madeBy(g.long)},
		{"concurrent use", madeBy(sharing)},
		{"some inputs beside unreadable pages", madeBy(atEdges)},
		{"patterns past 2^7 bytes", madeBy(func() []trial { return longPatterns(1 << 7) })},
		{"patterns past 2^8 bytes", madeBy(func() []trial { return longPatterns(1 << 8) })},
		{"counts past 2^16", madeBy(manyMatches)},
		{"offsets past 2^16", madeBy(lateMatches)},
		{"patterns past 2^16 bytes", madeBy(func() []trial { return longPatterns(1 << 16) })},
		{"sets past 2^16 states", madeBy(manyStates)},
		{"sets past 2^16 patterns", madeBy(manyPatterns)},
		{"some matches across seams", seams},
	}
	changeEach := func(change func(trial) trial) {
		for i, plain := range all {
			all[i].all = func(yield func(trial) bool) {
				plain.all(func(t trial) bool { return yield(change(t)) })
			}
		}
	}
	if in.Words {
		changeEach(trial.withSpaces)
		all = slices.Insert(all, 1, group{"some characters beside words", madeBy(wordEdges)})
	}
	if in.IgnoreCase {
		changeEach(trial.inMixedCase)
		all = slices.Insert(all, 1, group{"some bytes beside letters", madeBy(otherCases)})
	}
	return all
}

// withSpaces turns one common letter into a space, as a text of letters alone has hardly a whole word.
func (t trial) withSpaces() trial {
	if !t.large {
		spaced := func(s string) string { return strings.ReplaceAll(s, "b", " ") }
		t.texts, t.patterns = names.Of(t.texts, spaced), names.Of(t.patterns, spaced)
	}
	return t
}

// wordEdges has each kind of character on each side of a match, also where the text is cut into stretches.
func wordEdges() (all []trial) {
	var texts []string
	for _, edge := range append(byteValues(), "é", "я", "中", "٣", "²", "\u0301", "\u00a0", "—", "😀", "𝒜", "\ufffd", "\xe4\xb8", "\xb8\xad") {
		texts = append(texts, edge+"on", "on"+edge, "on e"+edge+"on", filler(253)+edge+"on"+edge+" on")
	}
	for _, patterns := range [][]string{{"on"}, {"on e", "on", "n", "e"}, {"\xad", "\xe4", "n\xc3", "-"}} {
		all = append(all, trial{patterns: patterns, texts: texts, neverStopped: true})
	}
	return all
}

func trials(groups []group) iter.Seq[trial] {
	return func(yield func(trial) bool) {
		for _, group := range groups {
			for t := range group.all {
				t.kind = group.kind
				if !yield(t) {
					return
				}
			}
		}
	}
}
