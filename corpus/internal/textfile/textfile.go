// Package textfile reads users' files within size limits, in the forms in which
// people save them.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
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

// Clean returns a file that a person edited without its byte-order mark, with
// UTF-16 turned into UTF-8 and every line ending in \n.
func Clean(path string, limit int) ([]byte, error) {
	content, _, err := Read(path, Options{Limit: limit})
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(content, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(content, []byte("\x00\x00\xfe\xff")) {
		return nil, fmt.Errorf("%s: is UTF-32; save it as UTF-8", path)
	}
	if name := UTF16(content); name != "" {
		if len(content)%2 != 0 {
			return nil, fmt.Errorf("%s: looks like UTF-16, but has an odd number of bytes; save it as UTF-8", path)
		}
		known, _ := htmlindex.Get(name) // both names are in the index
		if content, err = known.NewDecoder().Bytes(content); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	content = bytes.TrimLeft(content, "\ufeff")
	content = bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n"))
	return bytes.ReplaceAll(content, []byte("\r"), []byte("\n")), nil
}
