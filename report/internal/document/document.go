// Package document lays out headings, text, tables and figures as HTML, as
// Markdown or for a terminal. All text in a document is escaped on the way out.
package document

// A Document is a title and its blocks.
type Document struct {
	Title  string
	Blocks []Block
}

// A Block has one of its fields set.
type Block struct {
	Heading    string
	Subheading string
	Paragraph  string
	Facts      []Fact
	Table      *Table
	Figure     *Figure
	Fold       *Fold
}

// A Fact is a labelled statement. An empty label continues the one before.
type Fact struct{ Label, Text string }

// A Table has the same number of entries in its header and each row.
type Table struct {
	Header []string
	Rows   [][]Entry
}

// An Entry is a table's cell.
type Entry struct {
	Text   string
	Strong bool
}

// Row makes plain entries.
func Row(texts ...string) []Entry {
	row := make([]Entry, len(texts))
	for i, text := range texts {
		row[i].Text = text
	}
	return row
}

// A Figure is a plot: embedded in HTML, and linked from Markdown.
type Figure struct {
	Title  string
	Path   string // of the PNG, relative to the document; holds no special characters
	SVG    []byte
	Narrow bool // it can shrink to a phone's width
}

// A Fold hides its blocks until it is opened.
type Fold struct {
	Summary string
	Blocks  []Block
	Open    bool
}

// Add appends blocks.
func (d *Document) Add(blocks ...Block) { d.Blocks = append(d.Blocks, blocks...) }
