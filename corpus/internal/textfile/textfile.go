// Package textfile reads users' files within size limits, in the forms in which
// people save them.
package textfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Exact returns a file's bytes, unpacked if its name ends in .gz. The path "-"
// is standard input. A named encoding is converted to UTF-8.
func Exact(path, encoding string, limit int) ([]byte, error) {
	file := os.Stdin
	if path != "-" {
		var err error
		if file, err = os.Open(path); err != nil {
			return nil, err
		}
		defer file.Close()
	}
	content, err := readConverted(file, strings.HasSuffix(strings.ToLower(path), ".gz"), encoding, limit)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return content, nil
}

func readConverted(file *os.File, packed bool, encoding string, limit int) ([]byte, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.IsDir() {
		return nil, errors.New("is a folder, not a file")
	}
	if info.Mode().IsRegular() && info.Size() > 0 && !packed && encoding == "" && file != os.Stdin {
		return readSized(file, info.Size(), limit)
	}
	var source io.Reader = file
	if packed {
		if source, err = gzip.NewReader(file); err != nil {
			return nil, fmt.Errorf("not a gzip file: %w", err)
		}
	}
	if encoding != "" {
		known, err := htmlindex.Get(encoding)
		if err != nil {
			return nil, fmt.Errorf("unknown encoding %q; try utf-16le, utf-16be, windows-1252 or shift_jis", encoding)
		}
		source = transform.NewReader(source, unicode.BOMOverride(known.NewDecoder()))
	}
	return readStream(source, limit)
}

func readSized(source io.Reader, size int64, limit int) ([]byte, error) {
	if size > int64(limit) {
		return nil, fmt.Errorf("larger than the limit of %d MiB", limit>>20)
	}
	content := make([]byte, size)
	_, err := io.ReadFull(source, content)
	return content, err
}

// readStream spools a long stream to disk, as growing a buffer would take twice its size.
func readStream(source io.Reader, limit int) ([]byte, error) {
	const inMemory = 32 << 20
	source = io.LimitReader(source, int64(limit)+1)
	head, err := io.ReadAll(io.LimitReader(source, inMemory))
	if err != nil {
		return nil, err
	}
	if len(head) < inMemory {
		return readSized(bytes.NewReader(head), int64(len(head)), limit)
	}
	spool, err := os.CreateTemp("", "needlebench-text-")
	if err != nil {
		return nil, err
	}
	if os.Remove(spool.Name()) != nil { // Windows cannot remove an open file
		defer os.Remove(spool.Name())
	}
	defer spool.Close()
	size, err := io.Copy(spool, io.MultiReader(bytes.NewReader(head), source))
	if err != nil {
		return nil, err
	}
	return readSized(io.NewSectionReader(spool, 0, size), size, limit)
}

// Clean returns a file that a person edited without its byte-order mark, with
// UTF-16 turned into UTF-8 and every line ending in \n.
func Clean(path string, limit int) ([]byte, error) {
	content, err := Exact(path, "", limit)
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(content, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(content, []byte("\x00\x00\xfe\xff")) {
		return nil, fmt.Errorf("%s: is UTF-32; save it as UTF-8", path)
	}
	if name := UTF16(content); name != "" {
		known, _ := htmlindex.Get(name) // both names are in the index
		if content, err = known.NewDecoder().Bytes(content); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	content = bytes.TrimLeft(content, "\ufeff")
	content = bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n"))
	return bytes.ReplaceAll(content, []byte("\r"), []byte("\n")), nil
}

// UTF16 returns utf-16le or utf-16be if content looks like it: by its mark, or
// by zeros that keep to every other byte. Otherwise it returns "".
func UTF16(content []byte) string {
	head := content[:min(len(content), 4096)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe")), zeros[1] > len(head)/4 && zeros[0] <= zeros[1]/16:
		return "utf-16le"
	case bytes.HasPrefix(head, []byte("\xfe\xff")), zeros[0] > len(head)/4 && zeros[1] <= zeros[0]/16:
		return "utf-16be"
	}
	return ""
}
