// Package textfile reads users' files within size limits, in the forms in which
// people save them.
package textfile

import (
	"bufio"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/needlebench/needlebench/internal/memory"
	"github.com/needlebench/needlebench/internal/plaintext"
)

// Options say how to read a text.
type Options struct {
	Limit int // in bytes, after unpacking and converting
	// Enough, if set, is how much of the text's start is wanted. The rest is not read.
	Enough int
	// Raw takes the bytes as they are, though they be packed.
	Raw bool
	// Binary unpacks them, but then honours no byte-order mark.
	Binary bool
	// Sequences takes only those of a FASTA file, unless Raw or Binary is set.
	Sequences bool
	// AllowArchive takes the bytes of a zip or tar archive, which is otherwise an *ArchiveError.
	AllowArchive bool
	// Encoding, if set, is converted to UTF-8 in any case.
	Encoding string
}

// ErrTooLarge is wrapped by the error for a text that passes its limit.
var ErrTooLarge = errors.New("larger than the limit")

// A Text has been checked and measured, but is not in memory. So a suite of
// large files holds one at a time.
type Text struct {
	Size int
	// Packings are the compressions that were undone.
	Packings []string
	// Decoded says that a mark or Options.Encoding was honoured.
	Decoded bool
	// Ends has the offset at which each haystack ends, if those are a folder's files or FASTA's Records.
	Ends    []int
	Records int
	// Files is nil unless it is a folder.
	Files []File
	// Skipped is what a folder holds besides.
	Skipped []Skip

	path     string
	options  Options
	encoding encoding.Encoding
	// spool holds what cannot be read a second time: a stream, or a folder, whose files may come and go.
	spool *os.File
}

// Open takes a file or a folder. The path "-" is standard input.
func Open(path string, options Options) (*Text, error) {
	t := &Text{path: path, options: options}
	var err error
	if t.encoding, err = EncodingNamed(options.Encoding); err != nil {
		return nil, err
	}

	file := os.Stdin
	if path != "-" {
		if file, err = os.Open(path); err != nil {
			return nil, err
		}
		defer file.Close()
	}
	if err := t.measure(file); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return t, nil
}

func (t *Text) measure(file *os.File) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if info.IsDir() {
		return t.gather()
	}
	source, err := t.decode(file)
	if err != nil {
		return err
	}
	t.Packings, t.Decoded = source.packings, source.isDecoded

	var size int64
	switch isStream := !info.Mode().IsRegular() || info.Size() == 0 || file == os.Stdin; {
	case isStream || source.isFASTA:
		if t.spool, err = newSpool(); err == nil {
			size, err = t.addToSpool(source)
		}
	case t.Packings != nil || t.Decoded:
		size, err = io.Copy(io.Discard, io.LimitReader(source, t.wanted()))
	default:
		size = min(info.Size(), t.wanted())
	}
	if err != nil {
		return err
	}
	t.Size = int(size)
	return t.checkSize()
}

// addToSpool notes the ends of any records. It leaves Size to its caller.
func (t *Text) addToSpool(source contents) (size int64, err error) {
	out := io.NewOffsetWriter(t.spool, int64(t.Size))
	if !source.isFASTA {
		return io.Copy(out, io.LimitReader(source, t.wanted()))
	}
	records, err := CopySequences(out, source, t.wanted())
	if err != nil {
		return 0, err
	}
	for _, record := range records {
		t.Ends, size = append(t.Ends, t.Size+record.End), int64(record.End)
	}
	t.Records += len(records)
	return size, nil
}

// wanted returns how many more bytes to read: one past the limit shows that there are too many.
func (t *Text) wanted() int64 {
	if t.options.Enough > 0 {
		return int64(min(t.options.Enough, t.options.Limit+1) - t.Size)
	}
	return int64(t.options.Limit + 1 - t.Size)
}

func (t *Text) checkSize() error {
	switch {
	case t.Size <= t.options.Limit:
		return nil
	case t.Packings != nil:
		return fmt.Errorf("unpacked, it is %w of %d MiB", ErrTooLarge, t.options.Limit>>20)
	}
	return fmt.Errorf("%w of %d MiB", ErrTooLarge, t.options.Limit>>20)
}

// peekSize is how much of a file says what it is.
const peekSize = 16 << 10

// contents are a file's, after unpacking and decoding.
type contents struct {
	*bufio.Reader
	packings           []string
	isDecoded, isFASTA bool
}

func (t *Text) decode(file *os.File) (c contents, err error) {
	var source io.Reader = file
	if !t.options.Raw {
		if source, c.packings, err = unpack(file, t.options.AllowArchive); err != nil {
			return c, err
		}
	}
	isText := !t.options.Raw && !t.options.Binary
	if isText || t.encoding != nil {
		source, c.isDecoded = toUTF8(bufio.NewReaderSize(keepingErrors(source), peekSize), t.encoding)
	}
	c.Reader = bufio.NewReaderSize(source, peekSize)
	if isText && t.options.Sequences {
		head, _ := c.Peek(peekSize)
		c.isFASTA = IsFASTA(file.Name(), head)
	}
	return c, nil
}

// keepingErrors repeats an error, which a bufio.Reader forgets once a Peek has met it.
func keepingErrors(source io.Reader) io.Reader { return &stickyReader{source: source} }

type stickyReader struct {
	source io.Reader
	err    error
}

func (r *stickyReader) Read(p []byte) (n int, _ error) {
	if r.err == nil {
		n, r.err = r.source.Read(p)
	}
	return n, r.err
}

// newSpool returns a temporary file that goes when it is closed, or the program ends.
func newSpool() (*os.File, error) {
	spool, err := os.CreateTemp("", "needlebench-text-")
	if err != nil || os.Remove(spool.Name()) == nil {
		return spool, err
	}

	// Windows cannot remove an open file, and has a flag instead.
	const deleteOnClose = 0x04000000
	spool.Close()
	return os.OpenFile(spool.Name(), os.O_RDWR|deleteOnClose, 0)
}

// Start returns the text's first n bytes.
func (t *Text) Start(n int) ([]byte, error) {
	if err := memory.This.Require(n); err != nil {
		return nil, fmt.Errorf("reading it %w", err)
	}
	var source io.Reader = io.NewSectionReader(t.spool, 0, int64(n))
	if t.spool == nil {
		file, err := os.Open(t.path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		if source, err = t.decode(file); err != nil {
			return nil, err
		}
	}

	content := make([]byte, n)
	if _, err := io.ReadFull(source, content); err != nil {
		return nil, fmt.Errorf("it has changed since it was opened: %w", err)
	}
	return content, nil
}

// Read returns all of one file.
func Read(path string, options Options) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s: is a folder, not a file", path)
	}
	t, err := Open(path, options)
	if err != nil {
		return nil, err
	}
	content, err := t.Start(t.Size)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return content, nil
}

// Clean returns a file that a person edited, as plaintext.Clean leaves it.
func Clean(path string, limit int) ([]byte, error) {
	content, err := readToParse(path, Options{Limit: limit, Binary: true})
	if err != nil {
		return nil, err
	}
	if content, err = plaintext.Clean(content); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return content, nil
}

// Lines is Clean for a file that may hold any bytes, or be in the named encoding.
func Lines(path string, limit int, encoding string) ([]byte, error) {
	content, err := readToParse(path, Options{Limit: limit, Encoding: encoding})
	return plaintext.Lines(content), err
}

func readToParse(path string, options Options) ([]byte, error) {
	content, err := Read(path, options)
	if err != nil {
		return nil, err
	}

	const copies = 3 // to clean it, and to parse it
	if err := memory.This.Require(copies * len(content)); err != nil {
		return nil, fmt.Errorf("%s: reading it %w", path, err)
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
