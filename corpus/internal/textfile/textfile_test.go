package textfile

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

func pack(packing string, content []byte) []byte {
	var out bytes.Buffer
	var writer io.WriteCloser = gzip.NewWriter(&out)
	switch packing {
	case "zstd":
		writer, _ = zstd.NewWriter(&out)
	case "xz":
		writer, _ = xz.NewWriter(&out)
	case "lzma":
		writer, _ = lzma.NewWriter(&out)
	case "bzip2": // Go cannot write it, so this is bzip2's output for the sample
		return []byte("\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\xf1\x8f\x39\xf2\x00\x00\x06\x51\x80\x00\x10\x40\x00\x26\x65\x00\x20\x20\x00\x22\x00\x36\xa1\x00\x30\x0d\xe8\x22\xb5\x90\x8f\x17\x72\x45\x38\x50\x90\xf1\x8f\x39\xf2")
	}
	writer.Write(content)
	writer.Close()
	return out.Bytes()
}

var sample = []byte("needle in hay\n")

func read(t *testing.T, content []byte, options Options) ([]byte, []string, error) {
	path := filepath.Join(t.TempDir(), "named.txt")
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	if options.Limit == 0 {
		options.Limit = 1 << 20
	}
	text, err := Open(path, options)
	if err != nil {
		return nil, nil, err
	}
	content, err = text.Start(text.Size)
	return content, text.Packings, err
}

func TestPackedFilesAreKnownByTheirContent(t *testing.T) {
	for _, packing := range []string{"gzip", "zstd", "xz", "bzip2"} {
		packed := pack(packing, sample)
		twice := bytes.Repeat(packed, 2)
		if got, packings, err := read(t, twice, Options{}); err != nil || !bytes.Equal(got, bytes.Repeat(sample, 2)) || packings[0] != packing {
			t.Errorf("two members of %s give %q, %v, %v", packing, got, packings, err)
		}
		if got, _, _ := read(t, packed, Options{Raw: true}); !bytes.Equal(got, packed) {
			t.Errorf("raw %s gives %q", packing, got)
		}
		if got, _, err := read(t, pack("gzip", packed), Options{}); !bytes.Equal(got, sample) {
			t.Errorf("%s in gzip gives %q, %v", packing, got, err)
		}
		if _, _, err := read(t, twice, Options{Limit: len(sample)}); err == nil || !strings.Contains(err.Error(), "unpacked, it is larger than the limit") {
			t.Errorf("%s past the limit gives %v", packing, err)
		}
		const longestMark = 10
		for size := longestMark; size < len(twice); size++ {
			if _, _, err := read(t, twice[:size], Options{}); size != len(packed) && (err == nil || !strings.Contains(err.Error(), packing+" data is damaged or cut off")) {
				t.Errorf("%s cut to %d of %d bytes gives %v", packing, size, len(twice), err)
			}
		}
	}
}

func TestArchivesAreNamed(t *testing.T) {
	var zipped, tarred bytes.Buffer
	zipWriter, tarWriter := zip.NewWriter(&zipped), tar.NewWriter(&tarred)
	zipWriter.Create("a")
	zipWriter.Close()
	tarWriter.WriteHeader(&tar.Header{Name: "a"})
	tarWriter.Close()
	for want, content := range map[string][]byte{"zip archive": zipped.Bytes(), "a tar": tarred.Bytes(), "tar archive": pack("gzip", tarred.Bytes())} {
		if _, _, err := read(t, content, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestZerosMayFollowAMember(t *testing.T) {
	for _, packing := range []string{"gzip", "bzip2"} {
		packed := pack(packing, sample)
		for _, count := range []int{1, 2, 3, 40_000} {
			padded := append(slices.Clone(packed), make([]byte, count)...)
			if got, _, err := read(t, padded, Options{}); err != nil || !bytes.Equal(got, sample) {
				t.Errorf("%s and %d zeros give %q, %v", packing, count, got, err)
			}
			if _, _, err := read(t, append(padded, "more"...), Options{}); err == nil {
				t.Errorf("%s, %d zeros and other bytes were accepted", packing, count)
			}
		}
		if _, _, err := read(t, append(packed[:len(packed)-12], make([]byte, 512)...), Options{}); err == nil {
			t.Errorf("%s whose end was zeroed was accepted", packing)
		}
	}
}

func TestLZMA(t *testing.T) {
	packed := pack("lzma", sample)
	if got, _, err := read(t, packed, Options{}); err != nil || !bytes.Equal(got, sample) {
		t.Errorf("got %q, %v", got, err)
	}
	for size := 14; size < len(packed)-1; size++ {
		if got, _, err := read(t, packed[:size], Options{}); err == nil {
			t.Errorf("cut to %d of %d bytes, it gives %q", size, len(packed), got)
		}
	}
	for _, other := range []string{"] a bracket opens this text", "\x00\x00\x00\x01\x00" + strings.Repeat("\x00", 20)} {
		if packing := Packing([]byte(other)); packing != "" {
			t.Errorf("%q is taken for %s", other, packing)
		}
	}
}

func TestAnXZFilterIsNamed(t *testing.T) {
	for want, number := range map[string]byte{"the x86 filter": 4, "the ARM64 filter": 10} {
		block := []byte{2, 1, number, 0, 0x21, 1, 0x16, 0} // its size, two filters, and each one's number and settings
		packed := slices.Concat(pack("xz", sample)[:12], binary.LittleEndian.AppendUint32(block, crc32.ChecksumIEEE(block)))
		if _, _, err := read(t, packed, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestOnlyWhatIsWantedIsRead(t *testing.T) {
	long := bytes.Repeat(sample, 10_000)
	packed := pack("gzip", long)
	for name, content := range map[string][]byte{"plain": long, "packed, and cut off later": packed[:len(packed)-9]} {
		if got, _, err := read(t, content, Options{Limit: 100, Enough: 6}); err != nil || string(got) != "needle" {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}
