package textfile

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"math/bits"
	"strings"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"

	"github.com/needlebench/needlebench/internal/memory"
)

// isLZMA goes by what encoders write in the header, as the format has no mark:
// the settings, the dictionary's size, the text's size, and a zero.
func isLZMA(head []byte) bool {
	const usualSettings, mostSettings, leastDictionary, largestText = 0x5d, 224, 4 << 10, 1 << 38
	if len(head) < 14 || head[0] > mostSettings || head[13] != 0 {
		return false
	}
	dictionary, size := binary.LittleEndian.Uint32(head[1:]), binary.LittleEndian.Uint64(head[5:])
	if dictionary < leastDictionary || dictionary>>bits.TrailingZeros32(dictionary) > 3 {
		return false
	}
	return size == math.MaxUint64 || head[0] == usualSettings && size > 0 && size < largestText
}

var xzFilters = map[uint64]string{3: "delta", 4: "x86", 5: "PowerPC", 6: "IA-64", 7: "ARM", 8: "ARM-Thumb", 9: "SPARC", 10: "ARM64", 11: "RISC-V"}

// checkDecodable refuses sound data that the library would call damaged, or has no memory for.
func checkDecodable(packing string, head []byte) error {
	var dictionary int64
	switch packing {
	case "lzma":
		dictionary = int64(binary.LittleEndian.Uint32(head[1:]))
	case "xz":
		const lzma2 = 0x21
		filter, setting, found := firstXZFilter(head)
		if found && filter != lzma2 {
			return fmt.Errorf("its xz data has the %s filter, which is not read here; unpack it first, or pipe xz -dc into --text -",
				cmp.Or(xzFilters[filter], fmt.Sprintf("%#x", filter)))
		}
		dictionary, _ = lzma.DecodeDictCap(setting) // the decoder reports a bad one
	}
	if err := memory.This.Require(int(dictionary)); err != nil {
		return fmt.Errorf("unpacking it %w", err)
	}
	return nil
}

// firstXZFilter reads the first block's header, if that is whole and sound.
func firstXZFilter(head []byte) (filter uint64, setting byte, found bool) {
	const streamHeader, hasPackedSize, hasSize = 12, 0x40, 0x80
	if len(head) <= streamHeader {
		return 0, 0, false
	}
	block := head[streamHeader:]
	size := 4 * int(block[0])
	if size == 0 || size+4 > len(block) || crc32.ChecksumIEEE(block[:size]) != binary.LittleEndian.Uint32(block[size:]) {
		return 0, 0, false
	}

	// The sizes that are present come first, then the filter's number, and the length of its settings.
	fields := bytes.NewReader(block[2:size])
	for range 1 + bits.OnesCount8(block[1]&(hasPackedSize|hasSize)) {
		filter, _ = binary.ReadUvarint(fields)
	}
	fields.ReadByte()
	setting, _ = fields.ReadByte()
	return filter, setting, true
}

// An xzReader also checks how the input ends. The library takes a file that is
// cut off between two of its parts for a whole one.
type xzReader struct {
	decoder *xz.Reader
	last    [2]byte // of the input, but for the zeros that may pad it
}

func newXZReader(source io.Reader) (io.Reader, error) {
	r := new(xzReader)
	var err error
	r.decoder, err = xz.NewReader(bufio.NewReader(io.TeeReader(source, r)))
	return r, err
}

func (r *xzReader) Write(input []byte) (int, error) {
	unpadded := strings.TrimRight(string(input), "\x00")
	for _, b := range []byte(unpadded[max(0, len(unpadded)-len(r.last)):]) {
		r.last = [2]byte{r.last[1], b}
	}
	return len(input), nil
}

func (r *xzReader) Read(p []byte) (int, error) {
	n, err := r.decoder.Read(p)
	if err == io.EOF && string(r.last[:]) != "YZ" {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}
