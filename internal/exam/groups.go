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
	// Kind names it where it was not checked, and Topic, with others like it, where it was.
	Kind, Topic string
	Trials      iter.Seq[Trial]
}

// The topics.
const (
	SmallInputs = "every small input"
	UTF8        = "UTF-8"
	AnyBytes    = "all bytes"
	Cases       = "every letter's cases"
	Sets        = "sets"
	Hashes      = "hash collisions"
	Sharing     = "concurrent use"
	Edges       = "reads outside the text"
	LargeSizes  = "sizes past 2^16"
	Seams       = "seams up to 4 MiB"
)

// Groups are the same on every run, the smallest inputs first.
func Groups(in mode.Mode) []Group {
	// Each is made only when its turn comes, as some take much memory.
	madeBy := func(make func() []Trial) iter.Seq[Trial] {
		return func(yield func(Trial) bool) { slices.Values(make())(yield) }
	}
	drawnBy := func(stream uint64, draw func(generator) []Trial) iter.Seq[Trial] {
		return madeBy(func() []Trial { return draw(generator{rand.New(rand.NewPCG(1, stream))}) })
	}
	all := []Group{
		{"some odd small inputs", AnyBytes, madeBy(edges)},
		{"some small inputs", SmallInputs, madeBy(fewLetters)},
		{"some patterns that overlap themselves", SmallInputs, madeBy(selfOverlaps)},
		{"some small inputs of wide characters", UTF8, madeBy(fewCharacters)},
		{"some small inputs of odd bytes", AnyBytes, madeBy(fewOddBytes)},
		{"some pairs of patterns", Sets, madeBy(pairs)},
		{"some nested patterns", Sets, madeBy(nestedSets)},
		{"some byte values", AnyBytes, madeBy(everyByte)},
		{"some hash collisions", Hashes, madeBy(collisions)},
		{"some lengths around a vector's", AnyBytes, drawnBy(2, generator.boundaries)},
		{"some sets", Sets, drawnBy(3, generator.sets)},
		{"some texts of wide characters", UTF8, drawnBy(4, generator.wide)},
		{"sets past 2^8 patterns", Sets, madeBy(smallSets)},
		{"some longer texts", LargeSizes, drawnBy(5, generator.long)},
		{"first use from several goroutines", Sharing, drawnBy(6, generator.racing)},
		{"concurrent use", Sharing, madeBy(sharing)},
		{"some inputs beside unreadable pages", Edges, madeBy(atEdges)},
		{"patterns past 2^7 bytes", LargeSizes, madeBy(func() []Trial { return longPatterns(1 << 7) })},
		{"patterns past 2^8 bytes", LargeSizes, madeBy(func() []Trial { return longPatterns(1 << 8) })},
		{manyMatchesKind, LargeSizes, madeBy(manyMatches)},
		{"offsets past 2^16", LargeSizes, madeBy(lateMatches)},
		{"near misses past 2^16", LargeSizes, madeBy(nearMisses)},
		{"patterns past 2^16 bytes", LargeSizes, madeBy(func() []Trial { return longPatterns(1 << 16) })},
		{"sets past 2^16 states", Sets, madeBy(manyStates)},
		{"sets past 2^16 patterns", Sets, madeBy(manyPatterns)},
		{"some matches across seams", Seams, nearSeams},
		{"some long matches across seams", Seams, longOnSeams(blockSizes(0, largestFarSeam))},
		{"some matches across far seams", Seams, farSeams},
	}
	if in.Words {
		changeEach(all, Trial.withSpaces)
		all = slices.Insert(all, 1, Group{"some characters beside words", UTF8, madeBy(wordEdges)})
	}
	if in.IgnoreCase || in.Unicode {
		changeEach(all, Trial.inMixedCase)
		all = slices.Insert(all, 1, Group{"some bytes beside letters", AnyBytes, madeBy(otherCases)})
	}
	if in.Unicode {
		changeEach(all, Trial.inOtherCases)
		all = slices.Insert(all, 1,
			Group{"some letters whose cases differ in width", Cases, madeBy(foldedLetters)},
			Group{"some letters' cases", Cases, madeBy(everyCase)},
			Group{"some offsets after such letters", Cases, madeBy(driftingOffsets)})
		keepEach(all, Trial.inUTF8)
	}
	return all
}

func changeEach(groups []Group, change func(Trial) Trial) {
	keepEach(groups, func(t Trial) (Trial, bool) { return change(t), true })
}

// keepEach changes each trial, and drops some.
func keepEach(groups []Group, change func(Trial) (changed Trial, isKept bool)) {
	for i, plain := range groups {
		groups[i].Trials = func(yield func(Trial) bool) {
			plain.Trials(func(t Trial) bool {
				changed, isKept := change(t)
				return !isKept || yield(changed)
			})
		}
	}
}

const manyMatchesKind = "counts past 2^16"

// OnTopics keeps the groups that have one of the topics.
func OnTopics(groups []Group, topics ...string) []Group {
	return slices.DeleteFunc(slices.Clone(groups), func(g Group) bool { return !slices.Contains(topics, g.Topic) })
}

// ForOption returns the small inputs on which an option is most easily got wrong.
func ForOption(in mode.Mode) []Group {
	const smallGroups = 3 // of each of these topics
	groups := Groups(in)
	chosen := OnTopics(groups, Sets)[:smallGroups]
	if in.Unicode {
		return slices.Concat(OnTopics(groups, Cases)[:smallGroups-1], chosen[:1])
	}
	if !in.Longest { // which makes no difference to one pattern
		chosen = slices.Concat(OnTopics(groups, UTF8)[:1], OnTopics(groups, AnyBytes)[:smallGroups-1], chosen)
	}
	return chosen
}

// Tried returns the topics of which some group was checked in full.
func Tried(groups []Group, unchecked []string) (topics []string) {
	for _, topic := range []string{SmallInputs, UTF8, Cases, AnyBytes, Sets, Hashes, Sharing, Edges, LargeSizes, Seams} {
		isWhole := func(g Group) bool {
			return !slices.ContainsFunc(unchecked, func(kind string) bool {
				return strings.HasPrefix(kind, g.Kind) || kind == everySet && topic == Sets
			})
		}
		if slices.ContainsFunc(OnTopics(groups, topic), isWhole) {
			topics = append(topics, topic)
		}
	}
	return topics
}

// withSpaces turns some letters into spaces and punctuation, as a text of letters alone has hardly a whole word.
func (t Trial) withSpaces() Trial {
	if !t.Large {
		change := strings.NewReplacer("b", " ", "g", "-", "中", "—", "气", "。").Replace
		t.Texts, t.Patterns = names.Of(t.Texts, change), names.Of(t.Patterns, change)
	}
	return t
}

// wordEdges has each kind of character on each side of a match, also where the text is cut into stretches.
func wordEdges() (all []Trial) {
	var texts []string
	for _, edge := range append(byteValues(), "é", "я", "中", "٣", "²", "\u0301", "\u00a0", "—", "😀", "𝒜", "\ufffd", "\xe4\xb8", "\xb8\xad", "ー", "\ufe0f") {
		texts = append(texts, edge+"on", "on"+edge, "on e"+edge+"on", filler(253)+edge+"on"+edge+" on")
	}
	for _, patterns := range [][]string{{"on"}, {"on e", "on", "n", "e"}, {"\xad", "\xe4", "n\xc3", "-"}, {"中", "中o", "n中"}, {"\xad", "\xadon"}} {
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
