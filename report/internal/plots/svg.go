package plots

import (
	"bytes"
	"fmt"
	"html"
	"regexp"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/needlebench/needlebench/internal/units"
)

var (
	svgPath   = regexp.MustCompile(` d="[^"]*"`)
	finePoint = regexp.MustCompile(`(\.\d)\d+`)
)

// SVG keeps text as text, in a font that falls back to any sans-serif.
func (p Plot) SVG() ([]byte, error) { return p.svg(false) }

// ForPage is SVG with the followers too.
func (p Plot) ForPage() ([]byte, error) { return p.svg(true) }

func (p Plot) svg(withFollowers bool) ([]byte, error) {
	canvas := &svgCanvas{Canvas: vgsvg.New(width, p.height(withFollowers))}
	if err := p.drawOn(canvas, withFollowers); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return nil, err
	}
	svg := canvas.fixWidths(canvas.labelGroups(out.Bytes()))
	svg = svgPath.ReplaceAllFunc(svg, func(path []byte) []byte { return finePoint.ReplaceAll(path, []byte("$1")) })
	// One inherited font is far shorter than a copy on every label.
	svg = bytes.ReplaceAll(svg, []byte(`style="font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal;`), []byte(`style="`))
	return bytes.Replace(svg, []byte("<svg "), []byte(`<svg font-family="Liberation Sans,Arial,sans-serif" `), 1), nil
}

// An svgCanvas notes the width for which each text was laid out, and the attributes of each group.
type svgCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
	groups []string
}

func (c *svgCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.widths = append(c.widths, face.Width(text))
	c.Canvas.FillString(face, at, text)
}

// fixWidths keeps each text from running into its neighbours where the reader has only a wider font.
func (c *svgCanvas) fixWidths(svg []byte) []byte {
	parts := bytes.SplitAfter(svg, []byte("<text "))
	for i, width := range c.widths {
		parts[i+1] = fmt.Appendf(nil, `textLength="%.1f" lengthAdjust="spacingAndGlyphs" %s`, width.Points(), parts[i+1])
	}
	return bytes.Join(parts, nil)
}

// gonum cannot label a part of an SVG, but it opens a group for each translation. So an
// owner's marks are drawn inside two that cancel, and those are then found by their number.
const groupMark = 7777

var groupStart = regexp.MustCompile(fmt.Sprintf(`<g transform="translate\(0, %d\)">\s*<g transform="translate\(0, -%[1]d\)">`, groupMark))

// group lets a page find what drawMarks draws, if that is a matcher's.
func (o owner) group(c draw.Canvas, attributes string, drawMarks func()) {
	if svg, isSVG := innermost(c).(*svgCanvas); isSVG && o.matcher != "" {
		if o.isFollower {
			attributes += ` class="follower"`
		}
		svg.groups = append(svg.groups, fmt.Sprintf(` data-matcher="%s"%s`, html.EscapeString(units.Name(o.matcher)), attributes))
		c.Push()
		defer c.Pop()
		c.Translate(vg.Point{Y: groupMark})
		c.Translate(vg.Point{Y: -groupMark})
	}
	drawMarks()
}

// innermost undoes the wrapping of each draw.Crop.
func innermost(c vg.Canvas) vg.Canvas {
	if cropped, isCropped := c.(draw.Canvas); isCropped {
		return innermost(cropped.Canvas)
	}
	return c
}

func (c *svgCanvas) labelGroups(svg []byte) []byte {
	number := -1
	return groupStart.ReplaceAllFunc(svg, func([]byte) []byte {
		number++
		return fmt.Appendf(nil, "<g%s><g>", c.groups[number])
	})
}
