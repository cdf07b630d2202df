package corpus

import (
	"bytes"
	"unsafe"

	"github.com/needlebench/needlebench/corpus/internal/generate"
	"github.com/needlebench/needlebench/internal/private"
)

// A Span is one haystack within a Workload's text.
type Span struct{ Start, End uint32 }

// A Workload is the input of one case.
type Workload struct {
	Text     []byte
	Patterns [][]byte
	// Haystacks, unless empty, are the parts of Text to search, each on its own.
	Haystacks []Span
	// PerHaystack makes one haystack the unit of timing, and not a pass over all.
	PerHaystack bool
	// ByLines says that the haystacks are lines. Files is how many a folder's text is made of, or 0.
	// With InRecords, some or all of those are the records of FASTA.
	ByLines   bool
	Files     int
	InRecords bool
	// Mode says what counts as a match.
	Mode Mode
	// These are set where the user chose the patterns. If none of them occurs,
	// WhyNoMatch returns the likely cause, or nothing.
	NamePattern func(pattern []byte) private.Text
	WhyNoMatch  func() private.Text

	// Redraw is set where we chose the patterns. It returns another choice for
	// each number from 1 up, and is safe for concurrent use.
	Redraw func(number int) (Workload, error)
	// Texts is set where other texts of this size suit the same patterns. It
	// returns count of them, end to end, of which Text is the first.
	Texts func(count int) ([]byte, error)
}

// Size returns the bytes in one unit of timing, the longest pattern's length
// and the number of patterns.
func (w Workload) Size() (n, m, k int) {
	n = len(w.Text)
	if w.PerHaystack {
		n /= len(w.Haystacks)
	}
	for _, pattern := range w.Patterns {
		m = max(m, len(pattern))
	}
	return n, m, len(w.Patterns)
}

// newWorkload finds the haystacks of an input, and of each of its draws.
func newWorkload(first generate.Input, in Mode) Workload {
	w := Workload{Text: first.Text, Patterns: first.Patterns, Texts: first.Texts, Mode: in}
	w.Haystacks = fileSpans(first)
	w.Files, w.InRecords = len(w.Haystacks), first.InRecords
	if w.InRecords && w.Files == 1 { // a genome is then timed in windows, as any long text is
		w.Haystacks = nil
	}
	if first.ByLines {
		w.ByLines, w.Haystacks, w.Texts = true, lineSpans(first.Text, w.Haystacks...), nil
	} else if first.PieceSize > 0 {
		w.PerHaystack = true
		for start := 0; start < len(first.Text); start += first.PieceSize {
			w.Haystacks = append(w.Haystacks, Span{Start: uint32(start), End: uint32(start + first.PieceSize)})
		}
	}
	if first.Redraw == nil {
		return w
	}

	shared := w
	w.Redraw = func(number int) (Workload, error) {
		draw, err := first.Redraw(number)
		other := shared
		other.Text, other.Patterns = draw.Text, draw.Patterns
		if !first.ByLines {
			other.Texts = draw.Texts
		} else if !sameSlice(draw.Text, first.Text) {
			other.Haystacks = lineSpans(draw.Text)
		}
		return other, err
	}
	return w
}

func sameSlice(a, b []byte) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }

// fileSpans returns nil unless the input is a folder's.
func fileSpans(input generate.Input) (files []Span) {
	start := 0
	for _, end := range input.FileEnds {
		if start >= len(input.Text) && end > start {
			break
		}
		files = append(files, Span{Start: uint32(start), End: uint32(min(end, len(input.Text)))})
		start = end
	}
	return files
}

// lineEnds counts each LF, CR or CRLF.
func lineEnds(text []byte) int {
	count := bytes.Count(text, []byte("\n"))
	if returns := bytes.Count(text, []byte("\r")); returns > 0 {
		count += returns - bytes.Count(text, []byte("\r\n"))
	}
	return count
}

// memoryForLines returns what the text and its lineSpans take.
func memoryForLines(text []byte) int { return len(text) + lineEnds(text)*int(unsafe.Sizeof(Span{})) }

// lineSpans leaves out each line's end. Where the text is made of files, the end of one also ends a line.
func lineSpans(text []byte, files ...Span) []Span {
	if files == nil {
		files = []Span{{End: uint32(len(text))}}
	}
	spans := make([]Span, 0, lineEnds(text)+2*len(files)) // growing would take twice the room
	for _, file := range files {
		start := int(file.Start)
		for line := range bytes.Lines(text[file.Start:file.End]) {
			content := bytes.TrimSuffix(bytes.TrimSuffix(line, []byte("\n")), []byte("\r"))
			at := start
			for piece := range bytes.SplitSeq(content, []byte("\r")) {
				spans = append(spans, Span{Start: uint32(at), End: uint32(at + len(piece))})
				at += len(piece) + 1
			}
			start += len(line)
		}
	}
	return spans
}
