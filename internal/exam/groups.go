package exam

import (
	"iter"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/names"
)

// A Group is the trials of one kind of input.
type Group struct {
	Kind   string
	Trials iter.Seq[Trial]
}

// Groups are the same on every run, the smallest inputs first.
func Groups(in mode.Mode) []Group {
	g := generator{rand.New(rand.NewPCG(1, 2))}
	// Each is made only when its turn comes, as some take much memory.
	madeBy := func(make func() []Trial) iter.Seq[Trial] {
		return func(yield func(Trial) bool) { slices.Values(make())(yield) }
	}
	all := []Group{
		{"some odd small inputs", madeBy(edges)},
		{"some small inputs", madeBy(exhaustive)},
		{"some patterns that overlap themselves", madeBy(selfOverlaps)},
		{"some byte values", madeBy(everyByte)},
		{"some lengths around a vector's", madeBy(g.boundaries)},
		{"some sets", madeBy(g.sets)},
		{"sets past 2^8 patterns", madeBy(smallSets)},
		{"some longer texts", madeBy(g.long)},
		{"concurrent use", madeBy(sharing)},
		{"some inputs beside unreadable pages", madeBy(atEdges)},
		{"patterns past 2^7 bytes", madeBy(func() []Trial { return longPatterns(1 << 7) })},
		{"patterns past 2^8 bytes", madeBy(func() []Trial { return longPatterns(1 << 8) })},
		{"counts past 2^16", madeBy(manyMatches)},
		{"offsets past 2^16", madeBy(lateMatches)},
		{"patterns past 2^16 bytes", madeBy(func() []Trial { return longPatterns(1 << 16) })},
		{"sets past 2^16 states", madeBy(manyStates)},
		{"sets past 2^16 patterns", madeBy(manyPatterns)},
		{"some matches across seams", seams},
	}
	changeEach := func(change func(Trial) Trial) {
		for i, plain := range all {
			all[i].Trials = func(yield func(Trial) bool) {
				plain.Trials(func(t Trial) bool { return yield(change(t)) })
			}
		}
	}
	if in.Words {
		changeEach(Trial.withSpaces)
		all = slices.Insert(all, 1, Group{"some characters beside words", madeBy(wordEdges)})
	}
	if in.IgnoreCase {
		changeEach(Trial.inMixedCase)
		all = slices.Insert(all, 1, Group{"some bytes beside letters", madeBy(otherCases)})
	}
	return all
}

// withSpaces turns one common letter into a space, as a text of letters alone has hardly a whole word.
func (t Trial) withSpaces() Trial {
	if !t.Large {
		spaced := func(s string) string { return strings.ReplaceAll(s, "b", " ") }
		t.Texts, t.Patterns = names.Of(t.Texts, spaced), names.Of(t.Patterns, spaced)
	}
	return t
}

// wordEdges has each kind of character on each side of a match, also where the text is cut into stretches.
func wordEdges() (all []Trial) {
	var texts []string
	for _, edge := range append(byteValues(), "é", "я", "中", "٣", "²", "\u0301", "\u00a0", "—", "😀", "𝒜", "\ufffd", "\xe4\xb8", "\xb8\xad") {
		texts = append(texts, edge+"on", "on"+edge, "on e"+edge+"on", filler(253)+edge+"on"+edge+" on")
	}
	for _, patterns := range [][]string{{"on"}, {"on e", "on", "n", "e"}, {"\xad", "\xe4", "n\xc3", "-"}} {
		all = append(all, Trial{Patterns: patterns, Texts: texts, NeverStopped: true})
	}
	return all
}

// Trials yields those of each group in turn.
func Trials(groups []Group) iter.Seq[Trial] {
	return func(yield func(Trial) bool) {
		for _, group := range groups {
			for t := range group.Trials {
				t.Kind = group.Kind
				if !yield(t) {
					return
				}
			}
		}
	}
}
