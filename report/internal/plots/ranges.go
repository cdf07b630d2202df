package plots

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/needlebench/needlebench/report/internal/units"
)

// A Range is one row of a plot: a marker on a line from Lo to Hi.
type Range struct {
	// Detail is a second line of the Label.
	Label, Detail string
	Value, Lo, Hi float64
	// Caption stands to the right of the line, unless CaptionOnLeft.
	Caption       string
	CaptionOnLeft bool
	// Contestant is whose row it is, if anyone's.
	Contestant string
	// Marked rows get another colour and marker.
	Marked bool
}

// A rangePlot puts its first row on top.
type rangePlot struct {
	*plot.Plot
	title string
	// rowsHeight is that of all the rows.
	rowsHeight vg.Length
	owners     owners
}

func newRangePlot(title, xLabel string, rows []Range) *rangePlot {
	p := &rangePlot{Plot: newPlot(title, xLabel, ""), title: title}
	p.Add(newGrid())
	var ticks plot.ConstantTicks
	for i, row := range rows {
		y := float64(len(rows) - i)
		ticks = append(ticks, plot.Tick{Value: y, Label: units.Printable(row.Label)})
		p.rowsHeight += rowHeight
		if row.Detail != "" {
			ticks[i].Label += "\n" + units.Printable(row.Detail)
			p.rowsHeight += rowHeight
		}
		row.Lo, row.Hi = drawable(row.Value, row.Lo, row.Hi)
		p.X.Min, p.X.Max = min(p.X.Min, row.Lo), max(p.X.Max, row.Hi)
		p.addRow(row, y)
	}
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker = 0.4, float64(len(rows))+0.6, ticks
	return p
}

func (p *rangePlot) addRow(row Range, y float64) {
	glyph := draw.GlyphStyle{Color: rgb(blue), Radius: 2.5, Shape: draw.CircleGlyph{}} // small, so that a short interval shows
	if row.Marked {
		glyph = draw.GlyphStyle{Color: rgb(vermilion), Radius: 3.5, Shape: draw.PyramidGlyph{}}
	}
	var point whiskers
	point.add(row.Value, y, row.Value-row.Lo, row.Hi-row.Value)
	caption := &plotter.Labels{
		XYs: plotter.XYs{{X: row.Hi, Y: y}}, Labels: []string{row.Caption}, Offset: vg.Point{X: 5},
		TextStyle: []text.Style{{Color: color.Black, Font: sans(9), YAlign: text.YCenter, Handler: p.TextHandler}},
	}
	if row.CaptionOnLeft {
		caption.XYs[0].X, caption.Offset.X, caption.TextStyle[0].XAlign = row.Lo, -caption.Offset.X, text.XRight
	}

	parts := []plot.Plotter{&plotter.Scatter{XYs: point.XYs, GlyphStyle: glyph}, caption}
	if row.Hi > row.Lo {
		parts = append(parts, &plotter.XErrorBars{XYs: point.XYs, XErrors: point.XErrors, CapWidth: 5, LineStyle: draw.LineStyle{Color: glyph.Color, Width: 1.2}})
	}
	if row.Contestant == "" {
		p.Add(parts...)
	} else {
		p.owners.add(p.Plot, row.Contestant, parts...)
	}
}

func (p *rangePlot) addRule(x float64, dashes []vg.Length) {
	p.Add(&plotter.Line{
		XYs:       plotter.XYs{{X: x, Y: p.Y.Min}, {X: x, Y: p.Y.Max}},
		LineStyle: draw.LineStyle{Color: color.Black, Width: 0.8, Dashes: dashes},
	})
}

// leaveRoomForCaptions is for a log axis.
func (p *rangePlot) leaveRoomForCaptions() { p.X.Max *= math.Pow(2*p.X.Max/p.X.Min, 0.13) }

func (p *rangePlot) finish(name string) Plot {
	const frameHeight = 58
	// gonum divides by zero where one label sticks out of both ends of its axis.
	height := max(p.rowsHeight+rowHeight/2, 3*rowHeight) + frameHeight + p.Title.TextStyle.Height(p.Title.Text)
	return Plot{Name: name, Title: p.title, width: standardWidth, height: height, owners: p.owners, draw: func(c draw.Canvas) { drawLabelled(p.Plot, drawTitle(p.Plot, c)) }}
}

// Changes draws ratios of new time to old, with the threshold as a dashed line.
func Changes(title string, rows []Range, threshold float64) Plot {
	for i := range rows {
		rows[i].Label, rows[i].Detail = shorten(rows[i].Label, 40), shorten(rows[i].Detail, 40)
	}
	p := newRangePlot(title, "new time ÷ old time (dashed: the threshold; triangles: regressions)", rows)
	p.addRule(1, nil)
	p.addRule(1+threshold, dashed)
	if p.X.Max/p.X.Min > 4 {
		useLogScale(&p.X, 10, units.Number)
	} else {
		p.X.Min, p.X.Max = p.X.Min-0.03, p.X.Max+0.03
	}
	return p.finish("changes")
}
