// Package rebar reads benchmark definitions in the format of github.com/BurntSushi/rebar.
//
// rebar's own patterns are regular expressions, and those of some other suites
// are literals with escapes. The expected counts show which a suite holds.
package rebar

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/needlebench/needlebench/corpus/internal/textfile"
	"github.com/needlebench/needlebench/corpus/internal/tomlfile"
	"github.com/needlebench/needlebench/internal/mode"
)

// A Case is one definition. If it cannot run, it has only a Name and an Err.
type Case struct {
	Name, Op string
	Err      error
	Mode     mode.Mode
	Count    int
	Patterns [][]byte
	Haystack func() ([]byte, error)
	Size     int
	// Contrived says that the haystack is not text that people wrote.
	Contrived bool
}

// A Counter returns the answer to count-disjoint, which tells whether a definition has been read rightly.
type Counter func(text []byte, patterns [][]byte, in mode.Mode) int

// Read returns the definitions under dir.
func Read(dir string, counter Counter) (cases []Case, err error) {
	definitions, err := readDefinitions(dir)
	var read []bothReadings
	votes := 0
	for _, d := range definitions {
		both, err := d.read(dir, counter)
		both.Name, both.Err = d.Name, err
		read = append(read, both)
		votes += both.vote()
	}
	for _, both := range read {
		cases = append(cases, both.choose(votes >= 0))
	}
	return cases, err
}

// readDefinitions gives each its full name.
func readDefinitions(dir string) (benches []definition, err error) {
	root, files := filepath.Join(dir, "definitions"), 0
	err = fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		group, isTOML := strings.CutSuffix(name, ".toml")
		if err != nil || entry.IsDir() || !isTOML {
			return err
		}
		files++
		path := filepath.Join(root, name)
		content, err := textfile.Clean(path, tomlfile.MaxSize)
		if err != nil {
			return err
		}
		var file struct {
			Benches []definition `toml:"bench"`
		}
		if _, err := tomlfile.Decode(path, content, &file, false); err != nil {
			return err
		}
		for _, b := range file.Benches {
			b.Name = group + "/" + b.Name
			benches = append(benches, b)
		}
		return nil
	})
	if files == 0 {
		return nil, fmt.Errorf("%s holds no definitions/**/*.toml", dir)
	}
	return benches, err
}
