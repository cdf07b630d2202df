package plots

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// A Range is one row of a plot: a marker on a line from Lo to Hi. A Value of 0 leaves the row empty.
type Range struct {
	Label         string
	Value, Lo, Hi float64
	glyph         draw.GlyphStyle
	Failed        bool
}

// addRanges puts the first row on top.
func addRanges(p *plot.Plot, rows []Range) {
	p.Add(newGrid())
	var ticks plot.ConstantTicks
	for i, row := range rows {
		y := float64(len(rows) - i)
		if ticks = append(ticks, plot.Tick{Value: y, Label: row.Label}); row.Value > 0 {
			var point whiskers
			point.add(row.Value, y, row.Value-row.Lo, row.Hi-row.Value)
			line := draw.LineStyle{Color: row.glyph.Color, Width: 1.2}
			if row.Hi > row.Lo {
				p.Add(&plotter.XErrorBars{XYs: point.XYs, XErrors: point.XErrors, CapWidth: 5, LineStyle: line})
			}
			p.Add(&plotter.Scatter{XYs: point.XYs, GlyphStyle: row.glyph})
		}
	}
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker = 0.4, float64(len(rows))+0.6, ticks
}

// Corpus draws each algorithm's throughput over one corpus's cases of one operation.
func Corpus(set *results.Set, cells []*results.Cell) (Plot, bool) {
	var rows []Range
	for _, own := range results.GroupBy(cells, results.ByAlgorithm) {
		row := Range{Label: label(own[0])}
		_, row.glyph = styleOf(set, own[0].Algorithm)
		if failure := failureOf(own); failure != "" {
			row.Label, row.Failed = row.Label+" ("+failure+")", true
		}
		var speeds []float64
		for _, c := range own {
			if c.OK() && c.Bytes > 0 {
				speeds = append(speeds, c.Speed())
			}
		}
		if speeds != nil {
			row.Value, row.Lo, row.Hi = stat.GeometricMean(speeds, nil), floats.Min(speeds), floats.Max(speeds)
		}
		rows = append(rows, row)
	}
	slices.SortStableFunc(rows, func(a, b Range) int {
		if a.Failed == b.Failed {
			return cmp.Compare(b.Value, a.Value)
		} else if a.Failed {
			return 1
		}
		return -1
	})
	first := cells[0]
	title := fmt.Sprintf("%s: throughput (%s, %s)", units.Name(first.Corpus), first.Op, units.Plural(len(results.GroupBy(cells, results.ByCase)), "case"))
	p := newPlot(title, "GB/s: geometric mean, with the slowest and the fastest case", "")
	if addRanges(p, rows); p.X.Min > p.X.Max {
		return Plot{}, false
	}
	useLogScale(&p.X, 10, units.Number)
	return rangesPlot("throughput-"+first.Corpus, title, p, rows), true
}

// Spread draws how each algorithm's time varies over the draws of one case.
func Spread(set *results.Set, cells []*results.Cell) Plot {
	var rows []Range
	for _, c := range cells {
		row := Range{Label: label(c)}
		row.Lo, row.Value, row.Hi = c.Spread()
		_, row.glyph = styleOf(set, c.Algorithm)
		rows = append(rows, row)
	}
	slices.SortStableFunc(rows, func(a, b Range) int { return cmp.Compare(a.Value, b.Value) })
	first := cells[0]
	title := fmt.Sprintf("%s: spread over %d draws of the patterns (%s)", units.Case(first.CaseID), len(first.DrawNs), first.Op)
	p := newPlot(title, "time: the median draw, and the range that holds nine in ten (lower is better)", "")
	addRanges(p, rows)
	useLogScale(&p.X, 10, units.Time)
	return rangesPlot("spread-"+first.Corpus, title, p, rows)
}

func rangesPlot(name, title string, p *plot.Plot, rows []Range) Plot {
	const frameHeight = 90
	height := vg.Length(len(rows))*rowHeight + frameHeight
	return Plot{Name: name, Title: title, width: standardWidth, height: height, draw: func(c draw.Canvas) { drawLabelled(p, c) }}
}

// Changes draws ratios of new time to old, with the threshold as a dashed line.
func Changes(title string, rows []Range, threshold float64) Plot {
	for i := range rows {
		rows[i].Label = shorten(units.Printable(rows[i].Label), 64)
		rows[i].glyph = draw.GlyphStyle{Color: rgb(0x0072b2), Radius: 3.5, Shape: draw.CircleGlyph{}}
		if rows[i].Failed {
			rows[i].glyph = draw.GlyphStyle{Color: rgb(0xd55e00), Radius: 4, Shape: draw.PyramidGlyph{}}
		}
	}
	p := newPlot(title, "new time ÷ old time (dashed: the threshold; triangles: regressions)", "")
	addRanges(p, rows)
	for i, x := range []float64{1, 1 + threshold} {
		p.Add(&plotter.Line{
			XYs:       plotter.XYs{{X: x, Y: p.Y.Min}, {X: x, Y: p.Y.Max}},
			LineStyle: draw.LineStyle{Color: color.Black, Width: 0.8, Dashes: dashes[i]},
		})
	}
	if p.X.Max/p.X.Min > 4 {
		useLogScale(&p.X, 10, units.Number)
	} else {
		p.X.Min, p.X.Max = p.X.Min-0.03, p.X.Max+0.03
	}
	return rangesPlot("changes", title, p, rows)
}
