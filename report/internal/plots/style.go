package plots

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

func rgb(c uint32) color.Color { return color.RGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 0xff} }

// Okabe and Ito's palette for colour-blind readers, less its faint yellow. With
// seven colours and eight markers, the first 56 styles all differ.
var (
	colours = []uint32{0xe69f00, 0x000000, 0x56b4e9, 0x009e73, 0xcc79a7, 0xd55e00, 0x0072b2}
	markers = []draw.GlyphDrawer{
		draw.RingGlyph{}, draw.BoxGlyph{}, draw.TriangleGlyph{}, draw.CrossGlyph{},
		draw.PyramidGlyph{}, draw.SquareGlyph{}, draw.PlusGlyph{}, draw.CircleGlyph{},
	}
	dashes = [][]vg.Length{nil, {5, 2}, {1.5, 2}, {7, 2, 1.5, 2}}
)

func styleOf(set *results.Set, algorithm string) (draw.LineStyle, draw.GlyphStyle) {
	style := set.Algorithm(algorithm).Style
	colour := rgb(colours[style%len(colours)])
	return draw.LineStyle{Color: colour, Width: 1.2, Dashes: dashes[style/len(colours)%len(dashes)]},
		draw.GlyphStyle{Color: colour, Radius: 4, Shape: markers[style%len(markers)]}
}

func label(c *results.Cell) string { return shorten(units.Name(c.Algorithm), 22) + c.Mark() }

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
	multiples := []float64{1}
	if base == 10 && axis.Max/axis.Min < 100 {
		multiples = []float64{1, 2, 5}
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

// add counts an unbounded interval as none.
func (w *whiskers) add(x, y, below, above float64) {
	if math.IsInf(below+above, 0) || math.IsNaN(below+above) {
		below, above = 0, 0
	}
	w.XYs = append(w.XYs, plotter.XY{X: x, Y: y})
	w.XErrors = append(w.XErrors, struct{ Low, High float64 }{below, above})
	w.YErrors = plotter.YErrors(w.XErrors)
}
