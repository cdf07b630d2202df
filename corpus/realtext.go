package corpus

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"unicode/utf8"
)

// installedText reads text that comes with Go, once.
type installedText func() ([]byte, error)

var (
	prose      = installed("src/testdata/Isaac.Newton-Opticks.txt")
	sourceCode = installed("src/net/http/*.go")
)

var goRoot = sync.OnceValues(func() (string, error) {
	out, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return "", errors.New("it comes from the Go installation, and `go env GOROOT` does not run here")
	}
	return strings.TrimSpace(string(out)), nil
})

func installed(glob string) installedText {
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

func (read installedText) missing() error {
	_, err := read()
	return err
}

// sized cuts or repeats the text to n bytes.
func (read installedText) sized(n int) ([]byte, error) {
	text, err := read()
	if err != nil {
		return nil, err
	}
	return bytes.Repeat(text, n/len(text)+1)[:n], nil
}

func (read installedText) generate(p Params) (Workload, error) {
	text, err := read.sized(max(p.N, p.M))
	if err != nil {
		return Workload{}, err
	}
	return Workload{Text: text[:p.N], Patterns: samplePatterns(text, p)}, nil
}

// samplePatterns cuts p.K patterns of p.M bytes from text, which is at least
// that long. It prefers whole characters, which every contestant accepts.
func samplePatterns(text []byte, p Params) [][]byte {
	random := newStream(p.Seed+uint64(p.M)<<32, "sample")
	patterns := make([][]byte, p.K)
	for i := range patterns {
		for try := 0; try < 50 && (try == 0 || !utf8.Valid(patterns[i])); try++ {
			patterns[i] = text[random.below(len(text)-p.M+1):][:p.M:p.M]
		}
	}
	return patterns
}

// generateProseWords draws from the book's vocabulary. Past its size, made-up words fill the set.
func generateProseWords(p Params) (Workload, error) {
	text, err := prose.sized(p.N)
	if err != nil {
		return Workload{}, err
	}
	book, _ := prose() // sized has read it
	var vocabulary [][]byte
	seen := map[string]bool{}
	for word := range bytes.FieldsFuncSeq(book, func(r rune) bool { return r|0x20 < 'a' || r|0x20 > 'z' }) {
		if len(word) >= 4 && len(word) <= longestWord && !seen[string(word)] {
			seen[string(word)] = true
			vocabulary = append(vocabulary, word)
		}
	}
	random := newStream(p.Seed, "prose-words")
	patterns := random.choose(vocabulary, min(p.K, len(vocabulary)))
	for len(patterns) < p.K {
		patterns = append(patterns, random.letters(4+random.below(longestWord-3)))
	}
	return Workload{Text: text, Patterns: patterns}, nil
}
