// Package textfile reads users' files within size limits, in the forms in which
// people save them.
package textfile

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/needlebench/needlebench/internal/plaintext"
)

// Options say how to read a text.
type Options struct {
	Limit int // in bytes, after unpacking and converting
	// Raw takes the bytes as they are, though they be packed.
	Raw bool
	// AllowArchive takes the bytes of a zip or tar archive, which is otherwise an *ArchiveError.
	AllowArchive bool
	// Encoding, if set, is converted to UTF-8.
	Encoding string
}

// Read returns a file's bytes, and the compressions that it undid. The path "-" is standard input.
func Read(path string, options Options) (content []byte, packings []string, err error) {
	file := os.Stdin
	if path != "-" {
		if file, err = os.Open(path); err != nil {
			return nil, nil, err
		}
		defer file.Close()
	}
	content, packings, err = readOpen(file, options)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	return content, packings, nil
}

func readOpen(file *os.File, options Options) (content []byte, packings []string, err error) {
	info, err := file.Stat()
	if err != nil {
		return nil, nil, err
	}
	if info.IsDir() {
		return nil, nil, errors.New("is a folder, not a file")
	}
	var source io.Reader = file
	if !options.Raw {
		if source, packings, err = unpack(file, options.AllowArchive); err != nil {
			return nil, nil, err
		}
	}
	if options.Encoding != "" {
		known, err := htmlindex.Get(options.Encoding)
		if err != nil {
			return nil, nil, fmt.Errorf("unknown encoding %q; try utf-16le, utf-16be, windows-1252 or shift_jis", options.Encoding)
		}
		source = transform.NewReader(source, unicode.BOMOverride(known.NewDecoder()))
	}
	if info.Mode().IsRegular() && info.Size() > 0 && packings == nil && options.Encoding == "" && file != os.Stdin {
		content, err = readSized(source, info.Size(), options.Limit)
	} else {
		content, err = readStream(source, options.Limit)
	}
	if packings != nil && errors.Is(err, errTooLarge) {
		err = fmt.Errorf("unpacked, it is %w", err)
	}
	return content, packings, err
}

var errTooLarge = errors.New("larger than the limit")

func readSized(source io.Reader, size int64, limit int) ([]byte, error) {
	if size > int64(limit) {
		return nil, fmt.Errorf("%w of %d MiB", errTooLarge, limit>>20)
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

// Clean returns a file that a person edited, as plaintext.Clean leaves it.
func Clean(path string, limit int) ([]byte, error) {
	content, _, err := Read(path, Options{Limit: limit})
	if err != nil {
		return nil, err
	}
	if content, err = plaintext.Clean(content); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return content, nil
}

// DecodeHex takes digits in either letter case, with or without spaces between the bytes.
func DecodeHex(pattern string) (decoded []byte, err error) {
	for _, group := range strings.Fields(pattern) {
		if decoded, err = hex.AppendDecode(decoded, []byte(group)); err != nil {
			return nil, fmt.Errorf("the pattern %.60q is not hex: each byte needs two digits, as in 4d 5a or 4D5A", pattern)
		}
	}
	return decoded, nil
}
