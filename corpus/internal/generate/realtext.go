package generate

import (
	"bytes"
	"compress/gzip"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"unicode/utf8"
)

// A RealText reads text that comes with Go or with this program, once.
type RealText func() ([]byte, error)

// The real texts.
var (
	Prose  = installed("src/testdata/Isaac.Newton-Opticks.txt")
	Source = installed("src/net/http/*.go")

	embeddedProse  = unpacked(packedProse)
	embeddedSource = unpacked(packedSource)
)

var goRoot = sync.OnceValues(func() (string, error) {
	out, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return "", errors.New("it comes from the Go installation, and `go env GOROOT` does not run here")
	}
	return strings.TrimSpace(string(out)), nil
})

func installed(glob string) RealText {
	return sync.OnceValues(func() ([]byte, error) {
		root, err := goRoot()
		if err != nil {
			return nil, err
		}
		var text []byte
		paths, _ := filepath.Glob(filepath.Join(root, glob)) // a malformed root matches nothing
		for _, path := range paths {
			content, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			text = append(text, content...)
		}
		if len(text) == 0 {
			return nil, fmt.Errorf("the Go installation has no %s", glob)
		}
		return text, nil
	})
}

// Pieces is the family whose patterns are cut from the text.
func (read RealText) Pieces() Maker { return Maker{Make: read.generate, Missing: read.missing} }

// Words is the family whose patterns are words of the text.
func (read RealText) Words() Maker {
	return Maker{Make: read.generateWords, Length: wordLength, Missing: read.missing}
}

func (read RealText) missing() error {
	_, err := read()
	return err
}

// sized cuts or repeats the text to n bytes.
func (read RealText) sized(n int) ([]byte, error) {
	text, err := read()
	if err != nil {
		return nil, err
	}
	return bytes.Repeat(text, n/len(text)+1)[:n], nil
}

// workload cuts or repeats the text to n bytes. Its other texts are those that follow.
func (read RealText) workload(n int) (Input, error) {
	text, err := read.sized(n)
	return Input{Text: text}.withTexts(func(count int) ([]byte, error) { return read.sized(count * n) }), err
}

func (read RealText) generate(p Params) (Input, error) {
	w, err := read.workload(p.N)
	if err != nil {
		return w, err
	}
	source := w.Text
	if p.M > p.N {
		source, _ = read.sized(p.M) // the same read has succeeded
	}
	return w.WithSampledPatterns(source, p), nil
}

// WithSampledPatterns cuts p.K patterns of p.M bytes from source, which is at least that long.
func (w Input) WithSampledPatterns(source []byte, p Params) Input {
	return w.withPatterns(p.Seed, func(seed uint64) [][]byte {
		random := newStream(seed+uint64(p.M)<<32, "sample")
		patterns := make([][]byte, p.K)
		for i := range patterns {
			patterns[i] = random.piece(source, p.M)
		}
		return patterns
	})
}

// piece prefers whole characters, which every contestant accepts.
func (s stream) piece(text []byte, length int) (piece []byte) {
	const tries = 50
	for range tries {
		start := s.below(len(text) - length + 1)
		piece = text[start : start+length : start+length]
		if utf8.Valid(piece) {
			break
		}
	}
	return piece
}

// generateWords draws from the text's vocabulary. Past its size, made-up words fill the set.
func (read RealText) generateWords(p Params) (Input, error) {
	w, err := read.workload(p.N)
	if err != nil {
		return w, err
	}
	book, _ := read() // the same read has succeeded
	vocabulary, _ := vocabularyOf(book, shortestWord)
	return w.withPatterns(p.Seed, func(seed uint64) [][]byte {
		random := newStream(seed, "prose-words")
		patterns := random.choose(vocabulary, min(p.K, len(vocabulary)))
		for len(patterns) < p.K {
			patterns = append(patterns, random.word())
		}
		return patterns
	}), nil
}

// vocabularyOf returns the words in the order in which they first appear, and how often each does.
func vocabularyOf(text []byte, shortest int) (vocabulary [][]byte, counts map[string]int) {
	notLetter := func(r rune) bool { return r|0x20 < 'a' || r|0x20 > 'z' }
	counts = map[string]int{}
	for word := range bytes.FieldsFuncSeq(text, notLetter) {
		if len(word) >= shortest && len(word) <= longestWord && counts[string(word)] == 0 {
			vocabulary = append(vocabulary, word)
		}
		counts[string(word)]++
	}
	return vocabulary, counts
}

// These are for a machine that has no Go installation. The prose is needlebench's manual and the comments of its Go
// files, as released in commit 34bb324, and the code is those files. They stay as they are, so that stored results keep their answers.
var (
	//go:embed prose.txt.gz
	packedProse []byte
	//go:embed source.txt.gz
	packedSource []byte
)

func unpacked(packed []byte) RealText {
	return sync.OnceValues(func() ([]byte, error) {
		reader, err := gzip.NewReader(bytes.NewReader(packed))
		if err != nil {
			return nil, err
		}
		return io.ReadAll(reader)
	})
}
