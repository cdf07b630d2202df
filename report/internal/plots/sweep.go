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

var axisLabels = map[analysis.Axis]string{"n": "text size n", "m": "pattern length m", "k": "number of patterns k"}

// A series is one algorithm's line.
type series struct {
	label  string
	thumbs []plot.Thumbnailer
	end    float64 // orders the legend as the lines end
}

// Sweep draws a line for each algorithm on log-log axes. It reports false if there is nothing to draw.
func Sweep(set *results.Set, cells []*results.Cell, axis analysis.Axis, measure Measure) (Plot, bool) {
	first := cells[0]
	title := fmt.Sprintf("%s: %s against %s (%s, %s)", units.Name(first.Corpus), measure.name, axis, first.Op, heldSizes(first, axis))
	p := newPlot(title, axisLabels[axis], measure.label)
	p.Add(newGrid())
	var all []series
	for _, own := range results.GroupBy(cells, results.ByAlgorithm) {
		if s := addSeries(p, set, own, axis, measure); s.thumbs != nil || failureOf(own) != "unsupported" {
			all = append(all, s)
		}
	}
	if p.Y.Min > p.Y.Max {
		return Plot{}, false
	}
	useLogScale(&p.Y, measure.base, measure.format)
	markSizes(&p.X, cells, axis)

	// The legend has a column of its own, so that it never covers data.
	legend := plot.NewLegend()
	legend.Top, legend.Left, legend.YOffs, legend.ThumbnailWidth, legend.Padding = true, true, -24, 30, 3
	legend.TextStyle.Font = sans(10)
	slices.SortStableFunc(all, func(a, b series) int { return cmp.Compare(b.end, a.end) })
	var legendWidth vg.Length
	for _, s := range all {
		legend.Add(s.label, s.thumbs...)
		legendWidth = max(legendWidth, legend.TextStyle.Width(s.label)+legend.ThumbnailWidth+4)
	}
	name := fmt.Sprintf("%s-%s-%s-%s", measure.name, axis, first.Corpus, first.Op)
	return Plot{name, title, standardWidth, max(380, vg.Length(len(all))*rowHeight+50), func(c draw.Canvas) {
		drawLabelled(p, draw.Crop(c, 0, -legendWidth-margin, 0, 0))
		legend.Draw(draw.Crop(c, c.Size().X-legendWidth, 0, 0, 0))
	}}, true
}

func heldSizes(c *results.Cell, axis analysis.Axis) string {
	held := "n = " + units.Bytes(float64(c.N))
	if axis == "n" {
		held = fmt.Sprint("m = ", c.M)
	}
	if axis != "k" && c.K != 1 {
		held += fmt.Sprint(", k = ", c.K)
	}
	return held
}

func addSeries(p *plot.Plot, set *results.Set, cells []*results.Cell, axis analysis.Axis, measure Measure) series {
	s := series{label: label(cells[0])}
	if failure := failureOf(cells); failure != "" {
		s.label += " (" + failure + ")"
	}
	var points whiskers
	for _, c := range results.Filter(cells, (*results.Cell).OK) {
		if value, lo, hi := measure.of(c); value > 0 {
			points.add(axis.Of(c), value, value-lo, hi-value)
			s.end = value
		}
	}
	if points.Len() == 0 {
		return s
	}
	line, marks := &plotter.Line{XYs: points.XYs}, &plotter.Scatter{XYs: points.XYs}
	line.LineStyle, marks.GlyphStyle = styleOf(set, cells[0].Algorithm)
	bars := &plotter.YErrorBars{LineStyle: draw.LineStyle{Color: line.Color, Width: 0.8}, CapWidth: 4}
	for i, interval := range points.YErrors {
		if interval.Low+interval.High > 0.05*points.XYs[i].Y { // narrower ones hide behind the marker
			bars.XYs, bars.YErrors = append(bars.XYs, points.XYs[i]), append(bars.YErrors, interval)
		}
	}
	if p.Add(line, marks); bars.Len() > 0 {
		p.Add(bars)
	}
	s.thumbs = []plot.Thumbnailer{line, marks}
	return s
}

// markSizes labels the sizes that were measured, as many as have room.
func markSizes(x *plot.Axis, cells []*results.Cell, axis analysis.Axis) {
	x.Scale, x.Min, x.Max = plot.LogScale{}, axis.Of(cells[0])/1.1, axis.Of(cells[len(cells)-1])*1.1
	var ticks plot.ConstantTicks
	for _, c := range cells {
		size := axis.Of(c)
		if len(ticks) == 0 || size/ticks[len(ticks)-1].Value > math.Pow(x.Max/x.Min, 0.11) {
			text := strconv.Itoa(int(size))
			if axis == "n" {
				text = units.Bytes(size)
			}
			ticks = append(ticks, plot.Tick{Value: size, Label: text})
		}
	}
	x.Tick.Marker = ticks
}
