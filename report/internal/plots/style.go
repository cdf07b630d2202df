package plots

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/results"
)

func rgb(c uint32) color.Color { return color.RGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 0xff} }

// MostLines is as many as a reader can tell apart in one plot.
const MostLines = 6

// These are from Okabe and Ito's palette for colour-blind readers.
const orange, black, pink, green, vermilion, blue = 0xe69f00, 0x000000, 0xcc79a7, 0x009e73, 0xd55e00, 0x0072b2

var (
	colours = [MostLines]uint32{vermilion, black, pink, green, orange, blue}
	markers = [MostLines]draw.GlyphDrawer{
		draw.RingGlyph{}, draw.BoxGlyph{}, draw.TriangleGlyph{}, draw.CrossGlyph{}, draw.PyramidGlyph{}, draw.CircleGlyph{},
	}
	dashed = []vg.Length{5, 2}
)

// A palette has the styles that one plot has used.
type palette [MostLines]bool

// take gives a contestant its usual style, or else the next that is free.
func (p *palette) take(usual int) (draw.LineStyle, draw.GlyphStyle) {
	style := usual % MostLines
	for tried := 0; p[style] && tried < MostLines; tried++ {
		style = (style + 1) % MostLines
	}
	p[style] = true
	return draw.LineStyle{Color: rgb(colours[style]), Width: 1.4}, draw.GlyphStyle{Color: rgb(colours[style]), Radius: 3.5, Shape: markers[style]}
}

func label(c *results.Cell) string { return shorten(analysis.Called(c.Algorithm), 22) + c.Mark() }

// failureOf returns the status of a cell that has no timing, or "".
func failureOf(cells []*results.Cell) string {
	failure := ""
	for _, c := range cells {
		if !c.OK() && (failure == "" || failure == "unsupported" || failure == "estimated" || c.Status.IsFinding()) {
			failure = c.Outcome()
		}
	}
	return failure
}

// useLogScale pads the axis's range, which the data has set, and labels round values.
func useLogScale(axis *plot.Axis, base float64, format func(float64) string) {
	axis.Scale, axis.Min, axis.Max = plot.LogScale{}, axis.Min/1.5, axis.Max*1.5
	if !(axis.Min > 0 && axis.Max < math.MaxFloat64) { // its ticks would never end, and drawing it fails
		return
	}
	multiples := []float64{1}
	if base == 10 && axis.Max/axis.Min < 100 {
		multiples = []float64{1, 2, 5}
	}
	if base == 10 && axis.Max/axis.Min < 6 {
		multiples = []float64{1, 1.5, 2, 3, 5, 7}
	}
	if base != 10 && axis.Max/axis.Min < 100 {
		base = 2
	}
	var ticks plot.ConstantTicks
	for power := math.Floor(math.Log(axis.Min) / math.Log(base)); math.Pow(base, power) <= axis.Max; power++ {
		for _, multiple := range multiples {
			if value := multiple * math.Pow(base, power); value >= axis.Min && value <= axis.Max {
				ticks = append(ticks, plot.Tick{Value: value, Label: format(value)})
			}
		}
	}
	axis.Tick.Marker = ticks
}

func newGrid() *plotter.Grid {
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{0xe4}, color.Gray{0xe4}
	return grid
}

// A whiskers is points with intervals, for plotter's error bars.
type whiskers struct {
	plotter.XYs
	plotter.XErrors
	plotter.YErrors
}

// drawable returns an interval that a log scale can hold. An unbounded one counts as none, and
// one that spans many powers of ten is cut, as it would squeeze all else into a point.
func drawable(value, lo, hi float64) (float64, float64) {
	const widest = 1000 // times
	if math.IsInf(hi, 0) || math.IsNaN(lo+hi) || hi <= 0 {
		return value, value
	}
	return max(lo, value/widest), min(hi, value*widest)
}

func (w *whiskers) add(x, y, below, above float64) {
	w.XYs = append(w.XYs, plotter.XY{X: x, Y: y})
	w.XErrors = append(w.XErrors, struct{ Low, High float64 }{below, above})
	w.YErrors = plotter.YErrors(w.XErrors)
}
