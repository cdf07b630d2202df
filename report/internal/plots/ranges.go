package plots

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/needlebench/needlebench/internal/units"
)

// A Range is one row of a plot: a marker on a line from Lo to Hi.
type Range struct {
	Label         string
	Value, Lo, Hi float64
	// Caption stands beside the line.
	Caption string
	// Marked rows get another colour and marker, and those that are Rough a hollow one.
	Marked, Rough bool
	owner
}

// A rangePlot has its axis on top, so that rows can come and go under it.
type rangePlot struct {
	axis   plot.Axis
	ranges []Range
	// rules are lines across all rows. The first is solid.
	rules []float64
	// labelWidth is 0 if the labels are so long that each stands over its line.
	labelWidth, captionWidth vg.Length
}

func newRangePlot(ranges []Range, rules ...float64) *rangePlot {
	p := &rangePlot{axis: newPlot().X, ranges: slices.Clone(ranges), rules: rules}
	for i, r := range p.ranges {
		p.ranges[i].Lo, p.ranges[i].Hi = drawable(r.Value, r.Lo, r.Hi)
		p.axis.Min, p.axis.Max = min(p.axis.Min, p.ranges[i].Lo), max(p.axis.Max, p.ranges[i].Hi)
		p.labelWidth, p.captionWidth = max(p.labelWidth, plain.Width(r.Label)+margin), max(p.captionWidth, plain.Width(r.Caption))
	}
	for _, rule := range rules {
		p.axis.Min, p.axis.Max = min(p.axis.Min, rule), max(p.axis.Max, rule)
	}
	if p.labelWidth > width*0.45 {
		p.labelWidth = 0
	}
	return p
}

// x leaves room for a tick's label on the left, and for the captions in a column on the right.
func (p *rangePlot) x(c draw.Canvas, value float64) vg.Length {
	left, right := c.Min.X+p.labelWidth+2*margin, c.Max.X-p.captionWidth-2*margin
	return left + vg.Length(p.axis.Norm(value))*(right-left)
}

func (p *rangePlot) ticks() []plot.Tick {
	return slices.DeleteFunc(p.axis.Tick.Marker.Ticks(p.axis.Min, p.axis.Max), plot.Tick.IsMinor)
}

// finish takes a subtitle that says what the axis is.
func (p *rangePlot) finish(name, title, subtitle string) Plot {
	made := Plot{Name: name, Title: title, subtitle: subtitle, headHeight: lineHeight, rowHeight: lineHeight + 1, IsFixed: true}
	if p.labelWidth == 0 {
		made.rowHeight = 2 * lineHeight
	}
	made.drawHead = func(c draw.Canvas, _ bool) {
		centred, free := style(fontSize, text.XCenter), vg.Length(0)
		for _, tick := range p.ticks() {
			if x, half := p.x(c, tick.Value), centred.Width(tick.Label)/2; x-half > free {
				c.FillText(centred, vg.Point{X: x, Y: c.Center().Y}, tick.Label)
				free = x + half + margin
			}
		}
	}
	for _, r := range p.ranges {
		made.rows = append(made.rows, row{owner: r.owner, draw: func(c draw.Canvas) { p.drawRow(c, r) }})
		made.IsFixed = made.IsFixed && r.matcher == ""
	}
	return made
}

func (p *rangePlot) drawRow(c draw.Canvas, r Range) {
	labelY := c.Center().Y
	if p.labelWidth == 0 {
		labelY, c = c.Max.Y-lineHeight/2-1, draw.Crop(c, 0, 0, 0, -lineHeight)
	}
	c.FillText(plain, vg.Point{X: c.Min.X, Y: labelY}, fit(plain, r.Label, c.Size().X))
	c.FillText(style(fontSize, text.XRight), vg.Point{X: c.Max.X, Y: c.Center().Y}, r.Caption)

	upright := func(line draw.LineStyle, value float64, half vg.Length) {
		c.StrokeLine2(line, p.x(c, value), c.Center().Y-half, p.x(c, value), c.Center().Y+half)
	}
	for _, tick := range p.ticks() {
		upright(draw.LineStyle{Color: gridColour, Width: 0.6}, tick.Value, c.Size().Y/2)
	}
	for i, rule := range p.rules {
		upright(draw.LineStyle{Color: color.Black, Width: 0.8, Dashes: dashes[min(i, 1)]}, rule, c.Size().Y/2)
	}

	glyph := draw.GlyphStyle{Color: rgb(blue), Radius: 2.8, Shape: draw.CircleGlyph{}}
	if r.Marked {
		glyph = draw.GlyphStyle{Color: rgb(vermilion), Radius: 3.8, Shape: draw.PyramidGlyph{}}
	} else if r.Rough {
		glyph.Shape = shape{corners: 16, isHollow: true}
	}
	if line := (draw.LineStyle{Color: glyph.Color, Width: 1.2}); r.Hi > r.Lo {
		c.StrokeLine2(line, p.x(c, r.Lo), c.Center().Y, p.x(c, r.Hi), c.Center().Y)
		upright(line, r.Lo, 2.5)
		upright(line, r.Hi, 2.5)
	}
	c.DrawGlyphNoClip(glyph, vg.Point{X: p.x(c, r.Value), Y: c.Center().Y})
}

// Changes draws ratios of new time to old, with the threshold as a dashed line.
func Changes(title string, rows []Range, threshold float64) Plot {
	p := newRangePlot(rows, 1, 1+threshold)
	if p.axis.Max/p.axis.Min > 4 {
		useLogScale(&p.axis, 10, units.Number)
	} else {
		p.axis.Min, p.axis.Max = p.axis.Min-0.03, p.axis.Max+0.03
	}
	return p.finish("changes", title, "New time ÷ old time. The dashed line is the threshold, and triangles are regressions.")
}
