package explain

import (
	"bytes"
	_ "embed"
	"html/template"
	"regexp"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed page.js
	script string

	// styleStart parts the paragraphs of stylesText, which a page wraps by itself.
	styleStart = regexp.MustCompile(`\n  \b`)

	page = template.Must(template.New("page").Parse(pageSource))
)

type pageData struct {
	Text    []string `json:"text"`
	Pattern []string `json:"pattern"`
	Naive   trace    `json:"naive"`
	KMP     trace    `json:"kmp"`
	// Table is the one that KMP uses. After so many bytes have matched, it reads the entry Behind less.
	Table  string `json:"table"`
	Behind int    `json:"behind"`
}

// HTML returns an offline page that steps through both searches, a comparison at a time.
func (e *Explanation) HTML() ([]byte, error) {
	data := pageData{
		Text: glyphs(e.text), Pattern: glyphs(e.pattern), Naive: e.naive, KMP: e.kmp,
		Table: e.style.aliases[0], Behind: e.style.behind,
	}
	var out bytes.Buffer
	err := page.Execute(&out, struct {
		Tables []row
		Data   pageData
		Script template.JS
		Styles []string
		Bound  string
	}{e.tables(), data, template.JS(script), styleStart.Split(stylesText, -1), boundText})
	return out.Bytes(), err
}
