package plots

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// narrowWidth can still be read on a phone.
const narrowWidth = 400

// Ratios draws ratios of speeds with their intervals, and a line at 1.
func Ratios(set *results.Set, name, title string, ratios []analysis.LabelledRatio) Plot {
	var rows []Range
	for _, r := range ratios {
		row := Range{Label: shorten(r.Label, 42), Value: r.Value, Lo: r.Value, Hi: r.Value}
		if r.Lo > 0 && !math.IsInf(r.Hi, 0) {
			row.Lo, row.Hi = r.Lo, r.Hi
		}
		_, row.glyph = styleOf(set, r.Algorithm)
		row.glyph.Shape, row.glyph.Radius = draw.CircleGlyph{}, 2.5 // small, so that a short interval shows
		rows = append(rows, row)
	}
	p := newPlot(shorten(title, 64), "ratio of speeds, with its 95% interval", "")
	addRanges(p, rows)
	p.Add(&plotter.Line{XYs: plotter.XYs{{X: 1, Y: p.Y.Min}, {X: 1, Y: p.Y.Max}}, LineStyle: draw.LineStyle{Color: color.Black, Width: 0.8}})
	useLogScale(&p.X, 10, func(x float64) string { return units.Number(x) + "×" })
	drawn := rangesPlot(name, title, p, rows)
	drawn.width = narrowWidth
	return drawn
}

// IsNarrow reports whether the plot can shrink to a phone's width.
func (p Plot) IsNarrow() bool { return p.width <= narrowWidth }

// Narrowed returns a sweep of a few contestants at a size for a phone.
func (p Plot) Narrowed(name string) Plot {
	const height = 260
	p.Name, p.width, p.height = name, narrowWidth, height
	return p
}
