package worker

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"unsafe"

	"github.com/needlebench/needlebench/corpus"
)

// A Stage is the temporary file that holds the current workload: the text,
// padding to four bytes, the spans, and each pattern led by its length.
type Stage struct{ file *os.File }

// A Layout tells a worker how to read the Stage.
type Layout struct {
	Path                  string
	Size                  int
	Text, Spans, Patterns int
	PerHaystack           bool
}

// NewStage creates the file. Where the system allows, it has no name, and so
// cannot outlive the processes that use it.
func NewStage() (*Stage, error) {
	file, err := os.CreateTemp("", "needlebench-")
	if err != nil {
		return nil, fmt.Errorf("cannot create the workload's temporary file: %w", err)
	}
	unlinkWhileOpen(file)
	return &Stage{file}, nil
}

// Close removes the file.
func (s *Stage) Close() {
	s.file.Close()
	os.Remove(s.file.Name())
}

func padding(textSize int) int { return -textSize & 3 }

// Put replaces the workload, which no worker may have loaded, and returns its hash.
func (s *Stage) Put(w corpus.Workload) (Layout, string, error) {
	hash := sha256.New()
	out := bufio.NewWriter(io.MultiWriter(io.NewOffsetWriter(s.file, 0), hash))
	size := 0
	write := func(b []byte) {
		out.Write(b) // Flush reports the first error
		size += len(b)
	}
	var word [4]byte
	number := func(n uint32) { write(binary.LittleEndian.AppendUint32(word[:0], n)) }
	write(w.Text)
	write(word[:padding(len(w.Text))])
	for _, span := range w.Haystacks {
		number(span.Start)
		number(span.End)
	}
	for _, pattern := range w.Patterns {
		number(uint32(len(pattern)))
		write(pattern)
	}
	number(uint32(len(w.Patterns))) // also keeps the file from being empty, which cannot be mapped
	if err := out.Flush(); err != nil {
		return Layout{}, "", fmt.Errorf("cannot write the workload's temporary file: %w", err)
	}
	layout := Layout{s.file.Name(), size, len(w.Text), len(w.Haystacks), len(w.Patterns), w.PerHaystack}
	return layout, fmt.Sprintf("%x", hash.Sum(nil)[:8]), nil
}

// workload points into data. Every supported processor is little-endian.
func (l Layout) workload(data []byte) corpus.Workload {
	w := corpus.Workload{Text: data[:l.Text:l.Text], PerHaystack: l.PerHaystack}
	data = data[l.Text+padding(l.Text):]
	w.Haystacks = unsafe.Slice((*corpus.Span)(unsafe.Pointer(&data[0])), l.Spans)
	data = data[8*l.Spans:]
	for range l.Patterns {
		end := 4 + binary.LittleEndian.Uint32(data)
		w.Patterns, data = append(w.Patterns, data[4:end:end]), data[end:]
	}
	return w
}
