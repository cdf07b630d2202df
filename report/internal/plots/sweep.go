package plots

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/results"
)

// A Measure is what a sweep's vertical axis shows.
type Measure struct {
	name, label string
	base        float64
	format      func(float64) string
	of          func(*results.Cell) (value, lo, hi float64)
}

// The measures.
var (
	Time = Measure{"time", "Time; lower is better", 10, units.Time,
		func(c *results.Cell) (value, lo, hi float64) { return c.Time.Center, c.Time.Lo, c.Time.Hi }}
	Throughput = Measure{"throughput", "GB/s; higher is better", 10, units.Number,
		func(c *results.Cell) (value, lo, hi float64) {
			if math.IsInf(c.Time.Hi, 0) {
				return c.Speed(), c.Speed(), c.Speed()
			}
			return c.Speed(), c.Bytes / c.Time.Hi, c.Bytes / c.Time.Lo
		}}
	Memory = Measure{"memory", "Memory that the matcher keeps", 32, units.Bytes,
		func(c *results.Cell) (value, lo, hi float64) {
			if len(c.RetainedBytes) > 0 {
				value = results.Median(c.RetainedBytes)
			}
			return value, value, value
		}}
)

var axisLabels = map[analysis.Axis]string{"n": "text size", "m": "pattern length in bytes", "k": "number of patterns"}

// A Sweep is some cells that differ only in their matcher and in one size.
type Sweep struct {
	Set     *results.Set
	Cells   []*results.Cell // in the order of that size
	Axis    analysis.Axis
	Measure Measure
}

// Plots draws a line for each matcher that has a timing, on log-log axes, in as many plots as it takes.
func (s Sweep) Plots() (drawn []Plot) {
	first := s.Cells[0]
	title := fmt.Sprintf("%s: %s against %s (%s, %s)", units.Name(first.Corpus), s.Measure.name, s.Axis.Name(), first.Op, heldSizes(first, s.Axis))
	matchers := results.Distinct(results.Filter(s.Cells, s.Measure.has), results.ByAlgorithm)
	plots := (len(matchers) + MostLines - 1) / MostLines
	for i := range plots {
		drawn = append(drawn, s.Plot(title, matchers[i*len(matchers)/plots:(i+1)*len(matchers)/plots], nil, analysis.Called))
	}
	return drawn
}

func (m Measure) has(c *results.Cell) bool {
	value, _, _ := m.of(c)
	return c.OK() && value > 0
}

// Plot draws the lines of some matchers in one plot, and has those of the followers for a page.
func (s Sweep) Plot(title string, matchers, followers []string, name func(matcher string) string) Plot {
	const headHeight = 215
	made := Plot{
		Name: fmt.Sprintf("%s-%s-%s-%s", s.Measure.name, s.Axis, s.Cells[0].Corpus, s.Cells[0].Op), Title: title,
		subtitle: s.Measure.label + ". " + s.Set.Processor(), headHeight: headHeight, rowHeight: lineHeight - 1,
	}
	var all lines
	for number, matcher := range slices.Concat(matchers, followers) {
		cells := results.Filter(s.Cells, func(c *results.Cell) bool { return c.Algorithm == matcher })
		l := s.newLine(cells, number)
		l.owner = owner{matcher: matcher, isFollower: number >= len(matchers)}
		label := shorten(name(matcher), 40) + results.MarkOf(cells...)
		if failure := failureOf(cells); failure != "" {
			label += ": " + failure
		}
		all, made.rows = append(all, l), append(made.rows, row{owner: l.owner, draw: func(c draw.Canvas) { l.drawLegend(c, label) }})
	}

	made.drawHead = func(c draw.Canvas, withFollowers bool) {
		p, grid := newPlot(), plotter.NewGrid()
		grid.Horizontal.Color, grid.Vertical.Color = gridColour, gridColour
		p.Add(grid, lines(results.Filter(all, func(l line) bool { return withFollowers || !l.isFollower })))
		// The plots of one sweep share their axes, so that they can be compared.
		for _, cell := range results.Filter(s.Cells, s.Measure.has) {
			if value, _, _ := s.Measure.of(cell); withFollowers || !slices.Contains(followers, cell.Algorithm) {
				p.Y.Min, p.Y.Max = min(p.Y.Min, value), max(p.Y.Max, value)
			}
		}
		useLogScale(&p.Y, s.Measure.base, s.Measure.format)
		markSizes(&p.X, s.Cells, s.Axis)
		// gonum takes the middle of a log axis to be near its end, so the axis gets its label here.
		chart := draw.Crop(c, 0, 0, lineHeight+margin, 0)
		p.Draw(chart)
		data := p.DataCanvas(chart)
		c.FillText(style(fontSize, text.XCenter), vg.Point{X: data.Center().X, Y: c.Min.Y + lineHeight - 2}, axisLabels[s.Axis])
	}
	return made
}

func heldSizes(c *results.Cell, axis analysis.Axis) string {
	held := units.Bytes(float64(c.N))
	if axis == "n" {
		held = analysis.Axis("m").Describe(c)
	}
	if axis != "k" && c.K != 1 {
		held += ", " + units.Plural(c.K, "pattern")
	}
	return held
}

func (s Sweep) newLine(cells []*results.Cell, number int) (l line) {
	l.style, l.marker = styleOf(number)
	for _, c := range results.Filter(cells, s.Measure.has) {
		value, lo, hi := s.Measure.of(c)
		lo, hi = drawable(value, lo, hi)
		l.points = append(l.points, point{x: s.Axis.Of(c), y: value, lo: lo, hi: hi})
	}
	return l
}

// markSizes labels the sizes that were measured, as many as have room.
func markSizes(x *plot.Axis, cells []*results.Cell, axis analysis.Axis) {
	first, last := axis.Of(cells[0]), axis.Of(cells[len(cells)-1])
	room := math.Pow(last/first, 0.11) // for the markers that step aside
	x.Scale, x.Min, x.Max = plot.LogScale{}, first/room, last*room
	var ticks plot.ConstantTicks
	for _, c := range cells {
		size := axis.Of(c)
		if len(ticks) == 0 || size/ticks[len(ticks)-1].Value > math.Pow(x.Max/x.Min, 0.16) {
			label := units.Count(int(size))
			if axis == "n" {
				label = units.Bytes(size)
			}
			ticks = append(ticks, plot.Tick{Value: size, Label: label})
		}
	}
	x.Tick.Marker = ticks
}
