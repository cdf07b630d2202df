package document

import (
	"strings"
	"testing"
)

func TestUsersTextStaysText(t *testing.T) {
	const hostile = "<img src=x>|[a](b)"
	d := Document{Title: hostile, Matchers: []Matcher{{Name: hostile, Label: hostile}}}
	d.Add(Block{Heading: hostile}, Block{Paragraph: hostile}, Block{Facts: []Fact{{Label: hostile, Text: hostile}}},
		Block{Fold: &Fold{Summary: hostile, Blocks: []Block{{Table: &Table{Header: []string{hostile}, Rows: [][]Entry{{{Text: hostile, Matcher: hostile}}}}}}}})
	page, err := d.HTML()
	if err != nil || strings.Contains(string(page), "<img") || !strings.Contains(string(page), "&lt;img") {
		t.Errorf("got %v, and a page of\n%s", err, page)
	}
	if text := string(d.Markdown()); strings.Contains(text, ">|[a](") || !strings.Contains(text, "img src=x") {
		t.Errorf("got\n%s", text)
	}
}
