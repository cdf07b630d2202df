package document

import (
	"bytes"
	_ "embed"
	"fmt"
	"html/template"

	"github.com/needlebench/needlebench/internal/units"
)

//go:embed page.html
var pageSource string

//go:embed page.css
var styles string

//go:embed page.js
var script string

var page = template.Must(template.New("page").Funcs(template.FuncMap{
	"text": units.Printable,
	// The plotting library has escaped the text in the figure.
	"svg":    func(svg []byte) template.HTML { return template.HTML(svg[bytes.Index(svg, []byte("<svg")):]) },
	"script": func() template.JS { return template.JS(script) },
	"styles": func() template.CSS { return template.CSS(styles) },
	"anchor": func(index int) string { return fmt.Sprint("s", index) },
}).Parse(pageSource))

// HTML returns one page that needs no other file. Its script only lets the reader choose and sort.
func (d *Document) HTML() ([]byte, error) {
	var out bytes.Buffer
	err := page.Execute(&out, d)
	return out.Bytes(), err
}
