// Package plots draws results with gonum/plot.
package plots

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
)

// A Plot is ready to be drawn. It is a head, and under that a list of rows: a legend's entries, or
// those of a ranking. A page hides the rows that the reader has not chosen, and closes the gaps.
type Plot struct {
	Name            string // a hint for its file's name
	Title, subtitle string
	// drawHead is told whether followers are drawn.
	drawHead   func(c draw.Canvas, withFollowers bool)
	headHeight vg.Length
	rows       []row
	rowHeight  vg.Length
	// IsFixed says that nothing in it belongs to one matcher, so that no choice of matchers changes it.
	IsFixed bool
}

type row struct {
	owner
	draw func(draw.Canvas)
}

// An owner is the matcher that some marks belong to, if any. A follower is
// only on a page, which shows it once the reader chooses matchers.
type owner struct {
	matcher    string
	isFollower bool
}

const (
	// At this width, text of fontSize keeps over 11 px on a phone.
	width, fontSize = 300, 10
	margin          = 6
	lineHeight      = 14
)

func style(size vg.Length, x text.XAlignment) text.Style {
	sans := font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
	return text.Style{Color: color.Black, Font: sans, XAlign: x, YAlign: text.YCenter, Handler: plot.DefaultTextHandler}
}

var plain = style(fontSize, text.XLeft)

func newPlot() *plot.Plot {
	p := plot.New()
	p.X.Tick.Label.Font, p.Y.Tick.Label.Font = plain.Font, plain.Font
	return p
}

// wrap breaks text into up to three lines that fit the plot.
func wrap(s text.Style, words string) (lines []string) {
	const most = 3
	for word := range strings.FieldsSeq(units.Printable(words)) {
		if last := len(lines) - 1; last >= 0 && (s.Width(lines[last]+" "+word) <= width-2*margin || len(lines) == most) {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return names.Of(lines, func(line string) string { return fit(s, line, width-2*margin) })
}

// fit shortens text to a width.
func fit(s text.Style, words string, room vg.Length) string {
	words = units.Printable(words)
	for limit := min(len([]rune(words)), 120); s.Width(words) > room && limit > 4; limit-- {
		words = shorten(words, limit)
	}
	return words
}

// shorten keeps both ends, where names tend to differ.
func shorten(text string, limit int) string {
	if runes := []rune(text); len(runes) > limit {
		return string(runes[:limit/3]) + "…" + string(runes[len(runes)-(limit-limit/3-1):])
	}
	return text
}

var titleStyle, subtitleStyle = style(fontSize+1.5, text.XLeft), plain

// HasFollowers reports whether a page has more of it than its files do.
func (p Plot) HasFollowers() bool { return len(p.rowsToDraw(false)) < len(p.rows) }

func (p Plot) rowsToDraw(withFollowers bool) []row {
	return slices.DeleteFunc(slices.Clone(p.rows), func(r row) bool { return r.isFollower && !withFollowers })
}

func (p Plot) height(withFollowers bool) vg.Length {
	titles := len(wrap(titleStyle, p.Title)) + len(wrap(subtitleStyle, p.subtitle))
	return 3*margin + lineHeight*vg.Length(titles) + p.headHeight + p.rowHeight*vg.Length(len(p.rowsToDraw(withFollowers)))
}

// drawOn turns a panic into an error, as that is how gonum refuses a value.
func (p Plot) drawOn(canvas vg.CanvasSizer, withFollowers bool) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	rest := draw.New(canvas)
	rest.SetColor(color.White)
	rest.Fill(rest.Rectangle.Path())
	rest = draw.Crop(rest, margin, -margin, margin, -margin)
	take := func(height vg.Length) (top draw.Canvas) {
		top, rest = draw.Crop(rest, 0, 0, rest.Size().Y-height, 0), draw.Crop(rest, 0, 0, 0, -height)
		return top
	}

	for i, s := range []text.Style{titleStyle, subtitleStyle} {
		for _, line := range wrap(s, []string{p.Title, p.subtitle}[i]) {
			c := take(lineHeight)
			c.FillText(s, vg.Point{X: c.Min.X, Y: c.Center().Y}, line)
		}
	}
	take(margin)
	p.drawHead(take(p.headHeight), withFollowers)
	for _, r := range p.rowsToDraw(withFollowers) {
		c := take(p.rowHeight)
		r.group(c, fmt.Sprintf(` data-height="%.1f"`, p.rowHeight.Points()), func() { r.draw(c) })
	}
	return nil
}

// PNG uses a palette, which makes the file a third of the size.
func (p Plot) PNG() ([]byte, error) {
	canvas := vgimg.NewWith(vgimg.UseWH(width, p.height(false)), vgimg.UseDPI(104))
	if err := p.drawOn(canvas, false); err != nil {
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
