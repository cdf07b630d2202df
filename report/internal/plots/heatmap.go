package plots

import (
	"fmt"
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot/palette/brewer"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/results"
)

var shortStatus = map[string]string{
	"timeout": "T/S", "compile timeout": "T/C",
	"out-of-memory": "OOM", "unsupported": "n/a", "crashed": "crash", "wrong": "wrong",
}

// The colours mean the same speeds in every heat map: 0.01 to 100 GB/s.
const slowestShade, fastestShade = -2, 2

// MostColumns is how many matchers a heat map can show on a phone.
const MostColumns = 4

// HeatMap draws each matcher's slowest case in each corpus, for one operation.
func HeatMap(cells []*results.Cell) (Plot, error) {
	const boxWidth, boxHeight, namesHeight = 44, 15, 56
	shades, err := brewer.GetPalette(brewer.TypeSequential, "YlGnBu", 9)
	if err != nil {
		return Plot{}, err
	}
	corpora, matchers := results.GroupBy(cells, results.ByCorpus), results.Distinct(cells, results.ByAlgorithm)
	drawBox := func(c draw.Canvas, cells []*results.Cell) {
		shade, caption := slowest(cells)
		if math.IsNaN(shade) {
			fillBox(c, rgb(0xf6c9b0), false, caption)
			return
		}
		fill := shades.Colors()[int(math.Round(8*(shade-slowestShade)/(fastestShade-slowestShade)))]
		fillBox(c, fill, shade > 0.25, caption+strings.TrimSpace(results.MarkOf(cells...)))
	}

	drawAll := func(c draw.Canvas, _ bool) {
		left, top := c.Max.X-MostColumns*boxWidth, c.Max.Y-namesHeight
		for y, corpus := range corpora {
			at := vg.Point{X: left - margin, Y: top - boxHeight*(vg.Length(y)+0.5)}
			c.FillText(style(fontSize, text.XRight), at, fit(plain, units.Name(corpus[0].Corpus), at.X-c.Min.X))
		}
		for x, matcher := range matchers {
			edge, slanted := left+boxWidth*vg.Length(x), style(fontSize, text.XRight)
			slanted.Rotation = -math.Pi / 5
			owner{matcher: matcher}.group(c, ` data-fades=""`, func() {
				c.FillText(slanted, vg.Point{X: edge + boxWidth/2, Y: top + margin}, fit(plain, analysis.Called(matcher), namesHeight*1.5))
				for y, corpus := range corpora {
					box := c
					box.Min, box.Max = vg.Point{X: edge, Y: top - boxHeight*vg.Length(y+1)}, vg.Point{X: edge + boxWidth, Y: top - boxHeight*vg.Length(y)}
					drawBox(box, results.Filter(corpus, func(c *results.Cell) bool { return c.Algorithm == matcher }))
				}
			})
		}
	}
	return Plot{
		Name: "heatmap-" + cells[0].Op, Title: fmt.Sprintf("Slowest case in each corpus, GB/s (%s)", cells[0].Op),
		headHeight: namesHeight + boxHeight*vg.Length(len(corpora)), drawHead: drawAll,
	}, nil
}

// fillBox writes in what is not quite black or white, so that a dark page leaves it alone.
func fillBox(c draw.Canvas, fill color.Color, isDark bool, caption string) {
	words := style(fontSize, text.XCenter)
	if words.Color = rgb(0x010101); isDark {
		words.Color = rgb(0xfefefe)
	}
	c.SetColor(fill)
	c.Fill(c.Rectangle.Path())
	c.FillText(words, c.Center(), caption)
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
