package matchertest

import (
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/needlebench/needlebench/internal/mode"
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
	if !in.IgnoreCase {
		return all
	}
	for i, exact := range all {
		all[i].all = func(yield func(trial) bool) {
			exact.all(func(t trial) bool { return yield(t.inMixedCase()) })
		}
	}
	return slices.Insert(all, 1, group{"some bytes beside letters", madeBy(otherCases)})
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
