// Package embedded holds real text for a machine that has no Go installation.
//
// Both texts are needlebench's own, as released in commit 34bb324. The prose is
// its manual and then the comments of its Go files, and the code is those files.
// They stay as they are, so that stored results keep their answers.
package embedded

import (
	"bytes"
	"compress/gzip"
	_ "embed"
	"io"
)

var (
	//go:embed prose.txt.gz
	prose []byte
	//go:embed source.txt.gz
	source []byte
)

// Prose returns English text.
func Prose() ([]byte, error) { return unpack(prose) }

// Source returns Go source code.
func Source() ([]byte, error) { return unpack(source) }

func unpack(packed []byte) ([]byte, error) {
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(reader)
}
