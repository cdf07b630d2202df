package document

import (
	"bytes"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/units"
)

// Besides markup, this matches what code hosts turn into links, mentions and lists.
var markdownSpecial = regexp.MustCompile("[\\\\`*_\\[\\]|~$#@!]|:[/a-z]|www\\.|^[-+=]|^\\d+[.)] ")

func markdownText(text string) string {
	text = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;").Replace(units.Printable(text))
	return markdownSpecial.ReplaceAllStringFunc(text, func(special string) string {
		at := max(0, strings.IndexAny(special, ".)"))
		return special[:at] + `\` + special[at:]
	})
}

// Markdown returns the document as code hosts render it.
func (d *Document) Markdown() []byte {
	var out bytes.Buffer
	fmt.Fprintf(&out, "# %s\n", markdownText(d.Title))
	writeMarkdown(&out, d.Blocks)
	return out.Bytes()
}

func writeMarkdown(out *bytes.Buffer, blocks []Block) {
	for _, b := range blocks {
		if b.Anchor != "" {
			fmt.Fprintf(out, "\n<a id=%q></a>\n", b.Anchor)
		}
		if b.Beside != nil || b.Figure != nil && b.Figure.Path == "" {
			writeMarkdown(out, slices.Concat(b.Beside...))
			continue
		}
		out.WriteString("\n")
		switch {
		case b.Heading != "":
			fmt.Fprintf(out, "## %s\n", markdownText(b.Heading))
		case b.Subheading != "":
			fmt.Fprintf(out, "### %s\n", markdownText(b.Subheading))
		case b.Link != Link{}:
			fmt.Fprintf(out, "%s [%s](#%s)\n", markdownText(b.Paragraph), markdownText(b.Link.Text), b.Link.Anchor)
		case b.Banner != nil:
			sign := map[Answer]string{Yes: "✅", No: "❌", CannotTell: "⚠️"}[b.Banner.Answer]
			fmt.Fprintf(out, "%s **%s**\n", sign, markdownText(b.Banner.Text))
		case b.Command != "":
			fmt.Fprintf(out, "<pre>%s</pre>\n", html.EscapeString(units.Printable(b.Command)))
		case b.Paragraph != "":
			fmt.Fprintln(out, markdownText(b.Paragraph))
		case b.Figure != nil:
			fmt.Fprintf(out, "![%s](%s)\n", markdownText(b.Figure.Title), b.Figure.Path)
		case b.Fold != nil:
			tag := "<details>"
			if b.Fold.Open {
				tag = "<details open>"
			}
			fmt.Fprintf(out, "%s<summary>%s</summary>\n", tag, html.EscapeString(units.Printable(b.Fold.Summary)))
			writeMarkdown(out, b.Fold.Blocks)
			out.WriteString("\n</details>\n")
		case b.Table != nil:
			writeMarkdownRow(out, Row(b.Table.Header...))
			fmt.Fprintf(out, "|%s\n", strings.Repeat(" --- |", len(b.Table.Header)))
			for _, row := range b.Table.Rows {
				if !row[0].Follower {
					writeMarkdownRow(out, row)
				}
			}
		}
		for _, fact := range b.Facts {
			if fact.Label == "" {
				fmt.Fprintf(out, "  - %s\n", markdownText(fact.Text))
			} else {
				label := fact.Label
				if !strings.HasSuffix(label, "?") {
					label += ":"
				}
				fmt.Fprintf(out, "- **%s** %s\n", markdownText(label), markdownText(fact.Text))
			}
		}
	}
}

func writeMarkdownRow(out *bytes.Buffer, row []Entry) {
	for _, entry := range row {
		text := markdownText(entry.Text)
		if entry.Anchor != "" {
			text = fmt.Sprintf("[%s](#%s)", text, entry.Anchor)
		}
		if entry.Strong {
			fmt.Fprintf(out, "| **%s** ", text)
		} else {
			fmt.Fprintf(out, "| %s ", text)
		}
	}
	out.WriteString("|\n")
}
