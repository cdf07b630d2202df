package worker

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash"
	"io"
	"os"

	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/mode"
)

// A Stage is the temporary file that holds the current case, for workers to map.
type Stage struct{ file *os.File }

// NewStage creates the file. Where the system allows, it has no name, and so
// cannot outlive the processes that use it.
func NewStage() (*Stage, error) {
	file, err := os.CreateTemp("", "needlebench-")
	if err != nil {
		return nil, fmt.Errorf("cannot create the workload's temporary file: %w", err)
	}
	unlinkWhileOpen(file)
	return &Stage{file: file}, nil
}

// Close removes the file.
func (s *Stage) Close() {
	s.file.Close()
	os.Remove(s.file.Name())
}

// A StageWriter fills the Stage with one case.
type StageWriter struct {
	contents Contents
	out      *bufio.Writer // keeps its first error for Finish
	hash     hash.Hash
	written  map[identity]Region
	// haystacks are the first draw's, and lie in their Region.
	haystacks   []corpus.Span
	haystacksAt Region
}

// An identity tells slices apart without reading them.
type identity struct {
	start *byte
	size  int
}

// Begin replaces the Stage's case, which no worker may have loaded, and writes the first draw.
func (s *Stage) Begin(first corpus.Workload) *StageWriter {
	s.file.Truncate(0) // only frees room, so a failure does no harm
	w := &StageWriter{out: bufio.NewWriterSize(io.NewOffsetWriter(s.file, 0), 64<<10), hash: sha256.New(), written: map[identity]Region{}}
	w.contents = Contents{
		Path: s.file.Name(), Text: len(first.Text), Spans: len(first.Haystacks), Patterns: len(first.Patterns), PerHaystack: first.PerHaystack,
		Mode: first.Mode,
	}
	io.WriteString(w.hash, mode.Join(first.Mode, func(o mode.Option) string { return o.Phrase }))
	if first.Mode.Chunk > 0 {
		fmt.Fprint(w.hash, first.Mode.Chunk)
	}
	w.writeOnce(first.Text, 1, true)
	w.write(make([]byte, padding(len(first.Text))), true)
	w.haystacks, w.haystacksAt = first.Haystacks, w.writeOnce(asBytes(first.Haystacks), 1, true)
	w.writePatterns(first.Patterns, true)
	w.write(binary.LittleEndian.AppendUint32(nil, uint32(len(first.Patterns))), true) // an empty file cannot be mapped
	return w
}

func (w *StageWriter) write(data []byte, hashed bool) Region {
	region := Region{Offset: w.contents.Size, Size: len(data)}
	w.out.Write(data)
	w.contents.Size += len(data)
	if hashed {
		w.hash.Write(data)
	}
	return region
}

// writeOnce returns the earlier copy of a slice that was written before.
func (w *StageWriter) writeOnce(data []byte, alignment int, hashed bool) Region {
	if len(data) == 0 {
		return Region{}
	}
	key := identity{&data[0], len(data)}
	if _, done := w.written[key]; !done {
		w.write(make([]byte, -w.contents.Size&(alignment-1)), false)
		w.written[key] = w.write(data, hashed)
	}
	return w.written[key]
}

func (w *StageWriter) writePatterns(patterns [][]byte, hashed bool) Region {
	start := w.contents.Size
	var length [4]byte
	for _, pattern := range patterns {
		binary.LittleEndian.PutUint32(length[:], uint32(len(pattern)))
		w.write(length[:], hashed)
		w.write(pattern, hashed)
	}
	return Region{Offset: start, Size: w.contents.Size - start}
}

const (
	textAlignment   = 64 // a cache line, as for the first text
	numberAlignment = 8
)

// AddDraw writes a draw's text and patterns. The hash covers them if they are
// not the first draw's own.
func (w *StageWriter) AddDraw(draw corpus.Workload, first bool) Draw {
	return Draw{Text: w.writeOnce(draw.Text, textAlignment, true), Patterns: w.writePatterns(draw.Patterns, !first)}
}

// AddResults completes a draw with the haystacks to time, and their right results.
func (w *StageWriter) AddResults(draw Draw, haystacks []corpus.Span, perHaystack bool, digests []uint64) Draw {
	draw.Spans, draw.PerHaystack = w.writeSpans(haystacks), perHaystack
	draw.Digests = w.writeOnce(asBytes(digests), numberAlignment, false)
	return draw
}

// writeSpans points into the first draw's haystacks for a slice of those, as lines can take more room than their text.
func (w *StageWriter) writeSpans(spans []corpus.Span) Region {
	skipped := cap(w.haystacks) - cap(spans)
	if len(spans) > 0 && skipped >= 0 && skipped < len(w.haystacks) && &w.haystacks[skipped] == &spans[0] {
		return Region{Offset: w.haystacksAt.Offset + skipped*spanSize, Size: len(spans) * spanSize}
	}
	return w.writeOnce(asBytes(spans), numberAlignment, false)
}

// Hash covers the texts and patterns so far.
func (w *StageWriter) Hash() string { return fmt.Sprintf("%x", w.hash.Sum(nil)[:8]) }

// Finish returns what the Stage holds.
func (w *StageWriter) Finish() (Contents, error) {
	if err := w.out.Flush(); err != nil {
		return Contents{}, fmt.Errorf("cannot write the workload's temporary file: %w", err)
	}
	return w.contents, nil
}
