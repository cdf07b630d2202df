package plots

import (
	"bytes"
	"fmt"
	"regexp"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

var (
	svgPath   = regexp.MustCompile(` d="[^"]*"`)
	finePoint = regexp.MustCompile(`(\.\d)\d+`)
)

// SVG keeps text as text, in a font that falls back to any sans-serif.
func (p Plot) SVG() ([]byte, error) {
	canvas := &measuredCanvas{Canvas: vgsvg.New(p.width, p.height)}
	if err := p.drawOn(canvas); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return nil, err
	}
	svg := canvas.fixWidths(p.owners.label(out.Bytes()))
	svg = svgPath.ReplaceAllFunc(svg, func(path []byte) []byte { return finePoint.ReplaceAll(path, []byte("$1")) })
	// One inherited font is far shorter than a copy on every label.
	svg = bytes.ReplaceAll(svg, []byte(`style="font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal;`), []byte(`style="`))
	return bytes.Replace(svg, []byte("<svg "), []byte(`<svg font-family="Liberation Sans,Arial,sans-serif" `), 1), nil
}

// A measuredCanvas notes the width for which each text was laid out.
type measuredCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *measuredCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.widths = append(c.widths, face.Width(text))
	c.Canvas.FillString(face, at, text)
}

// fixWidths keeps each text from running into its neighbours where the reader has only a wider font.
func (c *measuredCanvas) fixWidths(svg []byte) []byte {
	parts := bytes.SplitAfter(svg, []byte("<text "))
	for i, width := range c.widths {
		parts[i+1] = fmt.Appendf(nil, `textLength="%.1f" lengthAdjust="spacingAndGlyphs" %s`, width.Points(), parts[i+1])
	}
	return bytes.Join(parts, nil)
}
