package plots

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/needlebench/needlebench/internal/names"
)

// A line is one matcher's in a sweep.
type line struct {
	owner
	points []point
	style  draw.LineStyle
	marker draw.GlyphStyle
}

// A point has the interval of its y.
type point struct{ x, y, lo, hi float64 }

// lines are a plot.Plotter.
type lines []line

// Plot draws the markers over all of the lines, and moves one along its line where it would hide another, as in a tie.
func (all lines) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	pathOf := func(l line) []vg.Point {
		return names.Of(l.points, func(at point) vg.Point { return vg.Point{X: x(at.x), Y: y(at.y)} })
	}
	for _, l := range all {
		l.group(c, "", func() { c.StrokeLines(l.style, pathOf(l)) })
	}
	var taken []vg.Point
	for _, l := range all {
		path := pathOf(l)
		l.group(c, "", func() {
			for i, at := range l.points {
				spot := freeSpot(path, i, taken)
				taken = append(taken, spot)
				low, high := spot.Y+y(at.lo)-path[i].Y, spot.Y+y(at.hi)-path[i].Y
				if high-low > 2*markerRadius { // else it hides behind the marker
					c.StrokeLine2(draw.LineStyle{Color: l.style.Color, Width: 0.8}, spot.X, max(low, c.Min.Y), spot.X, min(high, c.Max.Y))
				}
				c.DrawGlyphNoClip(l.marker, spot)
			}
		})
	}
}

// freeSpot takes the number of a point of the path.
func freeSpot(path []vg.Point, number int, taken []vg.Point) vg.Point {
	const apart = 2*markerRadius + 1.2
	wanted := path[number]
	for _, steps := range []int{0, 1, -1, 2, -2, 3, -3} {
		spot, next := vg.Point{X: wanted.X + vg.Length(steps)*apart, Y: wanted.Y}, number+cmp.Compare(steps, 0)
		if next < 0 || next == len(path) {
			next = 2*number - next // past its end, the line goes on as it came
		}
		if next != number && 0 <= next && next < len(path) {
			spot.Y += (spot.X - wanted.X) * (path[next].Y - wanted.Y) / (path[next].X - wanted.X)
		}
		isNear := func(other vg.Point) bool {
			return math.Hypot(float64(other.X-spot.X), float64(other.Y-spot.Y)) < apart-0.1
		}
		if !slices.ContainsFunc(taken, isNear) {
			return spot
		}
	}
	return wanted
}

func (l line) drawLegend(c draw.Canvas, label string) {
	const sample = 22 // of the line
	middle := c.Center().Y
	c.StrokeLine2(l.style, c.Min.X, middle, c.Min.X+sample, middle)
	c.DrawGlyphNoClip(l.marker, vg.Point{X: c.Min.X + sample/2, Y: middle})
	c.FillText(plain, vg.Point{X: c.Min.X + sample + margin, Y: middle}, fit(plain, label, c.Size().X-sample-margin))
}
