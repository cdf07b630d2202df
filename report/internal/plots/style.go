package plots

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/needlebench/needlebench/report/internal/results"
)

func rgb(c uint32) color.Color { return color.RGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 0xff} }

// MostLines is as many as a reader can tell apart in one plot.
const MostLines = 7

// These follow Okabe and Ito's palette for colour-blind readers, and show on a dark page too. That page turns black to white.
const orange, black, pink, green, vermilion, blue, sky = 0xd99400, 0x000000, 0xcc79a7, 0x009e73, 0xd55e00, 0x1478d0, 0x45b0e6

var (
	colours = [MostLines]uint32{vermilion, black, pink, green, blue, orange, sky}
	markers = []shape{
		{corners: 16}, {corners: 4, turn: 1.0 / 8}, {corners: 3, turn: 1.0 / 4}, {corners: 4}, {corners: 3, turn: 3.0 / 4},
		{corners: 16, isHollow: true}, {corners: 4, turn: 1.0 / 8, isHollow: true}, {corners: 4, isHollow: true},
	}
	dashes     = [][]vg.Length{nil, {5, 2}, {1.5, 2}}
	gridColour = color.Gray{0xe4}
)

// styleOf gives each of many lines its own pair of colour and marker. Dashes let one line show through another.
func styleOf(number int) (draw.LineStyle, draw.GlyphStyle) {
	colour := rgb(colours[number%len(colours)])
	return draw.LineStyle{Color: colour, Width: 1.3, Dashes: dashes[number%len(dashes)]},
		draw.GlyphStyle{Color: colour, Radius: markerRadius, Shape: markers[number%len(markers)]}
}

const markerRadius = 3.2

// A shape is a regular polygon, whose first corner is so much of a turn from the right. gonum's own hollow ones are too faint.
type shape struct {
	corners  int
	turn     float64
	isHollow bool
}

// DrawGlyph makes it a draw.GlyphDrawer.
func (s shape) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	fill := func(colour color.Color, radius vg.Length) {
		radius *= 1 + 1/vg.Length(s.corners) // so that all look about as large
		var corners []vg.Point
		for i := range s.corners {
			sin, cos := math.Sincos(2 * math.Pi * (s.turn + float64(i)/float64(s.corners)))
			corners = append(corners, vg.Point{X: at.X + radius*vg.Length(cos), Y: at.Y + radius*vg.Length(sin)})
		}
		c.FillPolygon(colour, corners)
	}
	if fill(style.Color, style.Radius); s.isHollow {
		fill(color.White, style.Radius/2)
	}
}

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
	axis.Scale, axis.Min, axis.Max = plot.LogScale{}, axis.Min/1.3, axis.Max*1.3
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

// drawable returns an interval that a log scale can hold. An unbounded one counts as none, and
// one that spans many powers of ten is cut, as it would squeeze all else into a point.
func drawable(value, lo, hi float64) (float64, float64) {
	const widest = 1000 // times
	if math.IsInf(hi, 0) || math.IsNaN(lo+hi) || hi <= 0 {
		return value, value
	}
	return max(lo, value/widest), min(hi, value*widest)
}
