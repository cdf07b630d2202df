package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

var styleNames = map[string]string{"kmp-length": "the LPS array", "kmp-sentinel": "the next array", "kmp-index": "the failure function"}

// stylesIn returns the table styles of KMP that took part.
func stylesIn(set *results.Set) []string {
	return results.Filter([]string{"kmp-length", "kmp-sentinel", "kmp-index"}, set.Has)
}

// Each style of table comes with a loop of its own. A matcher with this suffix
// has the style's table in the loop of the first style, which tells the two apart.
const sameLoop = "-table"

const stylesLabel = "Which LPS table?"

// kmpStyles holds the others against the fastest, on the first table's real text if there is any.
func kmpStyles(withAsides *results.Set, front *Front) Answer {
	a := Answer{Label: stylesLabel}
	where, keep := "real text", onePatternInWrittenText
	if front != nil && front.Real != nil {
		cells := slices.Concat(front.Real.cases...)
		keep = func(c *results.Cell) bool { return slices.Contains(cells, withAsides.Rival(c, cells[0].Algorithm)) }
	} else if !slices.ContainsFunc(withAsides.Cells, keep) {
		where, keep = "hostile text", onePatternInAdversarialText
	}
	styles := stylesIn(withAsides)
	if len(styles) == 0 {
		return a
	}
	against1st := func(style string) duel { return newDuel(withAsides, style, styles[0], keep) }
	ranked := results.Filter(styles, func(style string) bool { return !against1st(style).isEmpty() })
	slices.SortStableFunc(ranked, func(x, y string) int { return cmp.Compare(against1st(y).ratio().Value, against1st(x).ratio().Value) })
	if len(ranked) < 2 {
		return a
	}

	best := ranked[0]
	a.Question = fmt.Sprintf("KMP's speed on %s, over its speed with %s", where, styleNames[best])
	claims := names.Of(ranked[1:], func(style string) string {
		d := newDuel(withAsides, style, best, keep)
		a.Ratios = append(a.Ratios, d.row(styleNames[style]+", in its usual loop"))
		return styleNames[style] + " " + against(d.ratio(), styleNames[best])
	})
	a.sentences = []string{fmt.Sprintf("On %s, %s.", where, strings.Join(claims, ", and "))}
	if best == "kmp-length" {
		a.addSameLoop(withAsides, keep)
	}
	return a
}

// addSameLoop says whether the tables or their loops make the difference.
func (a *Answer) addSameLoop(set *results.Set, keep func(*results.Cell) bool) {
	var differences []string
	widest, tried := 1.0, false
	for _, style := range []string{"kmp-sentinel", "kmp-index"} {
		d := newDuel(set, style+sameLoop, "kmp-length", keep)
		if d.isEmpty() {
			continue
		}
		tried, a.Ratios = true, append(a.Ratios, d.row(styleNames[style]+", in the LPS array's loop"))
		if r := d.ratio(); r.Differs() {
			widest, differences = max(widest, r.Value, 1/r.Value), append(differences, styleNames[style]+" "+against(r, "the LPS array"))
		}
	}
	// A few link orders can all favour one of two copies of the same loop.
	const byLinkOrder, enoughLayouts = 1.25, 12
	switch {
	case !tried:
	case widest == 1:
		a.sentences = append(a.sentences, "Any difference lies in the loops that go with them: in one loop, the tables tie.")
	case widest < byLinkOrder && set.Layouts() < enoughLayouts:
		a.sentences = append(a.sentences, "In one loop, the tables are as close as two builds of one program.")
	default:
		a.sentences = append(a.sentences, fmt.Sprintf("In one loop, %s.", units.List(differences, 2)))
	}
}
