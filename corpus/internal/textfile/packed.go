package textfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz/lzma"
)

// headSize reaches past a tar archive's mark.
const headSize = 512

// Packing names the compression that content starts with, or returns "".
func Packing(content []byte) string {
	head := string(content[:min(len(content), headSize)])
	switch {
	case strings.HasPrefix(head, "\x1f\x8b\x08"):
		return "gzip"
	case strings.HasPrefix(head, "\x28\xb5\x2f\xfd"):
		return "zstd"
	case len(head) > 4 && head[0]&0xf0 == 0x50 && head[1:4] == "\x2a\x4d\x18": // a skippable frame, as pzstd writes first
		return "zstd"
	case strings.HasPrefix(head, "\xfd7zXZ\x00"):
		return "xz"
	case len(head) >= 10 && head[:3] == "BZh" && (head[4:10] == "1AY&SY" || head[4:10] == "\x17\x72\x45\x38\x50\x90"):
		return "bzip2"
	case isLZMA([]byte(head)):
		return "lzma"
	}
	return ""
}

// An ArchiveError says that a file holds other files, or is packed in a way that is not read here.
type ArchiveError struct{ Kind string }

func (e *ArchiveError) Error() string {
	return fmt.Sprintf("is %s; unpack it first, or search its bytes as they are with --raw", e.Kind)
}

func checkNotArchive(head string) error {
	const tarMarkAt = 257
	marks := map[string]string{
		"PK\x03\x04": "a zip archive", "PK\x05\x06": "a zip archive", "7z\xbc\xaf\x27\x1c": "a 7z archive",
		"Rar!\x1a\x07": "a rar archive", "\x04\x22\x4d\x18": "packed with lz4",
		"LZIP\x01": "packed with lzip", "\x1f\x9d\x90": "packed with compress", "\x89LZO\x00\r\n": "packed with lzop",
	}
	for mark, kind := range marks {
		if strings.HasPrefix(head, mark) {
			return &ArchiveError{Kind: kind}
		}
	}
	if rest := head[min(len(head), tarMarkAt):]; strings.HasPrefix(rest, "ustar\x00") || strings.HasPrefix(rest, "ustar  \x00") {
		return &ArchiveError{Kind: "a tar archive"}
	}
	return nil
}

// unpack peels off every layer of compression, and names them.
func unpack(source io.Reader, allowArchive bool) (unpacked io.Reader, packings []string, err error) {
	const maxLayers = 4 // a file can unpack to itself
	for range maxLayers + 1 {
		buffered := bufio.NewReaderSize(source, peekSize)
		head, err := buffered.Peek(headSize)
		if err != nil && err != io.EOF {
			return nil, nil, err
		}
		packing := Packing(head)
		if packing == "" && allowArchive {
			return buffered, packings, nil
		}
		if packing == "" {
			return buffered, packings, checkNotArchive(string(head))
		}
		if err := checkDecodable(packing, head); err != nil {
			return nil, nil, err
		}
		decoder, err := newDecoder(packing, buffered)
		if err != nil {
			return nil, nil, damaged(packing, err)
		}
		source, packings = namedReader{Reader: decoder, packing: packing}, append(packings, packing)
	}
	return nil, nil, fmt.Errorf("is packed more than %d times over", maxLayers)
}

func newDecoder(packing string, source *bufio.Reader) (io.Reader, error) {
	switch packing {
	case "gzip":
		return newMembers(source, gzipMember)
	case "bzip2":
		return newMembers(source, bzip2Member)
	case "zstd": // with one decoder it starts no goroutine, and needs no closing
		return zstd.NewReader(source, zstd.WithDecoderConcurrency(1))
	case "lzma":
		return lzma.NewReader(source)
	}
	return newXZReader(source)
}

// A namedReader says in its errors which packing is at fault.
type namedReader struct {
	io.Reader
	packing string
}

func (r namedReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if err != nil && err != io.EOF {
		err = damaged(r.packing, err)
	}
	return n, err
}

func damaged(packing string, cause error) error {
	if errors.Is(cause, zstd.ErrWindowSizeExceeded) || errors.Is(cause, zstd.ErrDecoderSizeExceeded) {
		return errors.New("its zstd data needs a window of over 512 MiB; unpack it first")
	}
	if packing == "xz" && strings.Contains(cause.Error(), "filter") { // the library has no value for this error
		return errors.New("a later part of its xz data has a filter that is not read here; unpack it first")
	}
	return fmt.Errorf("its %s data is damaged or cut off (%v)", packing, cause)
}
