// Package ownfile tells the files that needlebench wrote, in any release, from
// all others, which it must not replace. It goes by how they start.
package ownfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

// A Kind matches the start of one kind of file.
type Kind struct{ *regexp.Regexp }

func starting(expression string) Kind { return Kind{regexp.MustCompile(`^(?s:` + expression + `)`)} }

func page(title string) Kind { return starting(`<!doctype html>.*<title>` + title) }

// Plot is an SVG file, Explanation the page of explain, and Tables a benchstat.txt.
var (
	Plot        = starting(`<\?xml .*Plotinum VG -->\s*<svg font-family="Liberation Sans,`)
	Explanation = page("Naive and KMP, step by step")
	Tables      = starting(`== (Machine \d+: )?(ns/op|retained-B|Time|Memory kept): |\.name: \w+\n/corpus: `)
)

// A Folder has the kind of each file that a command writes, besides its plots.
type Folder map[string]Kind

// The folders.
var (
	Report = Folder{
		"report.html":  page("needlebench report"),
		"report.md":    starting(`# needlebench report`),
		"summary.json": starting(`\{"format":\d+,"partial":`),
		"summary.csv":  starting(`op,corpus,n,m,k,algorithm,status,`),
	}
	Comparison = Folder{
		"compare.html": page("needlebench comparison"),
		"compare.md":   starting(`# needlebench comparison`),
		"compare.json": starting(`\{\s*"format": ?\d+,\s*"failed":`),
	}
)

// Check returns an error unless writing the file would lose nothing.
func (k Kind) Check(path string) error {
	if _, err := os.Lstat(path); err != nil { // if something is in the way, writing says what
		return nil
	}
	foreign := fmt.Errorf("%s was not written by needlebench, so it is not replaced; move it, or choose another place", path)
	info, err := os.Stat(path)
	switch {
	case err != nil || info.IsDir():
		return foreign
	case info.Size() == 0 || info.Mode()&(fs.ModeDevice|fs.ModeNamedPipe) != 0: // as from mktemp, or /dev/stdout
		return nil
	}

	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	const enough = 512
	start, err := io.ReadAll(io.LimitReader(file, enough))
	if err == nil && !k.Match(start) {
		return foreign
	}
	return err
}

// Check returns an error unless all of the files can be written to dir, and would lose nothing.
func (f Folder) Check(dir string) error {
	if info, err := os.Stat(filepath.Join(dir, "plots")); err == nil && !info.IsDir() {
		return errors.New(filepath.Join(dir, "plots") + " is a file, where a folder is needed; move it, or choose another place")
	}
	for _, name := range slices.Sorted(maps.Keys(f)) {
		if err := f[name].Check(filepath.Join(dir, name)); err != nil {
			return err
		}
	}
	return nil
}
