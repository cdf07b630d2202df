package plots

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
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
	Time = Measure{"time", "time for one operation (lower is better)", 10, units.Time,
		func(c *results.Cell) (value, lo, hi float64) { return c.Time.Center, c.Time.Lo, c.Time.Hi }}
	Throughput = Measure{"throughput", "GB/s (higher is better)", 10, units.Number,
		func(c *results.Cell) (value, lo, hi float64) {
			if math.IsInf(c.Time.Hi, 0) {
				return c.Speed(), c.Speed(), c.Speed()
			}
			return c.Speed(), c.Bytes / c.Time.Hi, c.Bytes / c.Time.Lo
		}}
	Memory = Measure{"memory", "bytes that the matcher retains", 32, units.Bytes,
		func(c *results.Cell) (value, lo, hi float64) {
			if len(c.RetainedBytes) > 0 {
				value = results.Median(c.RetainedBytes)
			}
			return value, value, value
		}}
)

var axisLabels = map[analysis.Axis]string{"n": "text size", "m": "pattern length in bytes", "k": "number of patterns"}

// A series is one algorithm's line.
type series struct {
	label  string
	parts  []plot.Plotter
	thumbs []plot.Thumbnailer
	end    float64 // orders the legend as the lines end
}

// Sweeps draws a line for each algorithm that has a timing, on log-log axes, in as many plots as it takes. The title may be "".
func Sweeps(set *results.Set, title string, cells []*results.Cell, axis analysis.Axis, measure Measure) (drawn []Plot) {
	first := cells[0]
	if title == "" {
		title = fmt.Sprintf("%s: %s against %s (%s, %s)", units.Name(first.Corpus), measure.name, axis.Name(), first.Op, heldSizes(first, axis))
	}
	lines := results.Filter(results.GroupBy(cells, results.ByAlgorithm), func(own []*results.Cell) bool {
		return slices.ContainsFunc(own, measure.has)
	})

	plots := (len(lines) + MostLines - 1) / MostLines
	for i := range plots {
		drawn = append(drawn, sweep(set, title, lines[i*len(lines)/plots:(i+1)*len(lines)/plots], cells, axis, measure))
	}
	return drawn
}

func (m Measure) has(c *results.Cell) bool {
	value, _, _ := m.of(c)
	return c.OK() && value > 0
}

// sweep takes its axes from all of the cells, so that the plots of one sweep can be compared.
func sweep(set *results.Set, title string, lines [][]*results.Cell, cells []*results.Cell, axis analysis.Axis, measure Measure) Plot {
	p := newPlot(title, axisLabels[axis], measure.label)
	p.Add(newGrid())
	var all []series
	var styles palette
	var drawnBy owners
	for _, own := range lines {
		s := newSeries(own, axis, measure, &styles, set.Algorithm(own[0].Algorithm).Style)
		drawnBy.add(p, own[0].Algorithm, s.parts...)
		all = append(all, s)
	}
	for _, c := range results.Filter(cells, measure.has) {
		value, _, _ := measure.of(c)
		p.Y.Min, p.Y.Max = min(p.Y.Min, value), max(p.Y.Max, value)
	}
	useLogScale(&p.Y, measure.base, measure.format)
	markSizes(&p.X, cells, axis)

	// The legend has a column of its own, so that it never covers data.
	legend := plot.NewLegend()
	legend.Top, legend.Left, legend.YOffs, legend.ThumbnailWidth, legend.Padding = true, true, 0, 20, 3
	legend.TextStyle.Font = sans(10)
	slices.SortStableFunc(all, func(a, b series) int { return cmp.Compare(b.end, a.end) })
	var legendWidth vg.Length
	for _, s := range all {
		legend.Add(s.label, s.thumbs...)
		legendWidth = max(legendWidth, legend.TextStyle.Width(s.label)+legend.ThumbnailWidth+4)
	}
	const height = 270
	name := fmt.Sprintf("%s-%s-%s-%s", measure.name, axis, cells[0].Corpus, cells[0].Op)
	return Plot{Name: name, Title: title, width: standardWidth, height: height, owners: drawnBy, draw: func(c draw.Canvas) {
		body := drawTitle(p, c)
		drawLabelled(p, draw.Crop(body, 0, -legendWidth-margin, 0, 0))
		legend.Draw(draw.Crop(body, c.Size().X-legendWidth, 0, 0, 0))
	}}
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

func newSeries(cells []*results.Cell, axis analysis.Axis, measure Measure, styles *palette, usualStyle int) series {
	s := series{label: label(cells[0])}
	if failure := failureOf(cells); failure != "" {
		s.label += "\n(" + failure + ")"
	}
	var points whiskers
	for _, c := range results.Filter(cells, measure.has) {
		value, lo, hi := measure.of(c)
		lo, hi = drawable(value, lo, hi)
		points.add(axis.Of(c), value, value-lo, hi-value)
		s.end = value
	}

	line, marks := &plotter.Line{XYs: points.XYs}, &plotter.Scatter{XYs: points.XYs}
	line.LineStyle, marks.GlyphStyle = styles.take(usualStyle)
	bars := &plotter.YErrorBars{LineStyle: draw.LineStyle{Color: line.Color, Width: 0.8}, CapWidth: 4}
	for i, interval := range points.YErrors {
		if interval.Low+interval.High > 0.05*points.XYs[i].Y { // narrower ones hide behind the marker
			bars.XYs, bars.YErrors = append(bars.XYs, points.XYs[i]), append(bars.YErrors, interval)
		}
	}
	s.parts, s.thumbs = []plot.Plotter{line, marks, bars}, []plot.Thumbnailer{line, marks}
	return s
}

// markSizes labels the sizes that were measured, as many as have room.
func markSizes(x *plot.Axis, cells []*results.Cell, axis analysis.Axis) {
	x.Scale, x.Min, x.Max = plot.LogScale{}, axis.Of(cells[0])/1.1, axis.Of(cells[len(cells)-1])*1.1
	var ticks plot.ConstantTicks
	for _, c := range cells {
		size := axis.Of(c)
		if len(ticks) == 0 || size/ticks[len(ticks)-1].Value > math.Pow(x.Max/x.Min, 0.17) {
			text := strconv.Itoa(int(size))
			if axis == "n" {
				text = units.Bytes(size)
			}
			ticks = append(ticks, plot.Tick{Value: size, Label: text})
		}
	}
	x.Tick.Marker = ticks
}
