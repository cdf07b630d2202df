package corpus

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/corpus/internal/textfile"
	"github.com/needlebench/needlebench/corpus/internal/tomlfile"
)

// Rebar reads the definitions under dir, in rebar's format. A case that cannot
// run becomes a note. Of the selection, only Corpora and Ops apply.
//
// rebar's own patterns are regular expressions, and those of some other suites
// are literals with escapes. The expected counts show which a suite holds.
func Rebar(dir string, selection Selection) (Plan, error) {
	benches, err := readDefinitions(dir)
	if err != nil {
		return Plan{}, err
	}
	cases, errs := make([]rebarCase, len(benches)), make([]error, len(benches))
	votes := 0
	for i, b := range benches {
		cases[i], errs[i] = b.read(dir)
		votes += cases[i].vote()
	}
	var plan Plan
	for i, b := range benches {
		if !selection.includes(b.Name) {
			continue
		}
		c, err := cases[i].toCase(votes >= 0)
		if err = cmp.Or(errs[i], err); err != nil {
			plan.Notes = append(plan.Notes, fmt.Sprintf("skipped %s: %v", b.Name, err))
		} else if len(selection.Ops) == 0 || slices.Contains(selection.Ops, c.Ops[0]) {
			plan.Cases = append(plan.Cases, c)
		}
	}
	return plan, nil
}

// readDefinitions gives each its full name.
func readDefinitions(dir string) (benches []rebarBench, err error) {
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
			Benches []rebarBench `toml:"bench"`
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
