package plots

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette/brewer"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// A speedColumn holds a contestant's log10 of GB/s for each row, or NaN.
type speedColumn struct {
	x      float64
	shades []float64
}

func (c speedColumn) Dims() (columns, rows int) { return 1, len(c.shades) }
func (c speedColumn) Z(_, row int) float64      { return c.shades[row] }
func (c speedColumn) X(int) float64             { return c.x }
func (c speedColumn) Y(row int) float64         { return float64(row) }

var shortStatus = map[string]string{
	"timeout": "T/S", "compile timeout": "T/C",
	"out-of-memory": "OOM", "unsupported": "n/a", "crashed": "crash", "wrong": "wrong",
}

// The colours mean the same speeds in every heat map: 0.01 to 100 GB/s.
const slowestShade, fastestShade = -2, 2

// MostColumns is how many algorithms a heat map can show on a phone.
const MostColumns = 7

// HeatMap draws each algorithm's slowest case in each corpus, for one operation.
func HeatMap(cells []*results.Cell) (Plot, error) {
	corpora, contestants := results.GroupBy(cells, results.ByCorpus), results.GroupBy(cells, results.ByAlgorithm)
	title := fmt.Sprintf("Slowest case in each corpus, GB/s (%s)", cells[0].Op)
	p := newPlot(title, "", "")
	shades, err := brewer.GetPalette(brewer.TypeSequential, "YlGnBu", 9)
	if err != nil {
		return Plot{}, err
	}
	slices.Reverse(corpora) // the first is on top

	var columns, rows plot.ConstantTicks
	for y, corpus := range corpora {
		rows = append(rows, plot.Tick{Value: float64(y), Label: shorten(units.Name(corpus[0].Corpus), 26)})
	}
	var drawnBy owners
	for x, own := range contestants {
		column, labels := speedColumn{x: float64(x)}, &plotter.Labels{}
		for y, corpus := range corpora {
			shade, caption := slowest(results.Filter(corpus, func(c *results.Cell) bool { return c.Algorithm == own[0].Algorithm }))
			style := text.Style{Color: color.Black, Font: sans(9), XAlign: text.XCenter, YAlign: text.YCenter, Handler: p.TextHandler}
			if shade > 0.25 {
				style.Color = color.White
			}
			column.shades = append(column.shades, shade)
			labels.XYs = append(labels.XYs, plotter.XY{X: float64(x), Y: float64(y)})
			labels.Labels, labels.TextStyle = append(labels.Labels, caption), append(labels.TextStyle, style)
		}
		heat := &plotter.HeatMap{GridXYZ: column, Palette: shades, NaN: rgb(0xf6c9b0), Min: slowestShade, Max: fastestShade}
		drawnBy.add(p, own[0].Algorithm, heat, labels)
		columns = append(columns, plot.Tick{Value: float64(x), Label: label(own[0])})
	}

	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = -0.5, float64(len(columns))-0.5, -0.5, float64(len(rows))-0.5
	p.X.Tick.Marker, p.Y.Tick.Marker, p.X.Padding, p.Y.Padding = columns, rows, 0, 0
	p.X.Tick.Label.Rotation, p.X.Tick.Label.XAlign, p.X.Tick.Label.YAlign = math.Pi/4, text.XRight, text.YCenter
	const frameHeight = 60
	var longest vg.Length
	for _, column := range columns {
		longest = max(longest, p.X.Tick.Label.Width(column.Label))
	}
	height := frameHeight + longest/math.Sqrt2 + 16*vg.Length(max(2, len(rows)))
	return Plot{
		Name: "heatmap-" + cells[0].Op, Title: title, width: standardWidth, height: height, owners: drawnBy, draw: p.Draw,
	}, nil
}

func slowest(cells []*results.Cell) (shade float64, caption string) {
	failure := failureOf(cells)
	if failure != "" && failure != "estimated" {
		return math.NaN(), shortStatus[failure]
	}
	speed := math.Inf(1)
	for _, c := range cells {
		if c.IsEstimated() {
			speed = min(speed, c.EstimatedSpeed())
		} else if c.OK() && c.Bytes > 0 {
			speed = min(speed, c.Speed())
		}
	}
	switch {
	case math.IsInf(speed, 1):
		return math.NaN(), "not run"
	case speed < 0.001:
		caption = "<.001"
	case speed < 0.1:
		caption = strconv.FormatFloat(speed, 'f', 3, 64)
	default:
		caption = strconv.FormatFloat(speed, 'f', max(0, 1-int(math.Floor(math.Log10(speed*1.005)))), 64)
	}
	if failure != "" && caption[0] != '<' {
		caption = strings.TrimPrefix(caption, "0")
	}
	if failure != "" {
		caption = "≈" + caption
	}
	return min(max(math.Log10(speed), slowestShade), fastestShade), caption
}
