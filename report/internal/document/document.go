// Package document lays out headings, text, tables and figures as HTML, as
// Markdown or for a terminal. All text in a document is escaped on the way out.
package document

// A Document is a title and its blocks.
type Document struct {
	Title  string
	Blocks []Block
	// Matchers are those among which the reader of a page can choose.
	Matchers []Matcher
}

// A Matcher has the Name that an Entry and a plot know it by, and the Label that the reader sees.
type Matcher struct{ Name, Label string }

// A Block has one of its fields set, besides the Anchor.
type Block struct {
	// Anchor lets a link lead to it. It holds no special characters.
	Anchor     string
	Heading    string
	Subheading string
	Paragraph  string
	// Link ends a Paragraph.
	Link    Link
	Command string
	Banner  *Banner
	Facts   []Fact
	Table   *Table
	Figure  *Figure
	Fold    *Fold
	// Beside has columns that stand side by side where there is room.
	Beside [][]Block
}

// A Banner is the answer to a page's question.
type Banner struct {
	Text   string
	Answer Answer
}

// An Answer decides how a Banner looks.
type Answer string

// The answers.
const Yes, No, CannotTell Answer = "yes", "no", "unknown"

// A Link leads to an Anchor.
type Link struct{ Text, Anchor string }

// A Fact is a labelled statement. An empty label continues the one before.
type Fact struct {
	Label string `json:"label"`
	Text  string `json:"text"`
}

// A Table has the same number of entries in its header and each row.
type Table struct {
	Header []string
	Rows   [][]Entry
	// IsShort shows its followers only while few matchers are chosen.
	IsShort bool
}

// An Entry is a table's cell.
type Entry struct {
	Text   string
	Strong bool
	// Matcher, in a row's first entry, says whose row it is.
	Matcher string
	// Continues, there too, says that the row belongs to the one before.
	Continues bool
	// Follower, there too, hides the row until the reader chooses matchers. Markdown and the terminal leave it out.
	Follower bool
	// Anchor makes the Text a link.
	Anchor string
	// Order sorts the column, in place of the text, unless it is 0.
	Order float64
	// Standing, in a row's first entry, lets a page rewrite the row that links to its table.
	Standing *Standing
}

// A Standing is a matcher's in a ranking.
type Standing struct {
	// Place counts from the fastest, estimates too. Rank is shared by ties, or 0.
	Place, Rank   int
	Label, Figure string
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
	Title string
	Path  string // of the PNG, relative to the document; holds no special characters. Without it, Markdown leaves the figure out.
	SVG   []byte
	// IsFixed says that choosing matchers does not change it, and IsShort is as for a Table.
	IsFixed, IsShort bool
}

// A Fold hides its blocks until it is opened.
type Fold struct {
	Summary string
	Blocks  []Block
	Open    bool
}

// Add appends blocks.
func (d *Document) Add(blocks ...Block) { d.Blocks = append(d.Blocks, blocks...) }
