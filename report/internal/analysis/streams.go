package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

// A streamDuel is one case of a stream: the fastest KMP, which carries its state,
// against the fastest that keeps an overlap.
type streamDuel struct {
	kmp, rival *results.Cell
	ratio      results.Ratio
}

func (d streamDuel) kmpWins() bool  { return d.ratio.Differs() && d.ratio.Value > 1 }
func (d streamDuel) pieces() string { return mode.PieceSize(d.kmp.Mode) }

func (d streamDuel) patterns() string {
	if d.kmp.K > 1 {
		return units.Plural(d.kmp.K, "pattern")
	}
	return Axis("m").Describe(d.kmp)
}

func (d streamDuel) sentence() string {
	return fmt.Sprintf("With %s in pieces of %s, KMP %s.",
		d.patterns(), d.pieces(), against(d.ratio, Called(d.rival.Algorithm)))
}

// streamDuels are in the order of their patterns' and then their pieces' sizes.
func streamDuels(set *results.Set) (duels []streamDuel) {
	streams := results.Filter(set.Cells, func(c *results.Cell) bool { return c.Mode.Chunk > 0 && !c.IsCompile() })
	carries := func(c *results.Cell) bool { return c.OwnStream && strings.HasPrefix(c.Algorithm, "kmp-") }
	overlaps := func(c *results.Cell) bool { return !c.OwnStream || c.Algorithm == ours } // it keeps one of its own
	for _, rivals := range results.GroupBy(streams, results.ByCase) {
		kmp, rival := set.Fastest(results.Filter(rivals, carries)), set.Fastest(results.Filter(rivals, overlaps))
		if kmp != nil && rival != nil {
			duels = append(duels, streamDuel{kmp: kmp, rival: rival, ratio: set.CellRatio(kmp, rival)})
		}
	}
	slices.SortStableFunc(duels, func(a, b streamDuel) int {
		return cmp.Or(a.kmp.K-b.kmp.K, a.kmp.M-b.kmp.M, a.kmp.Mode.Chunk-b.kmp.Mode.Chunk)
	})
	return duels
}

func kmpOnStreams(set *results.Set) Answer {
	a := Answer{
		Label:    "KMP on a stream?",
		Question: "KMP's speed on a stream, over that of the best matcher that reads some bytes twice",
	}
	duels := streamDuels(set)
	if len(duels) == 0 {
		return a
	}
	sizes := results.Distinct(duels, func(d streamDuel) string { return d.patterns() + d.pieces() })
	isOneText := len(sizes) == len(duels)
	for _, d := range duels {
		label := d.patterns() + ", pieces of " + d.pieces()
		if !isOneText {
			label = d.kmp.Op + ", " + results.DescribeWorkload(d.kmp.CaseID)
		}
		a.Ratios = append(a.Ratios, LabelledRatio{Label: label, Mark: d.rival.Mark(), Ratio: d.ratio})
	}

	byRatio := func(a, b streamDuel) int { return cmp.Compare(a.ratio.Value, b.ratio.Value) }
	best, worst := slices.MaxFunc(duels, byRatio), slices.MinFunc(duels, byRatio)
	a.sentences = []string{whereKMPWins(duels), best.sentence()}
	if worst != best {
		a.sentences = append(a.sentences, worst.sentence())
	}
	if longest := duels[len(duels)-1]; longest.kmp.StreamBytes > 0 && longest.rival.StreamBytes > 0 {
		a.sentences = append(a.sentences, fmt.Sprintf("With %s, KMP keeps %s for each stream, and %s keeps %s.",
			longest.patterns(), units.Bytes(float64(longest.kmp.StreamBytes)), Called(longest.rival.Algorithm),
			units.Bytes(float64(longest.rival.StreamBytes))))
	}
	return a
}

// whereKMPWins names a size only if KMP won each case that has it.
func whereKMPWins(duels []streamDuel) string {
	const opening, reason = "KMP wins ", ", because it never has to read a byte twice."
	var wins, sizesWon []string
	byPatterns := results.GroupBy(duels, streamDuel.patterns)
	for _, samePatterns := range byPatterns {
		won := results.Filter(results.GroupBy(samePatterns, streamDuel.pieces), func(cases []streamDuel) bool {
			return len(results.Filter(cases, streamDuel.kmpWins)) == len(cases)
		})
		if len(won) > 0 {
			sizes := strings.Join(names.Of(won, func(cases []streamDuel) string { return cases[0].pieces() }), " or ")
			wins = append(wins, fmt.Sprintf("with %s, in pieces of %s", samePatterns[0].patterns(), sizes))
			sizesWon = append(sizesWon, sizes)
		}
	}
	switch {
	case wins == nil:
		return "KMP was not the fastest at any size of piece that was tried."
	case len(wins) > 1 && len(wins) == len(byPatterns) && len(slices.Compact(sizesWon)) == 1:
		return opening + "when the text arrives in pieces of " + sizesWon[0] + reason
	}
	return opening + strings.Join(wins, "; and ") + reason
}
