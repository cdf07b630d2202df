package analysis

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

// A Margin is how sharp one ratio of the verdict's rankings is.
type Margin struct {
	// Name says which ratio it is, and stays the same as a run goes on.
	Name string
	// Margin is how far its 95% interval reaches from it, as a fraction. It is +Inf with one block.
	Margin float64
	Blocks int
	// Cells are those that the ratio rests on.
	Cells []benchfile.Name
}

// Margins has one for each ranked contestant but the baseline, in each ranking that the verdict gives.
// Where the baseline is not ranked, the best takes its place.
func (a Analysis) Margins() (margins []Margin) {
	for _, r := range a.Rankings {
		ranked := r.Ranked()
		if !r.Main || len(ranked) == 0 {
			continue
		}
		against := r.Entry(r.Baseline)
		if against.Rank == 0 {
			against = ranked[0]
		}
		for _, e := range ranked {
			ratio := r.Compare(e, against)
			if e.Algorithm == against.Algorithm || ratio.Value == 0 {
				continue
			}
			cells := append(e.cells(), against.cells()...)
			// The best may change as a run goes on, so a pair has one name either way round.
			pair := slices.Sorted(slices.Values([]string{Called(e.Algorithm), Called(against.Algorithm)}))
			margin := Margin{
				Name:   fmt.Sprintf("%s against %s (%s)", pair[0], pair[1], r.Job),
				Margin: max(ratio.Hi/ratio.Value, ratio.Value/ratio.Lo) - 1, Blocks: results.Blocks(cells...),
			}
			for _, c := range cells {
				margin.Cells = append(margin.Cells, c.Name)
			}
			margins = append(margins, margin)
		}
	}
	return margins
}

// precision says what a run that was asked for one has reached.
func (a Analysis) precision(set *results.Set) []Line {
	if len(set.Runs) == 0 || set.Runs[0].Precision == 0 {
		return nil
	}
	wanted, margins := set.Runs[0].Precision, a.Margins()
	if len(margins) == 0 {
		return statement("Precision", "There is no ratio to sharpen, as no two matchers are ranked together.")
	}
	widest := slices.MaxFunc(margins, func(a, b Margin) int { return cmp.Compare(a.Margin, b.Margin) })
	reached := fmt.Sprintf("±%s after %s", units.Percent(widest.Margin), units.Plural(widest.Blocks, "timing"))
	if widest.Margin <= wanted {
		return statement("Precision", fmt.Sprintf("Every ratio is within the ±%s asked for.", units.Percent(wanted)), "The widest is "+reached+".")
	}
	blunt := len(results.Filter(margins, func(m Margin) bool { return m.Margin > wanted }))
	return statement("Precision",
		fmt.Sprintf("NOT REACHED: %d of %d ratios are wider than the ±%s asked for.", blunt, len(margins), units.Percent(wanted)),
		fmt.Sprintf("The widest is %s, for %s.", reached, widest.Name), "--precision-time allows longer.")
}

func (a Analysis) trust(set *results.Set) []Line {
	timed := results.Filter(set.Cells, (*results.Cell).OK)
	if len(timed) == 0 {
		return nil
	}
	var margins []float64
	for _, m := range a.Margins() {
		margins = append(margins, m.Margin)
	}

	var sentences []string
	switch {
	case !slices.ContainsFunc(timed, func(c *results.Cell) bool { return len(c.Ns) > 1 }):
		sentences = []string{"One timing gives no interval, so these are rough."}
		if len(margins) > 0 {
			sentences = append(sentences, "Anything under a factor of two is called a tie.")
		}
		return slices.Concat(statement("How sure?", append(sentences, "--count 6 gives intervals.")...), a.precision(set))
	case len(margins) > 0 && results.Median(margins) < 1:
		sentences = []string{fmt.Sprintf("Ratios are good to about ±%.0f%%. The page has each 95%% interval.", max(1, 100*results.Median(margins)))}
	case len(margins) > 0:
		sentences = []string{"The timings disagree, so a ratio may be off by a factor of two or more. A higher --count helps."}
	case len(set.TwinRatios) > 0:
		sentences = []string{fmt.Sprintf("A matcher that was measured twice differed from itself by up to %.0f%%.", max(1, 100*set.Noise()))}
	}
	if set.Layouts() == 1 {
		sentences = append(sentences, "Another build of the program could shift speeds further; --layouts 6 covers that.")
	}
	return slices.Concat(statement("How sure?", sentences...), a.precision(set))
}

// Varied says what the intervals cover.
func Varied(set *results.Set) string {
	var all []string
	if slices.ContainsFunc(set.Cells, func(c *results.Cell) bool { return c.Draws > 1 }) {
		all = append(all, "patterns")
	}
	if set.HasBlocks() {
		all = append(all, "processes")
	} else {
		all = append(all, "samples")
	}
	if layouts := set.Layouts(); layouts > 1 && set.Runs[0].Precision > 0 { // each further block has its own
		all = append(all, "link orders")
	} else if layouts > 1 {
		all = append(all, units.Plural(layouts, "link order"))
	}
	return units.List(all, len(all))
}
