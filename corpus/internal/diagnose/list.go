package diagnose

import (
	"fmt"
	"path/filepath"

	"github.com/needlebench/needlebench/internal/private"
)

// A Form is how a List was written, which says how it could be misread.
type Form int

// The forms.
const (
	Typed     Form = iota // on the command line, or in a suite
	Lines                 // one on each, or between separators
	Strings               // a JSON array
	Sequences             // FASTA
)

// A List is some of the user's patterns, with where each stands.
type List struct {
	Path    string
	Form    Form
	Entries []Entry
}

// An Entry is a pattern.
type Entry struct {
	Text string
	// Number is that of its line, or if the list has no lines, its own. It counts from 1.
	Number int
}

// Lists are all that make one set of patterns.
type Lists []List

// Name quotes a pattern for the terminal, and for a file, says only where it stands.
func (lists Lists) Name(pattern []byte) private.Text {
	for _, list := range lists {
		for i, entry := range list.Entries {
			if entry.Text == string(pattern) {
				return private.Text{Public: list.place(i) + list.of(), Full: quote(entry.Text)}
			}
		}
	}
	return private.Text{Public: "a pattern", Full: quote(string(pattern))}
}

// of continues a place.
func (l List) of() string {
	switch l.Path {
	case "":
		return ""
	case "-":
		return " of stdin"
	}
	return " of " + filepath.Base(l.Path)
}

func (l List) place(i int) string {
	number := l.Entries[i].Number
	first := i
	for first > 0 && l.Entries[first-1].Number == number {
		first--
	}
	switch {
	case l.Form == Typed:
		return fmt.Sprint("pattern ", number)
	case l.Form == Strings:
		return fmt.Sprint("string ", number)
	case first < i || i+1 < len(l.Entries) && l.Entries[i+1].Number == number:
		return fmt.Sprintf("item %d on line %d", 1+i-first, number)
	}
	return fmt.Sprint("line ", number)
}
