package plots

import (
	"bytes"
	"fmt"
	"html"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/needlebench/needlebench/report/internal/units"
)

// gonum cannot label a part of an SVG, but it opens a group for each translation. So a
// contestant's marks are drawn inside two that cancel, and the first is then found by its numbers.

// owners are contestants, each numbered by its place.
type owners []string

const ownerMark = 7777

// add draws the parts as a contestant's. They do not set the plot's range.
func (o *owners) add(p *plot.Plot, contestant string, parts ...plot.Plotter) {
	p.Add(owned{number: len(*o), parts: parts})
	*o = append(*o, contestant)
}

type owned struct {
	number int
	parts  []plot.Plotter
}

func (o owned) Plot(c draw.Canvas, p *plot.Plot) {
	c.Push()
	defer c.Pop()
	c.Translate(vg.Point{X: vg.Length(o.number), Y: ownerMark})
	c.Translate(vg.Point{X: vg.Length(-o.number), Y: -ownerMark})
	for _, part := range o.parts {
		part.Plot(c, p)
	}
}

func (o owners) label(svg []byte) []byte {
	for number, contestant := range o {
		translation := fmt.Sprintf(` transform="translate(%d, %d)"`, number, ownerMark)
		labelled := fmt.Sprintf(` data-contestant="%s"%s`, html.EscapeString(units.Name(contestant)), translation)
		svg = bytes.Replace(svg, []byte(translation), []byte(labelled), 1)
	}
	return svg
}
