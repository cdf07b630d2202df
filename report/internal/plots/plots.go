// Package plots draws results with gonum/plot.
package plots

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/needlebench/needlebench/report/internal/units"
)

// A Plot is ready to be drawn.
type Plot struct {
	Name   string // a hint for its file's name
	Title  string
	width  vg.Length
	height vg.Length
	draw   func(draw.Canvas)
	// owners are the contestants whose marks a page can fade.
	owners owners
}

// Narrowed returns the plot for a narrow column, in which its text would otherwise shrink.
func (p Plot) Narrowed() Plot {
	p.width = 320
	return p
}

const (
	standardWidth = 432
	margin        = 8
	rowHeight     = 15
)

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func newPlot(title, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = inTwoLines(units.Printable(title)), xLabel, yLabel
	p.Title.TextStyle.Font, p.Title.Padding = sans(11), margin
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans(10), sans(10)
	}
	return p
}

// drawTitle centres the title on the whole canvas, legend and all, and returns the rest of that.
func drawTitle(p *plot.Plot, c draw.Canvas) draw.Canvas {
	c.FillText(p.Title.TextStyle, vg.Point{X: c.Center().X, Y: c.Max.Y}, p.Title.Text)
	return draw.Crop(c, 0, 0, 0, -p.Title.TextStyle.Height(p.Title.Text)-margin)
}

// drawLabelled draws all but the title, and the axis labels itself. gonum takes the middle of a log axis
// to be near its end, and leaves a label's length of blank space beyond it.
func drawLabelled(p *plot.Plot, c draw.Canvas) {
	const room = 16
	bare, inner := *p, draw.Crop(c, 0, 0, room, 0)
	if p.Y.Label.Text != "" {
		inner = draw.Crop(inner, room, 0, 0, 0)
	}
	bare.Title.Text, bare.X.Label.Text, bare.Y.Label.Text = "", "", ""
	bare.Draw(inner)
	middle, style := bare.DataCanvas(inner), p.X.Label.TextStyle
	style.XAlign, style.YAlign = draw.XCenter, draw.YBottom
	c.FillText(style, vg.Point{X: min(middle.Center().X, c.Max.X-style.Width(p.X.Label.Text)/2), Y: c.Min.Y}, p.X.Label.Text)
	style.Rotation, style.YAlign = math.Pi/2, draw.YTop
	c.FillText(style, vg.Point{X: c.Min.X, Y: middle.Center().Y}, p.Y.Label.Text)
}

// inTwoLines breaks a title that is too long for one.
func inTwoLines(title string) string {
	const longest = 70
	if runes := []rune(shorten(title, 2*longest-20)); len(runes) > longest {
		first, rest, _ := strings.Cut(string(runes[len(runes)/2:]), " ")
		return string(runes[:len(runes)/2]) + first + "\n" + rest
	}
	return title
}

// shorten keeps both ends, where names tend to differ.
func shorten(text string, limit int) string {
	if runes := []rune(text); len(runes) > limit {
		return string(runes[:limit/3]) + "…" + string(runes[len(runes)-(limit-limit/3-1):])
	}
	return text
}

// drawOn turns a panic into an error, as that is how gonum refuses a value.
func (p Plot) drawOn(canvas vg.CanvasSizer) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	c := draw.New(canvas)
	c.SetColor(color.White)
	c.Fill(c.Rectangle.Path())
	p.draw(draw.Crop(c, margin, -2*margin, margin, -margin))
	return nil
}

// PNG uses a palette, which makes the file a third of the size.
func (p Plot) PNG() ([]byte, error) {
	canvas := vgimg.NewWith(vgimg.UseWH(p.width, p.height), vgimg.UseDPI(96))
	if err := p.drawOn(canvas); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&out, toPalette(canvas.Image().(*image.RGBA)))
	return out.Bytes(), err
}

// toPalette keeps the commonest colours, and maps the rest to their nearest.
func toPalette(picture *image.RGBA) *image.Paletted {
	pixel := func(i int) uint32 {
		return uint32(picture.Pix[4*i])<<16 | uint32(picture.Pix[4*i+1])<<8 | uint32(picture.Pix[4*i+2])
	}
	out := image.NewPaletted(picture.Rect, nil)
	counts := map[uint32]int{}
	for i := range out.Pix {
		counts[pixel(i)]++
	}
	colours := slices.Sorted(maps.Keys(counts))
	slices.SortStableFunc(colours, func(a, b uint32) int { return counts[b] - counts[a] })
	index := make(map[uint32]uint8, len(colours))
	for _, c := range colours {
		if len(out.Palette) < 256 {
			out.Palette = append(out.Palette, rgb(c))
		}
		index[c] = uint8(out.Palette.Index(rgb(c)))
	}
	for i := range out.Pix {
		out.Pix[i] = index[pixel(i)]
	}
	return out
}
