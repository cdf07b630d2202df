package explain

import (
	"bytes"
	_ "embed"
	"html/template"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed page.js
	script string

	page = template.Must(template.New("page").Parse(pageSource))
)

type pageData struct {
	Text    []string `json:"text"`
	Pattern []string `json:"pattern"`
	Naive   trace    `json:"naive"`
	KMP     trace    `json:"kmp"`
}

// HTML returns an offline page that steps through both searches, a comparison at a time.
func (e *Explanation) HTML() ([]byte, error) {
	var out bytes.Buffer
	err := page.Execute(&out, struct {
		Tables        []row
		Data          pageData
		Script        template.JS
		Styles, Bound string
	}{e.tables(), pageData{glyphs(e.text), glyphs(e.pattern), e.naive, e.kmp}, template.JS(script), stylesText, boundText})
	return out.Bytes(), err
}
