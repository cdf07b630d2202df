package plots

import (
	"fmt"
	"math"

	"gonum.org/v1/plot/palette/brewer"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/analysis"
)

// Grid draws a heat map of ratios. Its colours run from a quarter to four times as fast.
func Grid(g analysis.Grid) (Plot, error) {
	const boxWidth, boxHeight, middleShade = 26, 13, 4
	shades, err := brewer.GetPalette(brewer.TypeDiverging, "RdBu", 2*middleShade+1)
	if err != nil {
		return Plot{}, err
	}
	p := Plot{
		Name: "grid", Title: fmt.Sprintf("%s against %s", g.Subject, g.Rival), IsFixed: true, rowHeight: boxHeight,
		subtitle: "Times as fast, by the number of patterns. Red is a loss.", drawHead: func(draw.Canvas, bool) {},
	}
	addRow := func(name string, drawBox func(box draw.Canvas, column int)) {
		p.rows = append(p.rows, row{draw: func(c draw.Canvas) {
			left, label := c.Max.X-boxWidth*vg.Length(len(g.Sizes)), style(fontSize-1, text.XLeft)
			c.FillText(label, vg.Point{X: c.Min.X, Y: c.Center().Y}, fit(label, name, left-c.Min.X-2))
			for column := range g.Sizes {
				box := c
				box.Min.X, box.Max.X = left+boxWidth*vg.Length(column), left+boxWidth*vg.Length(column+1)
				drawBox(box, column)
			}
		}})
	}

	for i, r := range g.Rows {
		if i == 0 || r.Op != g.Rows[i-1].Op {
			addRow(r.Op+":", func(box draw.Canvas, column int) {
				size := fmt.Sprint(g.Sizes[column])
				if g.Sizes[column] >= 1000 {
					size = units.Digits(float64(g.Sizes[column])/1000, 2) + "k"
				}
				box.FillText(style(fontSize, text.XCenter), box.Center(), size)
			})
		}
		addRow("  "+r.Name, func(box draw.Canvas, column int) {
			ratio := r.Ratios[column]
			if ratio == 0 {
				box.FillText(style(fontSize, text.XCenter), box.Center(), "–")
				return
			}
			shade := min(max(math.Round(2*math.Log2(ratio)), -middleShade), middleShade)
			fillBox(box, shades.Colors()[middleShade+int(shade)], math.Abs(shade) == middleShade, units.Digits(ratio, 2))
		})
	}
	return p, nil
}
