package analysis

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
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
func (a Analysis) Margins() (margins []Margin) {
	for _, r := range a.Rankings {
		ranked := r.ranked()
		at := slices.IndexFunc(ranked, func(e Entry) bool { return e.Algorithm == r.Baseline })
		if !r.Main || at < 0 {
			continue
		}
		for _, e := range ranked {
			if e.Algorithm == r.Baseline {
				continue
			}
			cells := append(e.cells(), ranked[at].cells()...)
			// The baseline may be whoever is best so far, so a pair has one name either way round.
			pair := slices.Sorted(slices.Values([]string{units.Name(e.Algorithm), units.Name(r.Baseline)}))
			margin := Margin{
				Name:   fmt.Sprintf("%s against %s (%s)", pair[0], pair[1], r.Title),
				Margin: max(e.Ratio.Hi/e.Ratio.Value, e.Ratio.Value/e.Ratio.Lo) - 1, Blocks: results.Blocks(cells...),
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
		return statement("Precision", "there is no ratio to sharpen, as no two contestants are ranked together")
	}
	widest := slices.MaxFunc(margins, func(a, b Margin) int { return cmp.Compare(a.Margin, b.Margin) })
	reached := fmt.Sprintf("±%s after %s", units.Percent(widest.Margin), units.Plural(widest.Blocks, "block"))
	if widest.Margin <= wanted {
		return statement("Precision", fmt.Sprintf("every ratio is within the ±%s asked for", units.Percent(wanted)), "the widest is "+reached)
	}
	blunt := len(results.Filter(margins, func(m Margin) bool { return m.Margin > wanted }))
	return statement("Precision",
		fmt.Sprintf("NOT REACHED: %d of %d ratios are wider than the ±%s asked for", blunt, len(margins), units.Percent(wanted)),
		fmt.Sprintf("the widest is %s, for %s", reached, widest.Name), "--precision-time allows longer")
}
