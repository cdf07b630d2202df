package worker

import (
	"encoding/binary"
	"unsafe"

	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/mode"
)

// Contents tell a worker how to read the Stage. It opens with the first draw:
// the text, padding to four bytes, the spans, and each pattern led by its length.
type Contents struct {
	Path                  string
	Size                  int
	Text, Spans, Patterns int
	PerHaystack           bool
	mode.Mode             // of every draw
}

// A Region is some bytes of the Stage.
type Region struct{ Offset, Size int }

func (r Region) of(stage []byte) []byte {
	return stage[r.Offset : r.Offset+r.Size : r.Offset+r.Size]
}

// A Draw says where a workload and its right results lie. Draws may share any part.
type Draw struct {
	Text, Spans, Patterns Region
	Digests               Region // the Units of its timed.Results
	PerHaystack           bool
}

const spanSize = int(unsafe.Sizeof(corpus.Span{}))

func padding(textSize int) int { return -textSize & 3 }

// asItems and asBytes share memory. Every supported processor is little-endian.
func asItems[T corpus.Span | uint64](data []byte) []T {
	if len(data) == 0 {
		return nil
	}
	var item T
	return unsafe.Slice((*T)(unsafe.Pointer(&data[0])), len(data)/int(unsafe.Sizeof(item)))
}

func asBytes[T corpus.Span | uint64](items []T) []byte {
	if len(items) == 0 {
		return nil
	}
	return unsafe.Slice((*byte)(unsafe.Pointer(&items[0])), len(items)*int(unsafe.Sizeof(items[0])))
}

// cutPattern splits off a pattern that is led by its length.
func cutPattern(data []byte) (pattern, rest []byte) {
	end := 4 + binary.LittleEndian.Uint32(data)
	return data[4:end:end], data[end:]
}

// firstText returns the first draw with no patterns, and where those lie.
func (c Contents) firstText(stage []byte) (w corpus.Workload, patterns []byte) {
	spans := Region{Offset: c.Text + padding(c.Text), Size: c.Spans * spanSize}
	w = corpus.Workload{Text: stage[:c.Text:c.Text], Haystacks: asItems[corpus.Span](spans.of(stage)), PerHaystack: c.PerHaystack}
	return w, stage[spans.Offset+spans.Size:]
}

// workload returns the first draw, which points into stage.
func (c Contents) workload(stage []byte) corpus.Workload {
	w, rest := c.firstText(stage)
	w.Patterns = make([][]byte, c.Patterns)
	for i := range w.Patterns {
		w.Patterns[i], rest = cutPattern(rest)
	}
	return w
}

// withDraw returns a draw's patterns and text, cut as the first is. The draw's
// own haystacks may be a window, which must stay out of the cache until it is timed.
func (c Contents) withDraw(stage []byte, draw corpus.Workload) corpus.Workload {
	w, _ := c.firstText(stage)
	w.Patterns = draw.Patterns
	if len(draw.Text) >= len(w.Text) {
		w.Text = draw.Text[:len(w.Text)]
	}
	return w
}

// workload points into stage.
func (d Draw) workload(stage []byte) corpus.Workload {
	w := corpus.Workload{Text: d.Text.of(stage), Haystacks: asItems[corpus.Span](d.Spans.of(stage)), PerHaystack: d.PerHaystack}
	for rest := d.Patterns.of(stage); len(rest) > 0; {
		var pattern []byte
		pattern, rest = cutPattern(rest)
		w.Patterns = append(w.Patterns, pattern)
	}
	return w
}

func (d Draw) digests(stage []byte) []uint64 { return asItems[uint64](d.Digests.of(stage)) }
