package explain

import (
	"bytes"
	_ "embed"
	"html/template"

	"github.com/needlebench/needlebench/internal/names"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed page.js
	script string

	page = template.Must(template.New("page").Parse(pageSource))
)

type pageData struct {
	Text     []string    `json:"text"`
	Pattern  []string    `json:"pattern"`
	Building []buildStep `json:"building"`
	Naive    trace       `json:"naive"`
	KMP      trace       `json:"kmp"`
	// Table is the one that KMP uses. After so many bytes have matched, it reads the entry Behind less.
	Table  string `json:"table"`
	Behind int    `json:"behind"`
}

// HTML returns an offline page that steps through the building of the table and then both searches, a comparison at a time.
func (e *Explanation) HTML() ([]byte, error) {
	data := pageData{
		Text: glyphs(e.text), Pattern: glyphs(e.pattern), Building: e.building, Naive: e.naive, KMP: e.kmp,
		Table: e.style.label(), Behind: e.style.behind,
	}
	paragraphs := append([]string{borderText}, names.Of(styles, func(s style) string { return s.definition })...)
	var out bytes.Buffer
	err := page.Execute(&out, struct {
		Tables     []row
		Data       pageData
		Script     template.JS
		Paragraphs []string
		Bound      string
	}{e.tables(), data, template.JS(script), paragraphs, e.boundText()})
	return out.Bytes(), err
}
